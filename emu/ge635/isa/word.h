// The GE-635's words and their fields. The manual numbers bits from the left: bit 0 is the sign.
#ifndef EMU_GE635_ISA_WORD_H
#define EMU_GE635_ISA_WORD_H

#include "formats/card/ge_card.h"

__extension__ typedef __int128 GeInt128;           // room for a signed 72-bit pair and its overflow
__extension__ typedef unsigned __int128 GeUint128; // the same, for bits

#define GE_SIGN ((GeWord)0400000000000)
#define GE_UPPER ((GeWord)0777777000000)
#define GE_PAIR_MASK (((GeUint128)1 << 72) - 1)

enum {
    GE_WORD_BITS = 36,
    GE_HALF_BITS = 18,
    GE_HALF_MASK = 0777777,
    GE_MEMORY_WORDS = 01000000,
    GE_RESERVED_WORDS = 64, // the supervisor's, beginning with the fault vector
    GE_INHIBIT_BIT = 0200,
    GE_ADDRESS_REGISTER_BIT = 0100, // the address begins with the number of one
    GE_TALLY_MASK = 07777,
};

// A tag is a kind of modification and a designator.
enum {
    TAG_KIND = 060,
    TAG_R = 000,
    TAG_RI = 020,
    TAG_IT = 040,
    TAG_IR = 060,

    TAG_DESIGNATOR = 017,
    TAG_N = 000,
    TAG_AU = 001,
    TAG_QU = 002,
    TAG_DU = 003,
    TAG_IC = 004,
    TAG_AL = 005,
    TAG_QL = 006,
    TAG_DL = 007,
    TAG_X0 = 010,

    TAG_F = 040,
    TAG_SD = 044,
    TAG_SCR = 045,
    TAG_CI = 050,
    TAG_I = 051,
    TAG_SC = 052,
    TAG_AD = 053,
    TAG_DI = 054,
    TAG_DIC = 055,
    TAG_ID = 056,
    TAG_IDC = 057,

    GE_TAGS = 0100,
    TALLY_BYTES = 040, // in a tally word's tag: characters have nine bits
};

// The control bits of an instruction that has descriptors.
#define EIS_OTHER_PLUS ((GeWord)0400000000000)       // P: a packed plus sign is 13, and not 14
#define EIS_FILL_BIT ((GeWord)0400000000000)         // F, of a bit string
#define EIS_TRUNCATION_FAULT ((GeWord)0000400000000) // T
#define EIS_ROUND ((GeWord)0000200000000)            // R

// A modification field: three flags, and a register as in a tag.
enum { MF_ADDRESS_REGISTER = 0100, MF_LENGTH_IN_REGISTER = 040, MF_INDIRECT = 020, MF_BITS = 0177 };

// The upper half of a repeat instruction, which is also what X0 holds during the repeat.
enum {
    REPEAT_COUNT_SHIFT = 10,
    REPEAT_STEP_FIRST = 01000,
    REPEAT_STEP_SECOND = 00400,
    REPEAT_LOAD_X0 = 00200,
    REPEAT_TZE = 0100,
    REPEAT_TNZ = 0040,
    REPEAT_TMI = 0020,
    REPEAT_TPL = 0010,
    REPEAT_TRC = 0004,
    REPEAT_TNC = 0002,
    REPEAT_TOV = 0001,
    REPEAT_CONDITIONS = 0177,
};

static inline uint32_t ge_upper(GeWord word) {
    return (uint32_t)(word >> GE_HALF_BITS);
}

static inline uint32_t ge_lower(GeWord word) {
    return word & GE_HALF_MASK;
}

static inline GeWord ge_halves(uint64_t upper, uint64_t lower) {
    return (upper & GE_HALF_MASK) << GE_HALF_BITS | (lower & GE_HALF_MASK);
}

// Bit 27, which follows the nine bits of the code, counts as 01000.
static inline unsigned ge_opcode(GeWord word) {
    return (word >> 9 & 0777) | (word << 1 & 01000);
}

static inline unsigned ge_tag(GeWord word) {
    return word % GE_TAGS;
}

static inline GeWord ge_instruction_word(uint64_t address, unsigned opcode, unsigned tag) {
    return ge_halves(address, (opcode & 0777) << 9 | (opcode & 01000) >> 1 | tag);
}

// `count` bits, of which the leftmost is bit `first`.
static inline unsigned ge_bits(GeWord word, unsigned first, unsigned count) {
    return (unsigned)(word >> (GE_WORD_BITS - first - count)) & ((1U << count) - 1);
}

// The low `count` bits as a two's complement number.
static inline int32_t ge_signed_bits(GeWord word, unsigned count) {
    int32_t sign = 1 << (count - 1);
    return ((int32_t)(word & (2U * (unsigned)sign - 1)) ^ sign) - sign;
}

static inline bool ge_tag_takes_character(unsigned tag) {
    return tag == TAG_CI || tag == TAG_SC || tag == TAG_SCR;
}

static inline int64_t ge_signed(GeWord word) {
    return (int64_t)(word ^ GE_SIGN) - (int64_t)GE_SIGN;
}

static inline GeUint128 ge_pair(GeWord high, GeWord low) {
    return (GeUint128)high << GE_WORD_BITS | low;
}

static inline GeInt128 ge_signed_pair(GeWord high, GeWord low) {
    return (GeInt128)ge_signed(high) * ((GeInt128)1 << GE_WORD_BITS) + low;
}

static inline GeWord ge_high(GeUint128 pair) {
    return (GeWord)(pair >> GE_WORD_BITS) & GE_WORD_MASK;
}

static inline GeWord ge_low(GeUint128 pair) {
    return (GeWord)pair & GE_WORD_MASK;
}

static inline GeInt128 ge_magnitude(GeInt128 value) {
    return value < 0 ? -value : value;
}

// Up to six ASCII characters, left-justified and filled with blanks.
GeWord ge_word_of_text(const char *text);

typedef struct {
    char text[GE_WORD_CHARACTERS + 1];
} GeWordText;

GeWordText ge_text_of_word(GeWord word);   // without trailing blanks
GeWordText ge_file_code_text(GeWord word); // the last two characters

#endif
