#include "emu/ge635/cpu/eis/decimal.h"

#include <string.h>

void ge_decimal_trim(GeDecimal *number) {
    while (number->count > 0 && number->digits[number->count - 1] == 0) {
        number->count--;
    }
}

static void add_unit(GeDecimal *number) {
    int place = 0;
    while (ge_decimal_digit(number, place) == 9) {
        number->digits[place++] = 0;
    }
    number->digits[place] = (uint8_t)(ge_decimal_digit(number, place) + 1);
    number->count += place == number->count;
}

bool ge_decimal_rescale(GeDecimal *number, int exponent, bool round) {
    int dropped = exponent - number->exponent;
    number->exponent = exponent;
    if (dropped == 0 || number->count == 0) {
        return false;
    }
    if (dropped < 0) {
        memmove(number->digits - dropped, number->digits, (size_t)number->count);
        memset(number->digits, 0, (size_t)-dropped);
        number->count -= dropped;
        return false;
    }
    bool goes_up = round && ge_decimal_digit(number, dropped - 1) >= 5;
    dropped = dropped < number->count ? dropped : number->count;
    bool inexact = false;
    for (int place = 0; place < dropped; place++) {
        inexact |= number->digits[place] != 0;
    }
    number->count -= dropped;
    memmove(number->digits, number->digits + dropped, (size_t)number->count);
    if (goes_up) {
        add_unit(number);
    }
    return inexact;
}

// As integers, `right` being shifted `places` to the left.
static int compare_digits(const GeDecimal *left, const GeDecimal *right, int places) {
    int order = left->count - (right->count > 0 ? right->count + places : 0);
    for (int place = left->count - 1; order == 0 && place >= 0; place--) {
        order = left->digits[place] - (int)ge_decimal_digit(right, place - places);
    }
    return order;
}

int ge_decimal_compare(GeDecimal *left, GeDecimal *right) {
    int exponent = left->exponent < right->exponent ? left->exponent : right->exponent;
    ge_decimal_rescale(left, exponent, false);
    ge_decimal_rescale(right, exponent, false);
    return compare_digits(left, right, 0);
}

// The result, which may be either operand, is not negative.
static void add_digits(GeDecimal *result, const GeDecimal *left, int sign, const GeDecimal *right,
                       int places) {
    int count = 1 + (left->count > right->count + places ? left->count : right->count + places);
    int carry = 0;
    for (int place = 0; place < count; place++) {
        int sum = (int)ge_decimal_digit(left, place) +
                  sign * (int)ge_decimal_digit(right, place - places) + carry;
        carry = sum < 0 ? -1 : sum > 9;
        result->digits[place] = (uint8_t)(sum - 10 * carry);
    }
    result->count = count;
    ge_decimal_trim(result);
}

void ge_decimal_add(GeDecimal *left, GeDecimal *right) {
    int sign = left->negative == right->negative ? 1 : -1;
    if (ge_decimal_compare(left, right) >= 0) {
        add_digits(left, left, sign, right, 0);
    } else {
        add_digits(left, right, sign, left, 0);
        left->negative = right->negative;
    }
}

void ge_decimal_multiply(GeDecimal *left, const GeDecimal *right) {
    uint8_t product[GE_DECIMAL_ROOM];
    int count = left->count + right->count;
    unsigned column = 0;
    for (int place = 0; place < count; place++) {
        for (int i = 0; i < right->count; i++) {
            column += right->digits[i] * ge_decimal_digit(left, place - i);
        }
        product[place] = (uint8_t)(column % 10);
        column /= 10;
    }
    memcpy(left->digits, product, (size_t)count);
    left->count = count;
    left->exponent += right->exponent;
    left->negative ^= right->negative;
    ge_decimal_trim(left);
}

// Digits of the dividend below the quotient's last place cannot change it, and are dropped first.
void ge_decimal_divide(GeDecimal *left, const GeDecimal *right, int exponent) {
    ge_decimal_rescale(left, exponent + right->exponent, false);
    uint8_t quotient[GE_DECIMAL_ROOM];
    int count = left->count < right->count ? 0 : left->count - right->count + 1;
    for (int place = count - 1; place >= 0; place--) {
        for (quotient[place] = 0; compare_digits(left, right, place) >= 0; quotient[place]++) {
            add_digits(left, left, -1, right, place);
        }
    }
    memcpy(left->digits, quotient, (size_t)count);
    left->count = count;
    left->exponent = exponent;
    left->negative ^= right->negative;
    ge_decimal_trim(left);
}
