// Banner words and identification records: EASY II manual, "Tape, File, and Record Identification".
#ifndef FORMATS_TAPE_LABEL_H
#define FORMATS_TAPE_LABEL_H

#include "formats/tape/word.h"
#include "formats/text/utf8.h"

// Bits 28-32 of a banner word. Only identification records use bits 28-30.
typedef enum {
    BANNER_PRINT_OR_PUNCH = 000,
    BANNER_PROGRAM = 002,
    BANNER_DATA = 003,
    BANNER_TAPE_LABEL = 001,
    BANNER_BEGIN_FILE = 005,
    BANNER_BEGIN_SEGMENT = 011,
    BANNER_BEGIN_OTHER = 015,
    BANNER_END_OF_INFORMATION = 021,
    BANNER_END_FILE = 025,
    BANNER_END_SEGMENT = 031,
    BANNER_END_OTHER = 035,
} BannerType;

enum {
    LABEL_WORDS = 11,         // of a tape label, before its orthowords
    IDENTIFICATION_WORDS = 4, // of the other identification records, without parameters
    LABEL_NAME_LENGTH = 6,
    FIRST_REEL = 0x01,
    LAST_REEL = 0xFF, // hex GG, in the record that ends a file
    BANNER_COUNT_MASK = 0xFFFF,
};

// Control bits for a record that an off-line printer or punch is to pass over.
#define BANNER_BYPASS (UINT64_C(06004) << 36)

static inline bool banner_has_bypass(Word banner) {
    return banner >> 36 == BANNER_BYPASS >> 36;
}

static inline bool banner_is_identification(Word banner) {
    return (banner >> 16 & 3U) == 1;
}

static inline BannerType banner_type(Word banner) {
    return (BannerType)(banner >> 16 & (banner_is_identification(banner) ? 037U : 3U));
}

static inline unsigned banner_count(Word banner) {
    return (unsigned)(banner & BANNER_COUNT_MASK);
}

// Bits 1-30: what the off-line printer or punch is to do.
static inline uint32_t banner_control(Word banner) {
    return (uint32_t)(banner >> 18);
}

// With a count of 0. Identification records get BANNER_BYPASS.
Word make_banner(BannerType type);

const char *banner_type_name(BannerType type);

enum { BINARY_COUNTS = BANNER_COUNT_MASK + 1, DECIMAL_COUNTS = 10000, NO_STEP = BINARY_COUNTS };

typedef enum { COUNTING_UNKNOWN, COUNTING_BINARY, COUNTING_DECIMAL } Counting;

// NO_STEP if it is not a decimal count.
unsigned count_value(unsigned count, Counting counting);

// How far `to` lies after `from`, allowing for the count coming round to zero.
unsigned count_step(unsigned from, unsigned to, Counting counting);

// Whether `next` is the count after `count`, in binary or in decimal digits.
bool record_count_follows(unsigned count, unsigned next);

// Whether a record has the banner and the length of a tape label.
bool record_is_tape_label(const TapeRecord *record, RowLayout layout);

// Eight characters of the H-400 code as text, without trailing blanks.
typedef struct {
    char text[CHARACTERS_PER_WORD * UTF8_MAX_BYTES + 1];
} WordText;

WordText word_text(Word word);

// Left-justified and blank-filled; folds case. False if `text` has more than `most` characters, or
// one that the H-400 code lacks.
bool word_from_text(const char *text, unsigned most, Word *word);

#endif
