// Floating-point arithmetic on integers. A number is a two's complement fraction of 72 bits and an
// exponent; nothing rounds (GE-625/635 Programming Reference Manual, appendix I). Exponents here
// are unbounded: the processor checks their range once, when it keeps a result.
#ifndef EMU_GE635_ISA_FLOATING_H
#define EMU_GE635_ISA_FLOATING_H

#include "emu/ge635/isa/word.h"

enum { GE_LEAST_EXPONENT = -128, GE_GREATEST_EXPONENT = 127, GE_EXPONENT_SHIFT = 28 };

// A mantissa of 1 would be this; the sign bit is worth minus as much.
#define GE_FLOAT_ONE ((GeInt128)1 << 71)

typedef struct {
    GeInt128 mantissa;
    int exponent;
} GeFloat;

static inline int ge_exponent_of(GeWord word) {
    return (int)(ge_signed(word) >> GE_EXPONENT_SHIFT);
}

static inline GeWord ge_exponent_bits(int exponent) {
    return ((GeWord)exponent << GE_EXPONENT_SHIFT) & GE_WORD_MASK;
}

// A single-precision number is a pair whose low word is zero.
static inline GeFloat ge_float_unpack(GeWord high, GeWord low) {
    GeUint128 mantissa = ge_pair(high, low) << 8;
    return (GeFloat){ge_signed_pair(ge_high(mantissa), ge_low(mantissa)), ge_exponent_of(high)};
}

static inline GeUint128 ge_float_pack(GeFloat floating) {
    return ge_pair(ge_exponent_bits(floating.exponent), 0) |
           ((GeUint128)floating.mantissa & GE_PAIR_MASK) >> 8;
}

GeFloat ge_float_normalize(GeFloat floating);

// To `bits` bits with the sign, halves going away from zero; then normalized.
GeFloat ge_float_round(GeFloat floating, unsigned bits);

// None of these normalizes.
GeFloat ge_float_negate(GeFloat floating);
GeFloat ge_float_add(GeFloat left, GeFloat right, bool *carry);
GeFloat ge_float_multiply(GeFloat left, GeFloat right);

// The quotient has `bits` bits with its sign, at most 64. The divisor's mantissa is not zero.
GeFloat ge_float_divide(GeFloat dividend, GeFloat divisor, unsigned bits);

// Shifts the number with the lesser exponent right until the two have the same. Shifted 72 places
// or more it is zero, even if it was negative.
void ge_float_align(GeFloat *left, GeFloat *right);

#endif
