// Exact arithmetic on decimal numbers, a digit at a time, for the EIS instructions.
#ifndef EMU_GE635_CPU_EIS_DECIMAL_H
#define EMU_GE635_CPU_EIS_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

// The widest is a product of 126 digits and exponent 254, rescaled to the exponent -32.
enum { GE_DECIMAL_ROOM = 448 };

// The digits, as an integer, times ten to the exponent.
typedef struct {
    bool negative;
    int exponent;
    int count;                       // without leading zeros, so 0 for zero
    uint8_t digits[GE_DECIMAL_ROOM]; // from the units
} GeDecimal;

static inline unsigned ge_decimal_digit(const GeDecimal *number, int place) {
    return place >= 0 && place < number->count ? number->digits[place] : 0;
}

// Takes leading zeros out of the count.
void ge_decimal_trim(GeDecimal *number);

// Gives the number that exponent; to `round` takes a half away from zero. Returns whether digits
// other than zero were dropped.
bool ge_decimal_rescale(GeDecimal *number, int exponent, bool round);

// Of the magnitudes: negative, zero or positive. Both are left with the lesser exponent.
int ge_decimal_compare(GeDecimal *left, GeDecimal *right);

// Each leaves its result in `left`, and may rescale `right`.
void ge_decimal_add(GeDecimal *left, GeDecimal *right);
void ge_decimal_multiply(GeDecimal *left, const GeDecimal *right);

// The quotient is cut off at `exponent`, which the caller has chosen to leave it at most 64 digits.
void ge_decimal_divide(GeDecimal *left, const GeDecimal *right, int exponent);

#endif
