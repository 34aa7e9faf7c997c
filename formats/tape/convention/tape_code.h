// The character codes of tapes: ASCII, EBCDIC, IBM's seven-track BCD and the machines' own.
#ifndef FORMATS_TAPE_CONVENTION_TAPE_CODE_H
#define FORMATS_TAPE_CONVENTION_TAPE_CODE_H

#include "formats/card/punch_code.h"

enum { TAPE_CODE_CHARACTERS = 256, BCD_RECORD_MARK = 032 };

typedef enum { CODE_ASCII, CODE_EBCDIC, CODE_BCD, CODE_MACHINE } CodeFamily;

typedef struct {
    const char *name;        // as --code takes it
    const char *description; // as a heading gives it
    CodeFamily family;
    const PunchCode *punch; // that spells its cards most nearly as it does
    uint8_t blank;
    CodePoint code_points[TAPE_CODE_CHARACTERS]; // CODE_POINT_REPLACEMENT where there is none
} TapeCode;

const char *tape_code_name(size_t index); // NULL past the last
const TapeCode *tape_code_named(const char *name);

static inline bool code_has_six_bits(const TapeCode *code) {
    return code->family == CODE_BCD || code->family == CODE_MACHINE;
}

// Or NO_CHARACTER.
int tape_code_character(const TapeCode *code, CodePoint code_point);

// The column that the character was read from. ASCII has none, and gives NO_HOLES.
Holes tape_code_holes(const TapeCode *code, uint8_t character);

#endif
