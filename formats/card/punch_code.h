// Punch codes: which holes stand for which character. A machine's code also numbers its 64
// characters, and so serves for memory, tape and printer as well as cards.
#ifndef FORMATS_CARD_PUNCH_CODE_H
#define FORMATS_CARD_PUNCH_CODE_H

#include "formats/text/utf8.h"

// One column of a card: row 12 in bit 11, then rows 11, 0, 1 ... down to row 9 in bit 0.
typedef uint16_t Holes;

enum {
    ROW_12 = 04000,
    ROW_11 = 02000,
    ROW_0 = 01000,
    HOLE_PATTERNS = 4096,
    CODE_CHARACTERS = 64,
    CODE_MAX_CHARACTERS = 66, // only the 029 has more than 64
    NO_CHARACTER = -1,
    NO_HOLES = 0x8000,
    NOT_ASCII = 0x80,
};

#define ROW(digit) (ROW_0 >> (digit)) // rows 0 to 9

typedef struct {
    const char *name;
    const char *description;
    CodePoint
        code_points[CODE_MAX_CHARACTERS];   // each character's spelling in text; 0 if it has none
    CodePoint printed[CODE_MAX_CHARACTERS]; // what the machine's printer makes of it
    Holes holes[CODE_MAX_CHARACTERS];

    // Derived; see the functions below.
    const struct StandIn *stand_ins;
    int8_t by_ascii[128];
    int8_t by_holes[HOLE_PATTERNS];

    // Derived, for converting whole cards of ASCII in one step.
    Holes holes_by_ascii[128];             // or NO_HOLES
    uint8_t ascii_by_holes[HOLE_PATTERNS]; // or NOT_ASCII
} PunchCode;

// h400, h200, h800, ge, 026, 026f, 029 or 1401. NULL for any other name.
const PunchCode *punch_code_named(const char *name);

// NULL past the last.
const PunchCode *punch_code_at(size_t index);

// The code of text decks and labels unless another is asked for: h400.
const PunchCode *punch_code_default(void);

int punch_code_search(const PunchCode *code, CodePoint code_point); // for character_of_code_point

// The six-bit character that a spelling or a stand-in means, or NO_CHARACTER. Folds no case.
static inline int character_of_code_point(const PunchCode *code, CodePoint code_point) {
    return code_point < 128 ? code->by_ascii[code_point] : punch_code_search(code, code_point);
}

static inline int character_of_holes(const PunchCode *code, Holes holes) {
    return code->by_holes[holes % HOLE_PATTERNS];
}

// A column as a message names it: "12-3-8", or "blank".
typedef struct {
    char text[32];
} HolesName;

HolesName holes_name(Holes holes);

#endif
