// Arithmetic on the signed decimal word: a sign digit, then eleven digits of four bits. A sign of
// 0000 is minus and any other is plus; results get 1111. EASY II manual, Section IV.
//
// The functions are inline because the run loop is built of them. Each works on all the digits at
// once, as lanes of one 64-bit number.
#ifndef EMU_H400_ISA_DECIMAL_H
#define EMU_H400_ISA_DECIMAL_H

#include "emu/machine/bcd.h"
#include "formats/tape/word.h"

enum { DECIMAL_DIGITS = 11, DECIMAL_SIGN_SHIFT = 44, CYCLES_TO_COMPLEMENT = 7 };

#define DECIMAL_PLUS UINT64_C(0xF00000000000)
#define DECIMAL_DIGIT_MASK UINT64_C(0x0FFFFFFFFFFF)

static inline bool decimal_is_plus(Word word) {
    return word > DECIMAL_DIGIT_MASK;
}

static inline uint64_t decimal_digits(Word word) {
    return word & DECIMAL_DIGIT_MASK;
}

static inline Word decimal_signed(bool plus, uint64_t digits) {
    return (-(Word)plus & DECIMAL_PLUS) | digits;
}

// Carries digits above 9 into their neighbours. What passes the eleventh digit is lost.
static inline Word decimal_made_proper(Word word) {
    uint64_t value = bcd_to_binary(decimal_digits(word)) % BCD_MODULUS;
    return (word & DECIMAL_PLUS) | bcd_from_binary(value);
}

// How to add, given the signs and which operand is the larger. The host could not foresee branches
// on those, so they pick a row of a table. Unlike signs add the complement of the smaller operand.
typedef struct {
    uint64_t flip_a, flip_b; // all ones to complement that operand
    uint64_t bias;           // six in each digit, to carry at ten; a complement has them already
    uint64_t carry;          // into the lowest digit
    Word sign;
    uint64_t cycles; // spent in complementing
} DecimalRule;

// By subtraction, A plus, B plus, and B larger in magnitude, as four bits from the left.
extern const DecimalRule DECIMAL_RULES[16];

typedef struct {
    Word word;
    bool overflow;
    unsigned cycles; // beyond the basic time
} DecimalSum;

static inline DecimalSum decimal_add_by(const DecimalRule *rule, uint64_t x, uint64_t y) {
    uint64_t sum = bcd_add_biased((x ^ rule->flip_a) + rule->bias, y ^ rule->flip_b, rule->carry);
    return (DecimalSum){.word = rule->sign | decimal_digits(sum),
                        .overflow = sum > DECIMAL_DIGIT_MASK,
                        .cycles = (unsigned)rule->cycles};
}

// The sum takes the sign of the larger operand, and of A if they are equal. Both must be proper.
INLINE DecimalSum decimal_add(Word a, Word b, bool subtract) {
    uint64_t x = decimal_digits(a);
    uint64_t y = decimal_digits(b);
    if ((a & b) > DECIMAL_DIGIT_MASK) {
        // Both are plus. That is the commonest case, and need not wait for the table.
        uint64_t b_larger = -(uint64_t)(x < y);
        DecimalRule sum = {.bias = EACH_DIGIT(6), .sign = DECIMAL_PLUS};
        DecimalRule difference = {.flip_a = b_larger,
                                  .flip_b = ~b_larger,
                                  .carry = 1,
                                  .sign = DECIMAL_PLUS & ~b_larger,
                                  .cycles = CYCLES_TO_COMPLEMENT & b_larger};
        return decimal_add_by(subtract ? &difference : &sum, x, y);
    }
    size_t row = 2 * (2 * (2 * (size_t)subtract + (x < a)) + (y < b)) + (x < y);
    return decimal_add_by(&DECIMAL_RULES[row], x, y);
}

typedef struct {
    Word high, low; // or the quotient and the remainder
} DecimalPair;

// Both operands must be proper.
INLINE DecimalPair decimal_multiply(Word a, Word b) {
    BcdProduct product = bcd_multiply(decimal_digits(a), decimal_digits(b));
    bool plus = decimal_is_plus(a) == decimal_is_plus(b);
    return (DecimalPair){decimal_signed(plus, product.high), decimal_signed(plus, product.low)};
}

// Both operands must be proper, and the dividend smaller in magnitude than the divisor.
static inline DecimalPair decimal_divide(Word dividend, Word divisor) {
    // Long division in two strides, of six digits and five.
    uint64_t by = bcd_to_binary(decimal_digits(divisor));
    uint64_t first = bcd_to_binary(decimal_digits(dividend)) * 1000000;
    uint64_t second = first % by * 100000;
    uint64_t quotient = first / by * 100000 + second / by;
    bool plus = decimal_is_plus(dividend);
    return (DecimalPair){
        decimal_signed(plus == decimal_is_plus(divisor), bcd_from_binary(quotient)),
        decimal_signed(plus, bcd_from_binary(second % by))};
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
