// How the H-800 divides its words, addresses and special registers.
// Honeywell 1800 Programmers' Reference Manual, sections III to V; "the manual" in this folder.
#ifndef EMU_H800_ISA_LAYOUT_H
#define EMU_H800_ISA_LAYOUT_H

#include "formats/tape/word.h"

// A fixed-point word is four sign bits, of which any one makes it plus, and 44 of magnitude.
#define SIGN_BITS UINT64_C(0xF00000000000)
#define MAGNITUDE_BITS UINT64_C(0x0FFFFFFFFFFF)
#define END_OF_ITEM_WORD (END_OF_RECORD_WORD & ~UINT64_C(0xFFFF))

// Honeywell writes the digits ten to fifteen as B to G.
#define HEX_DIGITS "0123456789BCDEFG"

enum { WORD_BITS = 48, MAGNITUDE_WIDTH = 44, WORD_DIGITS = 12, FIXED_DIGITS = 11 };

enum {
    BANK_SHIFT = 11,
    BANK_WORDS = 1 << BANK_SHIFT,
    BANKS = 16,
    MEMORY_WORDS = BANKS * BANK_WORDS,
    SUBADDRESS_BITS = BANK_WORDS - 1,
    ADDRESS_BITS = MEMORY_WORDS - 1,
    BANK_BITS = ADDRESS_BITS - SUBADDRESS_BITS,
    STOPPER = ADDRESS_BITS, // the address that is never stepped
};

// An 1800 may have a second array of MEMORY_WORDS above the first (Appendix F). A location is an
// address with its array.
enum { SECOND_ARRAY = MEMORY_WORDS, MOST_MEMORY_WORDS = 2 * MEMORY_WORDS };

// A special register holds an array bit; a sign, one for plus; and an address. Only EBA and EBS
// read and write more than REGISTER_BITS.
typedef uint32_t H800Register;

enum { REGISTER_ARRAY = 0200000, REGISTER_PLUS = 0100000, REGISTER_BITS = 0177777 };

static inline unsigned location_in(H800Register value) {
    return (value & ADDRESS_BITS) | (value >> 1 & SECOND_ARRAY);
}

// With a plus sign.
static inline H800Register register_for(unsigned location) {
    return REGISTER_PLUS | location | (location & SECOND_ARRAY) << 1;
}

enum {
    REGISTER_AU1,
    REGISTER_AU2,
    REGISTER_SC,
    REGISTER_CSC,
    REGISTER_SH,
    REGISTER_CSH,
    REGISTER_UTR,
    REGISTER_MXR,
    REGISTER_X0,
    REGISTER_RAC = 28, // the last four of a group also count for the channel of its number
    REGISTER_DRAC,
    REGISTER_WAC,
    REGISTER_DWAC,
    GROUP_REGISTERS,
    GROUPS = 8,
    ALL_REGISTERS = GROUPS * GROUP_REGISTERS,
    DEFAULT_GROUP = 1,
};

// An instruction is four fields of 12 bits.
typedef enum { FIELD_COMMAND, FIELD_A, FIELD_B, FIELD_C, FIELDS } H800Field;

enum {
    FIELD_WIDTH = 12,
    FIELD_BITS = 07777,

    // In an address field.
    INACTIVE = 07777,
    INDEXED_BIT = 04000,
    INDEX_SHIFT = 8,
    AUGMENTER_BITS = 0377,
    INCREMENT_SHIFT = 6,
    MAX_INCREMENT = 31,
    MAX_INDEXED_INCREMENT = 3,
    INDIRECT_BIT = 040,
    COUNT_SHIFT = 6, // a count of words or of places, above a shift mask's number
    MAX_COUNT = 63,

    // In the command field.
    COSEQUENCE_BIT = 04000,
    MASKED_BIT = 040,
    MASK_NUMBER_SHIFT = 6,
    DEVICE_SHIFT = 6,

    FIELD_MASKS = 32,
    SHIFT_MASKS = 64,
    DEVICES = 64,
    CHANNEL_DEVICES = 8,
};

static inline unsigned field_shift(H800Field field) {
    return FIELD_WIDTH * (unsigned)(FIELD_C - field);
}

static inline unsigned word_field(Word word, H800Field field) {
    return (unsigned)(word >> field_shift(field)) & FIELD_BITS;
}

// The bit of the command that makes this address name a special register.
static inline unsigned designator_bit(H800Field field) {
    return 01000U >> field;
}

// A group's or a channel's place in a set of eight, in which 0 is leftmost.
static inline unsigned group_bit(unsigned group) {
    return 0200U >> group;
}

static inline bool is_plus(Word word) {
    return (word & SIGN_BITS) != 0;
}

static inline Word signed_word(bool plus, Word magnitude) {
    return (plus ? SIGN_BITS : 0) | (magnitude & MAGNITUDE_BITS);
}

static inline bool is_end_of_item(Word word) {
    return word >> 16 == END_OF_RECORD_WORD >> 16;
}

// The mask index register holds one bank, and the high bits of two subaddresses (Figure V-2).
static inline unsigned shift_mask_base(H800Register mxr) {
    return location_in(mxr) & ~(SHIFT_MASKS - 1U);
}

static inline unsigned field_mask_base(H800Register mxr) {
    return (location_in(mxr) & ~(unsigned)SUBADDRESS_BITS) | (mxr & 077U) * FIELD_MASKS;
}

static inline H800Register mask_index(unsigned shift_base, unsigned field_base) {
    return (H800Register)(REGISTER_PLUS | (shift_base & ~(SHIFT_MASKS - 1U)) |
                          (field_base & SUBADDRESS_BITS) / FIELD_MASKS);
}

// Where the program control register keeps each set of eight bits (section XII).
enum {
    PCR_OUTPUT_SHIFT = 0,
    PCR_DEMAND_SHIFT = 12,
    PCR_BISEQUENCE_SHIFT = 20,
    PCR_GROUP_SHIFT = 28,
    PCR_INPUT_SHIFT = 32,
    PCR_FIXED_START_SHIFT = 45,
};

#endif
