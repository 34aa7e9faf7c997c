// A byte's high digit gives its zone punches and its low digit the rest, with some exceptions.
#include "formats/card/ebcdic.h"

enum { TWELVE = ROW_12, ELEVEN = ROW_11, ZERO = ROW_0, NINE = ROW(9) };

// By high digit: the zones that go with low digits 1-8 and with A-F. Low digit 9 is punched
// as the first kind in the upper half of the code, and as the second in the lower.
static const Holes ZONES[16][2] = {
    {TWELVE | NINE, TWELVE | NINE}, {ELEVEN | NINE, ELEVEN | NINE},
    {ZERO | NINE, ZERO | NINE},     {NINE, NINE},
    {TWELVE | ZERO | NINE, TWELVE}, {TWELVE | ELEVEN | NINE, ELEVEN},
    {ELEVEN | ZERO | NINE, ZERO},   {TWELVE | ELEVEN | ZERO | NINE, 0},
    {TWELVE | ZERO, TWELVE | ZERO}, {TWELVE | ELEVEN, TWELVE | ELEVEN},
    {ELEVEN | ZERO, ELEVEN | ZERO}, {TWELVE | ELEVEN | ZERO, TWELVE | ELEVEN | ZERO},
    {TWELVE, TWELVE | ZERO | NINE}, {ELEVEN, TWELVE | ELEVEN | NINE},
    {ZERO, ELEVEN | ZERO | NINE},   {0, TWELVE | ELEVEN | ZERO | NINE},
};

// By high digit: the whole pattern for low digit 0.
static const Holes FIRST_OF_ROW[16] = {
    05403, 06403, 03403, 07403, 00000, 04000, 02000, 07000,
    05402, 06402, 03402, 07402, 05000, 03000, 01202, 01000,
};

Holes holes_of_ebcdic(uint8_t byte) {
    unsigned high = byte >> 4;
    unsigned low = byte & 15U;
    switch (byte) {
    case 0x61: return ZERO | ROW(1);
    case 0x6A: return TWELVE | ELEVEN;
    case 0xE1: return ELEVEN | ZERO | NINE | ROW(1);
    default: break;
    }
    if (low == 0) {
        return FIRST_OF_ROW[high];
    }
    if (low < 9 || (low == 9 && high >= 8)) {
        return (Holes)(ZONES[high][0] | ROW(low));
    }
    return (Holes)(ZONES[high][1] | ROW(8) | ROW(low - 8));
}
