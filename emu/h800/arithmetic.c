#include "emu/h800/arithmetic.h"

uint64_t h800_value_of_digits(Word digits, Radix radix) {
    if (radix == RADIX_BINARY) {
        return digits;
    }
    // Joins neighbours into numbers of two digits, then of four, then of eight.
    uint64_t value = digits - (16 - 10) * (digits >> 4 & UINT64_C(0x0F0F0F0F0F0F));
    value -= (256 - 100) * (value >> 8 & UINT64_C(0x00FF00FF00FF));
    value -= (65536 - 10000) * (value >> 16 & UINT64_C(0xFFFF));
    return (value >> 32) * 100000000 + (value & UINT32_MAX);
}

Word h800_digits_of_value(uint64_t value, Radix radix) {
    if (radix == RADIX_BINARY) {
        return value;
    }
    Word digits = 0;
    for (unsigned shift = 0; value > 0; shift += 16, value /= 10000) {
        unsigned four = (unsigned)(value % 10000); // each ten in it is to count as sixteen
        digits |= (Word)(four + 6 * (four / 10 + 16 * (four / 100 + 16 * (four / 1000)))) << shift;
    }
    return digits;
}

Wide h800_power(Radix radix, unsigned exponent) {
    static const uint32_t TENS[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    if (radix == RADIX_BINARY) {
        return (Wide)1 << 4 * exponent;
    }
    Wide power = TENS[exponent % 8];
    for (; exponent >= 8; exponent -= 8) {
        power *= TENS[8];
    }
    return power;
}

Word h800_add_mixed_digits(Word a, Word b) {
    Word sum = 0;
    unsigned carry = 0;
    for (unsigned shift = 0; shift < MAGNITUDE_WIDTH; shift += 4) {
        unsigned first = a >> shift & 15;
        unsigned digit = first + (unsigned)(b >> shift & 15) + carry;
        unsigned radix = first > 9 ? RADIX_BINARY : RADIX_DECIMAL;
        carry = digit >= radix;
        sum |= (Word)((digit - carry * radix) & 15) << shift;
    }
    return sum | (Word)carry << MAGNITUDE_WIDTH;
}

static uint64_t magnitude_of(Word word, Radix radix) {
    return h800_value_of_digits(word & MAGNITUDE_BITS, radix);
}

static Word word_of(bool plus, Wide value, Radix radix) {
    return signed_word(plus, h800_digits_of_value((uint64_t)value, radix));
}

WordPair h800_multiply(Word a, Word b, Radix radix) {
    bool plus = is_plus(a) == is_plus(b);
    Wide product = (Wide)magnitude_of(a, radix) * magnitude_of(b, radix);
    if (radix == RADIX_BINARY) {
        return (WordPair){signed_word(plus, (Word)(product >> MAGNITUDE_WIDTH)),
                          signed_word(plus, (Word)product)};
    }
    // Without its factors of two, the division by 10^11 fits 64 bits.
    const uint64_t unit = UINT64_C(100000000000);
    uint64_t high = (uint64_t)(product >> FIXED_DIGITS) / (unit >> FIXED_DIGITS);
    return (WordPair){word_of(plus, high, radix),
                      word_of(plus, (uint64_t)product - high * unit, radix)};
}

WordPair h800_divide(Word dividend, Word divisor, Radix radix) {
    Wide scaled = magnitude_of(dividend, radix) * h800_power(radix, FIXED_DIGITS);
    uint64_t by = magnitude_of(divisor, radix);
    Wide quotient = scaled / by;
    return (WordPair){word_of(is_plus(dividend) == is_plus(divisor), quotient, radix),
                      word_of(is_plus(dividend), scaled - quotient * by, radix)};
}
