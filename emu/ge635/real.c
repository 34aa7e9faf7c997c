#include "emu/ge635/real.h"

enum { FRACTION_BITS = 71 };

static const GeReal ZERO = {0, GE_LEAST_EXPONENT};

// Brings a mantissa that has outgrown its bits back into them, and gives zero its own exponent.
static GeReal fit(GeInt128 mantissa, int exponent) {
    if (mantissa >= GE_REAL_ONE || mantissa < -GE_REAL_ONE) {
        return (GeReal){mantissa >> 1, exponent + 1};
    }
    return mantissa == 0 ? ZERO : (GeReal){mantissa, exponent};
}

static int significant_bits(GeUint128 bits) {
    uint64_t high = (uint64_t)(bits >> 64);
    uint64_t low = (uint64_t)bits;
    if (high != 0) {
        return 128 - __builtin_clzll(high);
    }
    return low == 0 ? 0 : 64 - __builtin_clzll(low);
}

GeReal ge_real_normalize(GeReal real) {
    if (real.mantissa == 0) {
        return ZERO;
    }
    GeInt128 unlike_sign = real.mantissa < 0 ? ~real.mantissa : real.mantissa;
    int shift = FRACTION_BITS - significant_bits((GeUint128)unlike_sign);
    return (GeReal){(GeInt128)((GeUint128)real.mantissa << shift), real.exponent - shift};
}

// Zero keeps its exponent, which an unnormalized subtraction aligns to.
GeReal ge_real_negate(GeReal real) {
    return real.mantissa == 0 ? real : fit(-real.mantissa, real.exponent);
}

void ge_real_align(GeReal *left, GeReal *right) {
    GeReal *lesser = left->exponent < right->exponent ? left : right;
    int exponent = left->exponent < right->exponent ? right->exponent : left->exponent;
    int shift = exponent - lesser->exponent;
    lesser->mantissa = shift > FRACTION_BITS ? 0 : lesser->mantissa >> shift;
    lesser->exponent = exponent;
}

GeReal ge_real_add(GeReal left, GeReal right, bool *carry) {
    ge_real_align(&left, &right);
    *carry =
        ((GeUint128)left.mantissa & GE_PAIR_MASK) + ((GeUint128)right.mantissa & GE_PAIR_MASK) >
        GE_PAIR_MASK;
    return fit(left.mantissa + right.mantissa, left.exponent);
}

// The whole product would need 143 bits, so it is formed a word of the multiplier at a time.
GeReal ge_real_multiply(GeReal left, GeReal right) {
    GeInt128 high = left.mantissa * (right.mantissa >> GE_WORD_BITS);
    GeInt128 low = left.mantissa * ge_low((GeUint128)right.mantissa);
    return fit((high + (low >> GE_WORD_BITS)) >> (FRACTION_BITS - GE_WORD_BITS),
               left.exponent + right.exponent);
}

static GeReal magnitude(GeReal real) {
    if (real.mantissa == -GE_REAL_ONE) {
        return (GeReal){GE_REAL_ONE / 2, real.exponent + 1};
    }
    return (GeReal){ge_magnitude(real.mantissa), real.exponent};
}

GeReal ge_real_divide(GeReal dividend, GeReal divisor, unsigned bits) {
    enum { FIRST_STEP = 32 }; // two steps of long division keep within 128 bits
    bool negative = (dividend.mantissa < 0) != (divisor.mantissa < 0);
    dividend = magnitude(dividend);
    divisor = magnitude(divisor);
    while (dividend.mantissa >= divisor.mantissa) {
        dividend.mantissa >>= 1;
        dividend.exponent++;
    }
    unsigned second_step = bits - 1 - FIRST_STEP;
    GeInt128 scaled = dividend.mantissa << FIRST_STEP;
    GeInt128 quotient = (scaled / divisor.mantissa) << second_step |
                        ((scaled % divisor.mantissa) << second_step) / divisor.mantissa;
    quotient <<= FRACTION_BITS + 1 - bits;
    return fit(negative ? -quotient : quotient, dividend.exponent - divisor.exponent);
}
