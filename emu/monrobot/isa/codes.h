// The character codes: Auerbach Standard EDP Reports, Monrobot XI, Data Code Tables 1 to 3.
#ifndef EMU_MONROBOT_ISA_CODES_H
#define EMU_MONROBOT_ISA_CODES_H

#include <stdbool.h>

#include "formats/card/punch_code.h"

enum { MON_NO_CODE = -1 };

// Eight-track code.

enum {
    MON_TAB = 0x1E,
    MON_LOWER_CASE = 0x3A,
    MON_UPPER_CASE = 0x3C,
    MON_PARITY_BIT = 0x40,
    MON_END_OF_LINE = 0x80,
};

// A row of tape is 8 7 6 P 4 3 2 1; inside the machine it is 8 P 7 6 4 3 2 1, and P is dropped.
unsigned monrobot_code_of_row(uint8_t row);
uint8_t monrobot_row_of_code(unsigned code, bool odd_parity);

CodePoint monrobot_typed(unsigned code); // 0 if it strikes nothing
int monrobot_code_of_key(CodePoint key); // or MON_NO_CODE

// Punched cards, as the couplers translate them.

int monrobot_code_of_holes(Holes holes);     // or MON_NO_CODE
Holes monrobot_holes_of_code(unsigned code); // or NO_HOLES

// Five-track code.

enum {
    TELETYPE_RETURN = 2,
    TELETYPE_LINE_FEED = 8,
    TELETYPE_TO_FIGURES = 27,
    TELETYPE_TO_LETTERS = 31,
    TELETYPE_MASK = 31,
};

typedef enum { TELETYPE_LETTERS, TELETYPE_FIGURES } TeletypeCase;

CodePoint teletype_printed(TeletypeCase shift, unsigned code); // 0 if it prints nothing

// Stores a key's code, behind a change of case if it needs one. Returns how many codes that makes,
// or 0 if there is no such key.
size_t teletype_encode(TeletypeCase *shift, CodePoint key, uint8_t codes[2]);

#endif
