// Decimal constants, and their exact conversion to binary. Each language has its own syntax, range
// and rounding.
#ifndef EMU_ASM_DECIMAL_CONSTANT_H
#define EMU_ASM_DECIMAL_CONSTANT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DECIMAL_MAX_DIGITS = 128 }; // significant ones; more than a card holds

// The digits, as an integer, times ten to the power. Zeroed, it is zero.
typedef struct {
    uint8_t digits[DECIMAL_MAX_DIGITS]; // the first is not 0
    unsigned count;
    int power;
} DecimalConstant;

void decimal_add_digit(DecimalConstant *number, unsigned digit, bool after_point);

// Takes digits with at most one point. Returns how many digits, counting leading zeros.
size_t decimal_scan(const char **text, DecimalConstant *number, bool *has_point);

__extension__ typedef unsigned __int128 Uint128;

// A fraction from 1/2 to 1, cut off after 128 bits, times two to the exponent. Zero is all zero.
typedef struct {
    Uint128 fraction;
    int exponent;
} BinaryConstant;

// Time and memory grow with the power, so the caller bounds that first.
BinaryConstant decimal_to_binary(const DecimalConstant *number);

// The whole part of the number times two to the `shift`; all ones if that passes 128 bits.
Uint128 binary_scaled(BinaryConstant number, int shift);

#endif
