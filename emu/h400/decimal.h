// Arithmetic on the signed decimal word: a sign digit, then eleven digits of four bits. A sign of
// 0000 is minus and any other is plus; results get 1111. EASY II manual, Section IV.
//
// The functions are inline because the run loop is built of them. Each works on all the digits at
// once, as lanes of one 64-bit number.
#ifndef EMU_H400_DECIMAL_H
#define EMU_H400_DECIMAL_H

#include "formats/tape/word.h"

enum { DECIMAL_DIGITS = 11, DECIMAL_SIGN_SHIFT = 44 };

#define DECIMAL_PLUS UINT64_C(0xF00000000000)
#define DECIMAL_DIGIT_MASK UINT64_C(0x0FFFFFFFFFFF)
#define DECIMAL_MODULUS UINT64_C(100000000000)
#define EACH_DIGIT(digit) (UINT64_C(0x11111111111) * (digit))

static inline bool decimal_is_plus(Word word) {
    return word > DECIMAL_DIGIT_MASK;
}

static inline uint64_t decimal_digits(Word word) {
    return word & DECIMAL_DIGIT_MASK;
}

static inline Word decimal_signed(bool plus, uint64_t digits) {
    return (-(Word)plus & DECIMAL_PLUS) | digits;
}

// Whether all eleven digits of both words are 0 to 9. Only such words may be added or subtracted.
static inline bool decimal_are_proper(Word a, Word b) {
    return !(((a & (a << 1 | a << 2)) | (b & (b << 1 | b << 2))) & EACH_DIGIT(8));
}

// Digits 10 to 15 count at their binary values.
static inline uint64_t decimal_to_binary(uint64_t digits) {
    digits -= (digits >> 4 & UINT64_C(0x0F0F0F0F0F0F)) * (0x10 - 10);
    digits -= (digits >> 8 & UINT64_C(0x00FF00FF00FF)) * (0x100 - 100);
    digits -= (digits >> 16 & UINT64_C(0xFFFF)) * (0x10000 - 10000);
    return digits - (digits >> 32) * (UINT64_C(0x100000000) - 100000000);
}

extern const uint16_t DECIMAL_FOUR_DIGITS[10000];

// `value` must be below 10^12.
static inline uint64_t decimal_from_binary(uint64_t value) {
    uint64_t top = value / 100000000;
    uint64_t upper = value / 10000;
    return (uint64_t)DECIMAL_FOUR_DIGITS[top] << 32 |
           (uint64_t)DECIMAL_FOUR_DIGITS[upper - top * 10000] << 16 |
           DECIMAL_FOUR_DIGITS[value - upper * 10000];
}

// Carries digits above 9 into their neighbours. What passes the eleventh digit is lost.
static inline Word decimal_made_proper(Word word) {
    uint64_t value = decimal_to_binary(decimal_digits(word)) % DECIMAL_MODULUS;
    return (word & DECIMAL_PLUS) | decimal_from_binary(value);
}

// A twelfth digit of the result is the carry.
static inline uint64_t decimal_digit_sum(uint64_t x, uint64_t y) {
    // Six more in each digit makes it carry at ten. Digits that did not carry give the six back.
    uint64_t biased = x + EACH_DIGIT(6);
    uint64_t sum = biased + y;
    uint64_t uncarried = ~(sum ^ biased ^ y) >> 4 & EACH_DIGIT(1);
    return sum - 6 * uncarried;
}

static inline uint64_t decimal_digit_difference(uint64_t larger, uint64_t smaller) {
    // A digit that borrowed took sixteen where ten was due.
    uint64_t difference = larger - smaller;
    uint64_t borrowed = (difference ^ larger ^ smaller) >> 4 & EACH_DIGIT(1);
    return difference - 6 * borrowed;
}

typedef struct {
    Word word;
    bool overflow;
    unsigned complements; // the manual's T: passes spent in complementing
} DecimalSum;

// The sum takes the sign of the larger operand, and of A if they are equal.
static inline DecimalSum decimal_add(Word a, Word b, bool subtract) {
    uint64_t x = decimal_digits(a);
    uint64_t y = decimal_digits(b);
    bool a_plus = decimal_is_plus(a);
    bool like_signs = a_plus == (decimal_is_plus(b) != subtract);
    bool b_larger = x < y;

    // Both are formed and one is picked, since the host cannot foresee a branch on signs.
    uint64_t sum = decimal_digit_sum(x, y);
    uint64_t difference = decimal_digit_difference(b_larger ? y : x, b_larger ? x : y);
    uint64_t digits = difference ^ ((sum ^ difference) & -(uint64_t)like_signs);
    bool reversed = !like_signs & b_larger;
    unsigned in_adding = (unsigned)!like_signs + reversed;
    unsigned in_subtracting = !(a_plus & !like_signs & !b_larger);
    return (DecimalSum){.word = decimal_signed(a_plus != reversed, decimal_digits(digits)),
                        .overflow = digits > DECIMAL_DIGIT_MASK,
                        .complements = subtract ? in_subtracting : in_adding};
}

typedef struct {
    Word high, low; // or the quotient and the remainder
} DecimalPair;

// Both operands must be proper.
static inline DecimalPair decimal_multiply(Word a, Word b) {
    // The product needs 74 bits. Splitting one factor at 10^5 keeps each part within 64.
    uint64_t x = decimal_to_binary(decimal_digits(a));
    uint64_t upper = x * decimal_to_binary(decimal_digits(b) >> 20);
    uint64_t lower = x * decimal_to_binary(b & 0xFFFFF);
    uint64_t high = (upper + lower / 100000) / 1000000;
    uint64_t low = upper * 100000 + lower - high * DECIMAL_MODULUS; // exact, modulo 2^64
    bool plus = decimal_is_plus(a) == decimal_is_plus(b);
    return (DecimalPair){decimal_signed(plus, decimal_from_binary(high)),
                         decimal_signed(plus, decimal_from_binary(low))};
}

// Both operands must be proper, and the dividend smaller in magnitude than the divisor.
static inline DecimalPair decimal_divide(Word dividend, Word divisor) {
    // Long division in two strides, of six digits and five.
    uint64_t by = decimal_to_binary(decimal_digits(divisor));
    uint64_t first = decimal_to_binary(decimal_digits(dividend)) * 1000000;
    uint64_t second = first % by * 100000;
    uint64_t quotient = first / by * 100000 + second / by;
    bool plus = decimal_is_plus(dividend);
    return (DecimalPair){
        decimal_signed(plus == decimal_is_plus(divisor), decimal_from_binary(quotient)),
        decimal_signed(plus, decimal_from_binary(second % by))};
}

static inline Word decimal_shift_right(Word word, unsigned places) {
    uint64_t digits = places < DECIMAL_DIGITS ? decimal_digits(word) >> 4 * places : 0;
    return decimal_signed(decimal_is_plus(word), digits);
}

static inline Word decimal_shift_left(Word word, unsigned places) {
    uint64_t digits = places < DECIMAL_DIGITS ? decimal_digits(word << 4 * places) : 0;
    return decimal_signed(decimal_is_plus(word), digits);
}

// A number that sorts as the word does, with plus and minus zero alike.
static inline int64_t decimal_rank(Word word) {
    int64_t digits = (int64_t)decimal_digits(word);
    return decimal_is_plus(word) ? digits : -digits;
}

// For the times of multiplication and division.
static inline unsigned decimal_sum_of_digits(uint64_t digits) {
    uint64_t pairs = (digits & UINT64_C(0x0F0F0F0F0F0F)) + (digits >> 4 & UINT64_C(0x0F0F0F0F0F0F));
    return (unsigned)(pairs * UINT64_C(0x0101010101010101) >> 56);
}

static inline unsigned decimal_nonzero_digits(uint64_t digits) {
    digits |= digits >> 2;
    digits |= digits >> 1;
    return (unsigned)((digits & EACH_DIGIT(1)) * UINT64_C(0x1111111111111111) >> 60);
}

#endif
