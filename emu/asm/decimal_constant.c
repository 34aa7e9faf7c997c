#include "emu/asm/decimal_constant.h"

#include <ctype.h>

#include "formats/base/memory.h"

enum { LIMB_BITS = 32, FRACTION_BITS = 128, DIGITS_IN_A_LIMB = 9 };

void decimal_add_digit(DecimalConstant *number, unsigned digit, bool after_point) {
    if (number->count == DECIMAL_MAX_DIGITS) {
        number->power++;
    } else if (number->count > 0 || digit != 0) {
        number->digits[number->count++] = (uint8_t)digit;
    }
    number->power -= after_point;
}

size_t decimal_scan(const char **text, DecimalConstant *number, bool *has_point) {
    *number = (DecimalConstant){0};
    *has_point = false;
    size_t digits = 0;
    for (; isdigit((unsigned char)**text) || (**text == '.' && !*has_point); ++*text) {
        if (**text == '.') {
            *has_point = true;
        } else {
            decimal_add_digit(number, (unsigned)(**text - '0'), *has_point);
            digits++;
        }
    }
    return digits;
}

// Limbs are the digits of a long binary number, the least first.
static void times_ten_plus(uint32_t *limbs, size_t count, uint64_t carry) {
    for (size_t i = 0; i < count; i++) {
        carry += (uint64_t)limbs[i] * 10;
        limbs[i] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
}

static void divide_by_ten(uint32_t *limbs, size_t count) {
    uint64_t rest = 0;
    for (size_t i = count; i-- > 0;) {
        rest = rest << LIMB_BITS | limbs[i];
        limbs[i] = (uint32_t)(rest / 10);
        rest %= 10;
    }
}

BinaryConstant decimal_to_binary(const DecimalConstant *number) {
    BinaryConstant result = {0};
    if (number->count == 0) {
        return result;
    }
    size_t tens = number->power > 0 ? (size_t)number->power : 0;
    size_t tenths = number->power < 0 ? (size_t)-number->power : 0;
    // Enough limbs lie below the point to leave a whole fraction after the last division.
    size_t below = tenths / DIGITS_IN_A_LIMB + 1 + FRACTION_BITS / LIMB_BITS;
    size_t above = (number->count + tens) / DIGITS_IN_A_LIMB + 1;
    uint32_t *limbs = allocate(below + above, sizeof *limbs);
    for (size_t i = 0; i < number->count + tens; i++) {
        times_ten_plus(limbs + below, above, i < number->count ? number->digits[i] : 0);
    }
    for (size_t i = 0; i < tenths; i++) {
        divide_by_ten(limbs, below + above);
    }
    size_t top = below + above - 1;
    while (limbs[top] == 0) {
        top--;
    }
    int length = (int)(top + 1) * LIMB_BITS - __builtin_clz(limbs[top]);
    for (int bit = length - 1; bit >= length - FRACTION_BITS; bit--) {
        result.fraction = result.fraction << 1 | (limbs[bit / LIMB_BITS] >> bit % LIMB_BITS & 1);
    }
    result.exponent = length - (int)below * LIMB_BITS;
    free(limbs);
    return result;
}

Uint128 binary_scaled(BinaryConstant number, int shift) {
    int length = number.exponent + shift;
    if (number.fraction == 0 || length <= 0) {
        return 0;
    }
    return length > FRACTION_BITS ? ~(Uint128)0 : number.fraction >> (FRACTION_BITS - length);
}
