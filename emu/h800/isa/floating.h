// Floating-point arithmetic, worked exactly on integers: section XIII of the manual. A word is a
// sign bit (one for plus), an exponent of the radix plus 64, and a fraction of ten digits.
// Nothing is rounded.
#ifndef EMU_H800_ISA_FLOATING_H
#define EMU_H800_ISA_FLOATING_H

#include "emu/h800/isa/arithmetic.h"

#define FRACTION_BITS UINT64_C(0xFFFFFFFFFF)

enum { FRACTION_DIGITS = 10, FRACTION_WIDTH = 40, EXPONENT_BIAS = 64, EXPONENTS = 128 };

typedef struct {
    bool plus;
    int exponent;  // with its bias; in a result it may be out of range
    Word fraction; // as digits
} H800Floating;

typedef struct {
    H800Floating high, low; // or a quotient and its remainder
} H800FloatingPair;

#define NORMAL_ZERO ((H800Floating){.plus = true})

static inline H800Floating floating_of_word(Word word) {
    return (H800Floating){word >> (WORD_BITS - 1), (int)(word >> FRACTION_WIDTH) % EXPONENTS,
                          word & FRACTION_BITS};
}

// An exponent out of range is taken modulo 128.
static inline Word word_of_floating(H800Floating number) {
    return (number.plus ? UINT64_C(1) << (WORD_BITS - 1) : 0) |
           (Word)((unsigned)number.exponent % EXPONENTS) << FRACTION_WIDTH | number.fraction;
}

static inline bool is_normalized(H800Floating number) {
    return number.fraction >> (FRACTION_WIDTH - 4) != 0;
}

typedef enum { ADD_NORMALIZED, ADD_UNNORMALIZED, ADD_EXTENDED } Addition;

// Only an extended sum has a low half.
H800FloatingPair h800_floating_add(H800Floating a, H800Floating b, Addition kind, Radix radix);
H800FloatingPair h800_floating_multiply(H800Floating a, H800Floating b, Radix radix);

// The divisor is normalized.
H800FloatingPair h800_floating_divide(H800Floating dividend, H800Floating divisor, Radix radix);

// Normalizes the eleven digits of a fixed-point word, taken as a fraction with this exponent.
H800FloatingPair h800_float_fixed(Word fixed, int exponent);

// By sign, then exponent, then fraction, so that it is true only of normalized numbers.
bool h800_floating_at_most(Word a, Word b);

// The two conversions of FCON. Each gives a result and a remainder.
WordPair h800_decimal_to_binary(Word fixed);
WordPair h800_binary_to_decimal(Word floating);

#endif
