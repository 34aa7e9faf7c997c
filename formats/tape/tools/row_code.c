#include "formats/tape/tools/row_code.h"

#include "formats/card/ebcdic.h"
#include "formats/tape/container/tape.h"

static CodePoint code_point_of_holes(const char *code_name, Holes holes) {
    const PunchCode *code = punch_code_named(code_name);
    int character = character_of_holes(code, holes);
    return character == NO_CHARACTER ? 0 : code->code_points[character];
}

// BCD on seven-track tape is a card column in short: a zone and a digit, with 10 for zero.
static Holes holes_of_bcd(unsigned frame) {
    static const Holes ZONES[] = {0, ROW_0, ROW_11, ROW_12};
    unsigned digit = frame & 15U;
    Holes zone = frame == 020 ? 0 : ZONES[frame >> 4];
    return (Holes)(zone | (digit == 0    ? 0
                           : digit == 10 ? ROW_0
                           : digit > 10  ? ROW(8) | ROW(digit - 8)
                                         : ROW(digit)));
}

CodePoint row_code_point(RowCode code, RowForm form, uint8_t row) {
    if (code.six_bit || form == ROWS_6_BIT) {
        return (code.six_bit ? code.six_bit : usual_tape_code(form))
            ->code_points[row % CODE_CHARACTERS];
    }
    if (form == ROWS_7_TRACK) {
        return code_point_of_holes("026", holes_of_bcd(row % CODE_CHARACTERS));
    }
    if (code.ebcdic) {
        return code_point_of_holes("029", holes_of_ebcdic(row));
    }
    return row >= ' ' && row <= '~' ? row : 0;
}
