#include "emu/monrobot/isa/codes.h"

#include <string.h>

enum { SIX_BIT_CODES = 64, ROW_PARITY_BIT = 0x10 };

static const char TYPED[SIX_BIT_CODES + 1] = " 123456789;\0\0\0\0\0"
                                             "0/STUVWXYZ\0,\0\b\t\0"
                                             "-JKLMNOPQR$%\0\0\0\0"
                                             "&ABCDEFGHI\0.\0\0\0\0";

// In the 029's spelling, where `<` is the lozenge. The typewriter has no # @ * or lozenge, so
// their codes are chosen.
static const char PUNCHED[SIX_BIT_CODES + 1] = " 123456789\0#@\0\0\0"
                                               "0/STUVWXYZ\0,\0\0\0\0"
                                               "-JKLMNOPQR$%*\0\0\0"
                                               "&ABCDEFGHI\0.\0<\0\0";

static const char TELETYPE[2][TELETYPE_MASK + 2] = {
    [TELETYPE_LETTERS] = "\0T\0O HNM\0LRGIPCVEZDBSYFXAWJ\0UQK\0",
    [TELETYPE_FIGURES] = "\0005\0009 #,.\0)4&80:;3\"$?\0006\0/-2'\00071(\0",
};

static int place_in(const char *table, size_t size, CodePoint key) {
    const char *found =
        key > 0 && key < 128 ? memchr(table, (int)code_point_upper(key), size) : NULL;
    return found ? (int)(found - table) : MON_NO_CODE;
}

unsigned monrobot_code_of_row(uint8_t row) {
    return (row & 0x8FU) | (row & 0x60U) >> 1;
}

uint8_t monrobot_row_of_code(unsigned code, bool odd_parity) {
    unsigned row = (code & 0x8FU) | (code & 0x30U) << 1;
    return (uint8_t)((__builtin_parity(row) != 0) == odd_parity ? row : row | ROW_PARITY_BIT);
}

CodePoint monrobot_typed(unsigned code) {
    return code == MON_END_OF_LINE ? '\n' : code < SIX_BIT_CODES ? (CodePoint)TYPED[code] : 0;
}

int monrobot_code_of_key(CodePoint key) {
    return key == '\n' ? MON_END_OF_LINE : place_in(TYPED, SIX_BIT_CODES, key);
}

int monrobot_code_of_holes(Holes holes) {
    uint8_t spelling = punch_code_named("029")->ascii_by_holes[holes % HOLE_PATTERNS];
    return place_in(PUNCHED, SIX_BIT_CODES, spelling);
}

Holes monrobot_holes_of_code(unsigned code) {
    return code < SIX_BIT_CODES && PUNCHED[code]
               ? punch_code_named("029")->holes_by_ascii[(uint8_t)PUNCHED[code]]
               : NO_HOLES;
}

CodePoint teletype_printed(TeletypeCase shift, unsigned code) {
    return (CodePoint)TELETYPE[shift][code & TELETYPE_MASK];
}

size_t teletype_encode(TeletypeCase *shift, CodePoint key, uint8_t codes[2]) {
    if (key == '\n') {
        codes[0] = TELETYPE_RETURN;
        codes[1] = TELETYPE_LINE_FEED;
        return 2;
    }
    int code = place_in(TELETYPE[*shift], TELETYPE_MASK, key);
    if (code != MON_NO_CODE) {
        codes[0] = (uint8_t)code;
        return 1;
    }
    TeletypeCase other = *shift == TELETYPE_LETTERS ? TELETYPE_FIGURES : TELETYPE_LETTERS;
    code = place_in(TELETYPE[other], TELETYPE_MASK, key);
    if (code == MON_NO_CODE) {
        return 0;
    }
    *shift = other;
    codes[0] = other == TELETYPE_FIGURES ? TELETYPE_TO_FIGURES : TELETYPE_TO_LETTERS;
    codes[1] = (uint8_t)code;
    return 2;
}
