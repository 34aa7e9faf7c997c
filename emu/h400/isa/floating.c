#include "emu/h400/isa/floating.h"

#include "emu/h400/isa/decimal.h"

enum { FRACTION_DIGITS = 9, FRACTION_BITS = 4 * FRACTION_DIGITS, EXCESS = 50, MAX_EXPONENT = 99 };

#define FRACTION_MASK ((UINT64_C(1) << FRACTION_BITS) - 1)
#define FRACTION_MODULUS UINT64_C(1000000000)

// The value is fraction / 10^9 * 10^(exponent - 50). Between steps either may be out of range.
typedef struct {
    bool plus;
    int exponent;
    uint64_t fraction;
} Number;

static int exponent_of(Word word) {
    return (int)bcd_to_binary(decimal_digits(word) >> FRACTION_BITS);
}

static Number normalised(Number number) {
    while (number.fraction >= FRACTION_MODULUS) {
        number.fraction /= 10;
        number.exponent++;
    }
    while (number.fraction != 0 && number.fraction < FRACTION_MODULUS / 10) {
        number.fraction *= 10;
        number.exponent--;
    }
    return number;
}

static Number unpack(Word word) {
    return normalised(
        (Number){decimal_is_plus(word), exponent_of(word), bcd_to_binary(word & FRACTION_MASK)});
}

static FloatingResult pack(Number number) {
    number = normalised(number);
    if (number.fraction == 0 || number.exponent < 0) {
        return (FloatingResult){.word = DECIMAL_PLUS};
    }
    if (number.exponent > MAX_EXPONENT) {
        return (FloatingResult){.overflow = true};
    }
    uint64_t value = (uint64_t)number.exponent * FRACTION_MODULUS + number.fraction;
    return (FloatingResult){.word = decimal_signed(number.plus, bcd_from_binary(value))};
}

static bool is_smaller(Number x, Number y) {
    if (x.fraction == 0 || y.fraction == 0 || x.exponent == y.exponent) {
        return x.fraction < y.fraction;
    }
    return x.exponent < y.exponent;
}

FloatingResult floating_add(Word a, Word b, bool subtract) {
    Number x = unpack(a);
    Number y = unpack(b);
    y.plus = y.plus != subtract;
    Number larger = is_smaller(x, y) ? y : x;
    Number smaller = is_smaller(x, y) ? x : y;

    // Nine guard digits, and a note of anything lost beyond them, give the exact sum truncated.
    uint64_t aligned = smaller.fraction * FRACTION_MODULUS;
    bool inexact = false;
    for (int exponent = smaller.exponent; exponent < larger.exponent && aligned != 0; exponent++) {
        inexact = inexact || aligned % 10 != 0;
        aligned /= 10;
    }
    uint64_t wide = larger.fraction * FRACTION_MODULUS;
    wide = larger.plus == smaller.plus ? wide + aligned : wide - aligned - inexact;
    return pack((Number){larger.plus, larger.exponent - FRACTION_DIGITS, wide});
}

FloatingResult floating_multiply(Word a, Word b) {
    Number x = unpack(a);
    Number y = unpack(b);
    return pack((Number){x.plus == y.plus, x.exponent + y.exponent - EXCESS - FRACTION_DIGITS,
                         x.fraction * y.fraction});
}

FloatingResult floating_divide(Word dividend, Word divisor) {
    Number x = unpack(dividend);
    Number y = unpack(divisor);
    if (y.fraction == 0) {
        return (FloatingResult){.overflow = true};
    }
    return pack((Number){x.plus == y.plus, x.exponent - y.exponent + EXCESS,
                         x.fraction * FRACTION_MODULUS / y.fraction});
}

FloatingResult floating_from_fixed(Word fixed, Word scale) {
    Number number = normalised((Number){decimal_is_plus(fixed),
                                        exponent_of(scale) - (DECIMAL_DIGITS - FRACTION_DIGITS),
                                        bcd_to_binary(decimal_digits(fixed))});
    FloatingResult result = pack(number);
    result.shifts = number.fraction == 0 ? 0 : (unsigned)(exponent_of(scale) - number.exponent);
    return result;
}

FloatingResult floating_to_fixed(Word floating, Word scale) {
    Number number = unpack(floating);
    if (number.fraction == 0) {
        return (FloatingResult){.word = DECIMAL_PLUS};
    }
    int places = exponent_of(scale) - number.exponent;
    if (places < 0) {
        return (FloatingResult){.overflow = true};
    }
    unsigned shifts = places < DECIMAL_DIGITS ? (unsigned)places : DECIMAL_DIGITS;
    uint64_t digits = bcd_from_binary(number.fraction) << 4 * (DECIMAL_DIGITS - FRACTION_DIGITS);
    return (FloatingResult){
        .word = decimal_shift_right(decimal_signed(number.plus, digits), shifts), .shifts = shifts};
}
