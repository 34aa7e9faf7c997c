// Decimal numbers with four bits to a digit, as the H-400 and the H-800 hold them, without their
// signs. Each function works on all the digits at once, as lanes of one 64-bit number.
#ifndef EMU_MACHINE_BCD_H
#define EMU_MACHINE_BCD_H

#include <stdbool.h>
#include <stdint.h>

#include "emu/machine/hot.h"

// One more than the largest number in a word's eleven digits.
#define BCD_MODULUS UINT64_C(100000000000)

#define EACH_DIGIT(digit) (UINT64_C(0x11111111111) * (digit))

// Whether the low eleven digits of both words are 0 to 9.
static inline bool bcd_are_proper(uint64_t a, uint64_t b) {
    // Six more makes just such a digit carry into its neighbour.
    return !((((a + EACH_DIGIT(6)) ^ a) | ((b + EACH_DIGIT(6)) ^ b)) & EACH_DIGIT(1) << 4);
}

// Adds with decimal carries. Either operand has six added to each digit, or is the binary
// complement of a number, which comes to the same. The twelfth digit of the result is the carry
// out.
static inline uint64_t bcd_add_biased(uint64_t x, uint64_t y, uint64_t carry) {
    uint64_t sum = x + y + carry;
    uint64_t uncarried = (sum ^ ~(x ^ y)) & EACH_DIGIT(1) << 4;
    return sum - (uncarried >> 3) * 3; // those digits give their six back
}

// Of up to twelve digits. Digits 10 to 15 count at their binary values.
static inline uint64_t bcd_to_binary(uint64_t digits) {
    digits -= (digits >> 4 & UINT64_C(0x0F0F0F0F0F0F)) * (0x10 - 10);
    digits -= (digits >> 8 & UINT64_C(0x00FF00FF00FF)) * (0x100 - 100);
    return (digits >> 32) * 100000000 + (digits >> 16 & 0xFFFF) * 10000 + (digits & 0xFFFF);
}

extern const uint16_t BCD_FOUR_DIGITS[10000];

// `value` must be below 10^12.
static inline uint64_t bcd_from_binary(uint64_t value) {
    uint64_t top = value / 100000000;
    uint64_t upper = value / 10000;
    return (uint64_t)BCD_FOUR_DIGITS[top] << 32 |
           (uint64_t)BCD_FOUR_DIGITS[upper - top * 10000] << 16 |
           BCD_FOUR_DIGITS[value - upper * 10000];
}

typedef struct {
    uint64_t high, low; // eleven digits each
} BcdProduct;

// Of two numbers of eleven digits, none above 9.
INLINE BcdProduct bcd_multiply(uint64_t a, uint64_t b) {
    // The product needs 74 bits. Of 10^11, the factor 2^11 is divided out first, which leaves 63.
    uint64_t x = bcd_to_binary(a);
    uint64_t y = bcd_to_binary(b);
    uint64_t high = (x * (y >> 11) + (x * (y % (1 << 11)) >> 11)) / (BCD_MODULUS >> 11);
    uint64_t low = x * y - high * BCD_MODULUS; // exact, modulo 2^64
    return (BcdProduct){bcd_from_binary(high), bcd_from_binary(low)};
}

#endif
