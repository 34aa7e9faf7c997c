// What a user types to find or to change something in a record: characters, octal or hexadecimal
// digits, and where they lie.
#ifndef FORMATS_TAPE_TOOLS_PATTERN_H
#define FORMATS_TAPE_TOOLS_PATTERN_H

#include "formats/tape/convention/tape_code.h"
#include "formats/tape/word.h"

enum { PATTERN_MAX_CHARACTERS = 256 };

// A run of six-bit characters, of which `mask` has the bits that count.
typedef struct {
    uint64_t position;  // a word from 1, or a row where there are no words; 0 for anywhere
    const char *text;   // NULL if it was digits
    const char *digits; // NULL if it was text
    unsigned digit_bits;
    bool in_code; // the text could be spelled
    size_t bits;
    uint8_t value[PATTERN_MAX_CHARACTERS], mask[PATTERN_MAX_CHARACTERS];
} Pattern;

// [N=]TEXT, [N=]0oOCTAL or [N=]0xHEX, where "." is any digit. Folds case. `spelling` must outlast
// the pattern. Returns NULL, or what is wrong with it.
const char *pattern_parse(Pattern *pattern, const char *spelling, const PunchCode *code);

bool pattern_is_text(const char *spelling); // takes NULL

bool pattern_in_words(const Pattern *pattern, const TapeRecord *record, RowLayout layout);

// Rows are matched as tapedump shows them: each is a character, or two hexadecimal digits, or the
// octal digits that its form needs.
bool pattern_in_rows(const Pattern *pattern, const TapeRecord *record, const TapeCode *code);

static inline size_t pattern_word_count(const Pattern *pattern) {
    return (pattern->bits + 47) / 48;
}

// The word that the pattern's word `index` makes of `old`. Bits that it leaves open stay.
Word pattern_applied(const Pattern *pattern, size_t index, Word old);

#endif
