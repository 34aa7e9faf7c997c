// A floating-point number is 48 bits: a 36-bit mantissa and then a 12-bit exponent, both two's
// complement. Its value is mantissa * 2^(exponent - 34), so that a normal one lies in [1, 2).
#ifndef EMU_H200_CPU_FLOATING_H
#define EMU_H200_CPU_FLOATING_H

#include "emu/asm/decimal_constant.h"

enum { FLOATING_POSITIONS = 8, FLOATING_MAX_DIGITS = 18 };

// Rounded to the nearest. False if it is out of range.
bool h200_floating_constant(bool minus, BinaryConstant number, uint64_t *word);

#endif
