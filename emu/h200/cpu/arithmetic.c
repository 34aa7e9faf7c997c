// Decimal and binary arithmetic, logic and comparison. Fields are passed from right to left.
#include <string.h>

#include "emu/h200/cpu/cpu.h"
#include "emu/h200/isa/actions.h"

// A pass over two fields that B's word mark ends. Past its own word mark A reads as zeros.
typedef struct {
    int32_t a_length, b_length; // so far
    uint8_t a, b;
    bool a_ended, b_ended;
} Pass;

static inline bool advance(H200 *cpu, Pass *pass) {
    if (pass->b_ended) {
        return false;
    }
    pass->a = pass->a_ended ? 0 : h200_fetch(cpu, cpu->aar, -pass->a_length++);
    pass->b = h200_fetch(cpu, cpu->bar, -pass->b_length++);
    pass->a_ended |= (pass->a & WORD_MARK) != 0;
    pass->b_ended = pass->b & WORD_MARK;
    return true;
}

static inline void put_result(H200 *cpu, const Pass *pass, unsigned data) {
    h200_store(cpu, cpu->bar, 1 - pass->b_length, data, DATA_BITS);
}

static void finish_pass(H200 *cpu, const Pass *pass, H200Pass kind, int32_t passes_over_b) {
    h200_finish(cpu, -pass->a_length, -pass->b_length);
    cpu->passed[kind] += (uint32_t)(pass->a_length + passes_over_b * pass->b_length);
}

// Numeric bits of 14 to 17 count as zero, so that blanks add as zeros.
static int digit_of(uint8_t position) {
    int numeric = position & NUMERIC_BITS;
    return numeric >= 014 ? 0 : numeric;
}

static void recomplement(H200 *cpu, int32_t length) {
    bool borrow = false;
    for (int32_t i = 0; i < length; i++) {
        int digit = -digit_of(h200_fetch(cpu, cpu->bar, -i)) - borrow;
        borrow = digit < 0;
        h200_store(cpu, cpu->bar, -i, (unsigned)(digit + 10 * borrow) & NUMERIC_BITS, DATA_BITS);
    }
}

void h200_decimal_add(H200 *cpu, const H200Instruction *instruction) {
    bool a_minus = h200_is_minus(h200_fetch(cpu, cpu->aar, 0)) != (instruction->code == OP_S);
    uint8_t sign = h200_fetch(cpu, cpu->bar, 0) & ZONE_BITS;
    bool unlike = a_minus != h200_is_minus(sign);
    bool carry = false; // or borrow
    bool zero = true;
    Pass pass = {0};
    while (advance(cpu, &pass)) {
        int addend = digit_of(pass.a) + carry;
        int digit = digit_of(pass.b) + (unlike ? -addend : addend);
        carry = unlike ? digit < 0 : digit > 9;
        digit += carry ? (unlike ? 10 : -10) : 0;
        zero &= digit == 0;
        put_result(cpu, &pass, (unsigned)digit & NUMERIC_BITS);
    }
    bool reversed = unlike && (carry || zero);
    if (reversed) {
        recomplement(cpu, pass.b_length);
    }
    if (unlike) {
        sign = h200_sign_zone(reversed == a_minus);
    }
    h200_store(cpu, cpu->bar, 0, sign, ZONE_BITS);
    h200_indicate(cpu, ZERO_BALANCE, (zero ? ZERO_BALANCE : 0) | (carry && !unlike ? OVERFLOW : 0));
    finish_pass(cpu, &pass, PASS_ADD, reversed ? 4 : 2);
}

void h200_zero_and_add(H200 *cpu, const H200Instruction *instruction) {
    bool minus = h200_is_minus(h200_fetch(cpu, cpu->aar, 0)) != (instruction->code == OP_ZS);
    Pass pass = {0};
    for (unsigned sign = h200_sign_zone(minus); advance(cpu, &pass); sign = 0) {
        put_result(cpu, &pass, (pass.a & NUMERIC_BITS) | sign);
    }
    finish_pass(cpu, &pass, PASS_PLAIN, 1);
}

void h200_binary_add(H200 *cpu, const H200Instruction *instruction) {
    bool subtract = instruction->code == OP_BS;
    unsigned sum = subtract ? 0100 : 0;
    Pass pass = {0};
    while (advance(cpu, &pass)) {
        sum = (sum >> 6) + ((subtract ? ~pass.a : pass.a) & DATA_BITS) + (pass.b & DATA_BITS);
        put_result(cpu, &pass, sum);
    }
    finish_pass(cpu, &pass, PASS_ADD, 2);
}

void h200_logic(H200 *cpu, const H200Instruction *instruction) {
    Pass pass = {0};
    while (!pass.a_ended && advance(cpu, &pass)) {
        put_result(cpu, &pass, instruction->code == OP_HA ? pass.a ^ pass.b : pass.a & pass.b);
    }
    finish_pass(cpu, &pass, PASS_PLAIN, 2);
}

void h200_substitute(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    h200_store(cpu, cpu->bar, 0, h200_fetch(cpu, cpu->aar, 0), cpu->variant);
    h200_finish(cpu, -1, -1);
}

static Pass compare_fields(H200 *cpu, bool a_ends_it) {
    unsigned result = EQUAL;
    Pass pass = {0};
    while (!(a_ends_it && pass.a_ended) && advance(cpu, &pass)) {
        int difference = (pass.b & DATA_BITS) - (pass.a & DATA_BITS);
        result = difference < 0 ? LOW : difference > 0 ? HIGH : result;
    }
    h200_indicate(cpu, COMPARISON, result);
    return pass;
}

void h200_compare(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    Pass pass = compare_fields(cpu, false);
    finish_pass(cpu, &pass, PASS_COMPARE, 1);
}

static int32_t field_length(H200 *cpu, uint32_t rightmost) {
    int32_t length = 1;
    while (!(h200_fetch(cpu, rightmost, 1 - length) & WORD_MARK)) {
        length++;
    }
    return length;
}

void h200_look_up(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    const uint32_t table = cpu->bar;
    for (int32_t passed = 0;;) {
        Pass pass = compare_fields(cpu, true);
        if (!pass.a_ended) {
            h200_indicate(cpu, COMPARISON, HIGH); // a short entry ends the table
        }
        if (!pass.a_ended || (cpu->indicators & cpu->variant & COMPARISON)) {
            finish_pass(cpu, &pass, PASS_COMPARE, 1);
            return;
        }
        int32_t entry = field_length(cpu, cpu->bar);
        passed += entry;
        (void)h200_fetch(cpu, table, -passed); // faults if the table has no end
        h200_finish(cpu, 0, -entry);
        cpu->passed[PASS_COMPARE] += (uint32_t)(pass.a_length + entry);
    }
}

// Multiplication and division work on copies: a digit a byte, the units first.

typedef struct {
    int32_t length;
    bool minus;
    uint8_t digits[H200_MAX_FACTOR_DIGITS + 1];
} Decimal;

static void fetch_decimal(H200 *cpu, uint32_t start, int32_t units, int32_t length,
                          Decimal *number) {
    if (length > H200_MAX_FACTOR_DIGITS) {
        h200_stop(cpu, H200_FAULT, "a field of %d digits is too long to multiply or divide (%d)",
                  length, H200_MAX_FACTOR_DIGITS);
    }
    number->length = length;
    number->minus = h200_is_minus(h200_fetch(cpu, start, units));
    for (int32_t i = 0; i < length; i++) {
        number->digits[i] = (uint8_t)(digit_of(h200_fetch(cpu, start, units - i)) % 10);
    }
}

static bool is_zero(const Decimal *number) {
    for (int32_t i = 0; i < number->length; i++) {
        if (number->digits[i]) {
            return false;
        }
    }
    return true;
}

static void store_decimal(H200 *cpu, int32_t units, const Decimal *number) {
    unsigned sign = h200_sign_zone(number->minus);
    const uint32_t field = cpu->bar;
    for (int32_t i = 0, length = number->length; i < length; i++, sign = 0) {
        h200_store(cpu, field, units - i, number->digits[i] | sign, DATA_BITS);
    }
}

// The multiplier stands at the left of B, with room for the multiplicand and one more to its right.
void h200_multiply(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    Decimal a;
    Decimal multiplier;
    fetch_decimal(cpu, cpu->aar, 0, field_length(cpu, cpu->aar), &a);
    int32_t b_length = field_length(cpu, cpu->bar);
    int32_t room = a.length + 1;
    if (b_length <= room) {
        h200_stop(cpu, H200_FAULT,
                  "a B field of %d positions leaves no multiplier beside %d digits", b_length,
                  a.length);
    }
    fetch_decimal(cpu, cpu->bar, -room, b_length - room, &multiplier);
    unsigned sign = h200_sign_zone(a.minus != multiplier.minus);
    uint32_t column = 0;
    for (int32_t place = 0; place < b_length; place++, sign = 0) {
        int32_t first = place < a.length ? 0 : place - a.length + 1;
        for (int32_t i = first; i <= place && i < multiplier.length; i++) {
            column += (uint32_t)multiplier.digits[i] * a.digits[place - i];
        }
        h200_store(cpu, cpu->bar, -place, column % 10 | sign, DATA_BITS);
        column /= 10;
    }
    h200_indicate(cpu, ZERO_BALANCE, is_zero(&a) || is_zero(&multiplier) ? ZERO_BALANCE : 0);
    h200_finish(cpu, -a.length, -b_length);
    const H200FieldTiming *timing = cpu->model->fields;
    cpu->tenths += (uint64_t)multiplier.length *
                   (timing->multiplier_digit + timing->multiplied_pair * (unsigned)a.length);
}

// Subtracts the divisor from a remainder that is one digit longer, if it goes.
static bool take_away(Decimal *remainder, const Decimal *divisor) {
    int32_t top = divisor->length;
    if (remainder->digits[top] == 0) {
        while (--top > 0 && remainder->digits[top] == divisor->digits[top]) {
        }
        if (remainder->digits[top] < divisor->digits[top]) {
            return false;
        }
    }
    bool borrow = false;
    for (int32_t i = 0; i < divisor->length; i++) {
        int digit = remainder->digits[i] - divisor->digits[i] - borrow;
        borrow = digit < 0;
        remainder->digits[i] = (uint8_t)(digit + 10 * borrow);
    }
    remainder->digits[divisor->length] -= borrow;
    return true;
}

// Leaves the quotient in place of the dividend.
static void long_division(Decimal *dividend, const Decimal *divisor, Decimal *remainder) {
    memset(remainder->digits, 0, (size_t)remainder->length);
    for (int32_t i = dividend->length; i-- > 0;) {
        memmove(remainder->digits + 1, remainder->digits, (size_t)divisor->length);
        remainder->digits[0] = dividend->digits[i];
        for (dividend->digits[i] = 0; take_away(remainder, divisor);) {
            dividend->digits[i]++;
        }
    }
}

enum { SHORT_DIVISOR_DIGITS = 18 }; // ten times such a divisor fits 64 bits

static void short_division(Decimal *dividend, const Decimal *divisor, Decimal *remainder) {
    uint64_t by = 0;
    uint64_t left = 0;
    for (int32_t i = divisor->length; i-- > 0;) {
        by = 10 * by + divisor->digits[i];
    }
    for (int32_t i = dividend->length; by > 0 && i-- > 0;) {
        left = 10 * left + dividend->digits[i];
        dividend->digits[i] = (uint8_t)(left / by);
        left %= by;
    }
    for (int32_t i = 0; i < remainder->length; i++, left /= 10) {
        remainder->digits[i] = (uint8_t)(left % 10);
    }
}

// B addresses the leftmost digit of the dividend, which ends at the first position with a zone.
void h200_divide(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    Decimal divisor;
    Decimal number;
    Decimal remainder;
    fetch_decimal(cpu, cpu->aar, 0, field_length(cpu, cpu->aar), &divisor);
    if (is_zero(&divisor)) {
        cpu->indicators |= OVERFLOW;
        h200_finish(cpu, -divisor.length, 0);
        cpu->passed[PASS_PLAIN] += (uint32_t)divisor.length;
        return;
    }
    int32_t units = 0;
    while (!(h200_fetch(cpu, cpu->bar, units) & ZONE_BITS)) {
        units++;
    }
    fetch_decimal(cpu, cpu->bar, units, units + 1, &number);
    remainder.length = divisor.length + 1;
    remainder.minus = number.minus;
    number.minus ^= divisor.minus;
    (divisor.length <= SHORT_DIVISOR_DIGITS ? short_division : long_division)(&number, &divisor,
                                                                              &remainder);
    store_decimal(cpu, units - remainder.length, &number);
    store_decimal(cpu, units, &remainder);
    h200_indicate(cpu, ZERO_BALANCE, is_zero(&number) ? ZERO_BALANCE : 0);
    int32_t places = number.length > divisor.length ? number.length - divisor.length : 0;
    h200_finish(cpu, -divisor.length, units - remainder.length - 1);
    const H200FieldTiming *timing = cpu->model->fields;
    cpu->tenths += (uint64_t)divisor.length *
                   (timing->divisor_digit + timing->divided_pair * (unsigned)places);
}
