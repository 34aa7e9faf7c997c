#include "emu/ge635/isa/floating.h"

enum { FRACTION_BITS = 71 };

static const GeFloat ZERO = {0, GE_LEAST_EXPONENT};

// Brings a mantissa that has outgrown its bits back into them, and gives zero its own exponent.
static GeFloat fit(GeInt128 mantissa, int exponent) {
    if (mantissa >= GE_FLOAT_ONE || mantissa < -GE_FLOAT_ONE) {
        return (GeFloat){mantissa >> 1, exponent + 1};
    }
    return mantissa == 0 ? ZERO : (GeFloat){mantissa, exponent};
}

static int significant_bits(GeUint128 bits) {
    uint64_t high = (uint64_t)(bits >> 64);
    uint64_t low = (uint64_t)bits;
    if (high != 0) {
        return 128 - __builtin_clzll(high);
    }
    return low == 0 ? 0 : 64 - __builtin_clzll(low);
}

GeFloat ge_float_normalize(GeFloat floating) {
    if (floating.mantissa == 0) {
        return ZERO;
    }
    GeInt128 unlike_sign = floating.mantissa < 0 ? ~floating.mantissa : floating.mantissa;
    int shift = FRACTION_BITS - significant_bits((GeUint128)unlike_sign);
    return (GeFloat){(GeInt128)((GeUint128)floating.mantissa << shift), floating.exponent - shift};
}

GeFloat ge_float_round(GeFloat floating, unsigned bits) {
    GeInt128 unit = GE_FLOAT_ONE >> (bits - 1);
    GeInt128 raised = floating.mantissa + unit / 2 - (floating.mantissa < 0);
    return ge_float_normalize(fit(raised & -unit, floating.exponent));
}

// Zero keeps its exponent, which an unnormalized subtraction aligns to.
GeFloat ge_float_negate(GeFloat floating) {
    return floating.mantissa == 0 ? floating : fit(-floating.mantissa, floating.exponent);
}

void ge_float_align(GeFloat *left, GeFloat *right) {
    GeFloat *lesser = left->exponent < right->exponent ? left : right;
    int exponent = left->exponent < right->exponent ? right->exponent : left->exponent;
    int shift = exponent - lesser->exponent;
    lesser->mantissa = shift > FRACTION_BITS ? 0 : lesser->mantissa >> shift;
    lesser->exponent = exponent;
}

GeFloat ge_float_add(GeFloat left, GeFloat right, bool *carry) {
    ge_float_align(&left, &right);
    *carry =
        ((GeUint128)left.mantissa & GE_PAIR_MASK) + ((GeUint128)right.mantissa & GE_PAIR_MASK) >
        GE_PAIR_MASK;
    return fit(left.mantissa + right.mantissa, left.exponent);
}

// The whole product would need 143 bits, so it is formed a word of the multiplier at a time.
GeFloat ge_float_multiply(GeFloat left, GeFloat right) {
    GeInt128 high = left.mantissa * (right.mantissa >> GE_WORD_BITS);
    GeInt128 low = left.mantissa * ge_low((GeUint128)right.mantissa);
    return fit((high + (low >> GE_WORD_BITS)) >> (FRACTION_BITS - GE_WORD_BITS),
               left.exponent + right.exponent);
}

static GeFloat magnitude(GeFloat floating) {
    if (floating.mantissa == -GE_FLOAT_ONE) {
        return (GeFloat){GE_FLOAT_ONE / 2, floating.exponent + 1};
    }
    return (GeFloat){ge_magnitude(floating.mantissa), floating.exponent};
}

GeFloat ge_float_divide(GeFloat dividend, GeFloat divisor, unsigned bits) {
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
