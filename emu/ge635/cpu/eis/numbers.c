// The decimal instructions. A number has digits of four or nine bits, perhaps a sign before or
// after them, and either a scale in its descriptor or an exponent of eight bits at its end.
#include "emu/ge635/cpu/eis/numbers.h"

#include "emu/ge635/cpu/eis.h"
#include "emu/ge635/isa/floating.h"

enum {
    MINUS = 015,
    PLUS = 014,
    OTHER_PLUS = 013,
    DIGIT_ZONE = 060, // with these, digits and signs of nine bits are ASCII
    SIGN_ZONE = 040,
    MOST_QUOTIENT_DIGITS = 63,
    MOST_BINARY_BYTES = 8,
};

static int digits_in(const GeEis *eis, const GeNumeric *operand) {
    int exponent_length = operand->sign != SIGN_FLOATING ? 0 : operand->string.bits == 4 ? 2 : 1;
    int digits = (int)operand->string.length - (operand->sign != SIGN_NONE) - exponent_length;
    if (digits < 1) {
        ge_illegal_procedure(eis);
    }
    return digits;
}

static uint32_t first_digit(const GeNumeric *operand) {
    return operand->sign == SIGN_FLOATING || operand->sign == SIGN_LEADING;
}

static uint32_t sign_place(const GeNumeric *operand) {
    return operand->sign == SIGN_TRAILING ? operand->string.length - 1 : 0;
}

static int exponent_of(const GeNumeric *operand) {
    const GeString *string = &operand->string;
    if (operand->sign != SIGN_FLOATING) {
        return operand->scale;
    }
    unsigned high = string->bits == 4 ? ge_get(string, string->length - 2) << 4 : 0;
    return ge_signed_bits(high | ge_get(string, string->length - 1), 8);
}

int ge_read_number(const GeEis *eis, const GeNumeric *operand, GeDecimal *number) {
    const GeString *string = &operand->string;
    int digits = digits_in(eis, operand);
    unsigned sign = operand->sign == SIGN_NONE ? PLUS : ge_get(string, sign_place(operand)) & 017;
    bool legal = sign > 9;
    for (int i = 0; i < digits; i++) {
        unsigned digit = ge_get(string, first_digit(operand) + (uint32_t)i) & 017;
        number->digits[digits - 1 - i] = (uint8_t)digit;
        legal &= digit <= 9;
    }
    if (!legal) {
        ge_illegal_procedure(eis);
    }
    number->negative = sign == MINUS;
    number->exponent = exponent_of(operand);
    number->count = digits;
    ge_decimal_trim(number);
    return digits;
}

static GeNumeric read_operand(const GeEis *eis, unsigned operand, GeDecimal *number) {
    GeNumeric numeric = ge_numeric_operand(eis, operand);
    ge_read_number(eis, &numeric, number);
    return numeric;
}

// Drops no more digits than it must, and uses spare ones to bring a great exponent into range.
static bool fit_floating(GeDecimal *number, int digits, bool round) {
    bool inexact = false;
    while (number->count > digits) { // rounding may carry into one more
        inexact |= ge_decimal_rescale(number, number->exponent + number->count - digits, round);
    }
    if (number->count == 0 || (number->exponent > GE_GREATEST_EXPONENT &&
                               number->exponent - GE_GREATEST_EXPONENT <= digits - number->count)) {
        ge_decimal_rescale(number, GE_GREATEST_EXPONENT, false);
    }
    return inexact;
}

static void put_number(const GeEis *eis, const GeNumeric *operand, const GeDecimal *number) {
    const GeString *string = &operand->string;
    int digits = digits_in(eis, operand);
    for (int i = 0; i < digits; i++) {
        ge_put(string, first_digit(operand) + (uint32_t)i,
               DIGIT_ZONE | ge_decimal_digit(number, digits - 1 - i));
    }
    if (operand->sign != SIGN_NONE) {
        bool other = string->bits == 9 || (eis->instruction & EIS_OTHER_PLUS);
        ge_put(string, sign_place(operand),
               SIGN_ZONE | (number->negative ? MINUS
                            : other          ? OTHER_PLUS
                                             : PLUS));
    }
    if (operand->sign == SIGN_FLOATING) {
        unsigned exponent = (unsigned)number->exponent & 0377;
        ge_put(string, string->length - 1, exponent);
        if (string->bits == 4) {
            ge_put(string, string->length - 2, exponent >> 4);
        }
    }
}

// What does not fit on the left is lost, and the fault comes after the rest has been stored.
static void write_number(const GeEis *eis, const GeNumeric *operand, GeDecimal *number,
                         bool notes_truncation) {
    GeCpu *cpu = eis->cpu;
    int digits = digits_in(eis, operand);
    bool round = eis->instruction & EIS_ROUND;
    bool floating = operand->sign == SIGN_FLOATING;
    bool inexact = floating ? fit_floating(number, digits, round)
                            : ge_decimal_rescale(number, operand->scale, round);
    bool overflow = number->count > digits;
    number->negative &= number->count > 0 && operand->sign != SIGN_NONE;
    number->count = overflow ? digits : number->count;
    ge_decimal_trim(number);
    put_number(eis, operand, number);
    cpu->zero = number->count == 0;
    cpu->negative = number->negative;
    if (overflow) {
        ge_overflow(cpu, IR_OVERFLOW);
    } else if (number->exponent > GE_GREATEST_EXPONENT || number->exponent < GE_LEAST_EXPONENT) {
        ge_overflow(cpu, number->exponent > 0 ? IR_EXPONENT_OVERFLOW : IR_EXPONENT_UNDERFLOW);
    }
    if (notes_truncation) {
        ge_note_truncation(eis, inexact && !round);
    }
}

void ge_move_number(GeCpu *cpu, GeWord instruction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeDecimal number;
    read_operand(&eis, 0, &number);
    GeNumeric target = ge_numeric_operand(&eis, 1);
    write_number(&eis, &target, &number, true);
}

// The indicators are as if the second were a register, and the first compared with it.
void ge_compare_numbers(GeCpu *cpu, GeWord instruction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeDecimal first;
    GeDecimal second;
    read_operand(&eis, 0, &first);
    read_operand(&eis, 1, &second);
    cpu->carry = ge_decimal_compare(&second, &first) >= 0;
    first.negative = !first.negative;
    ge_decimal_add(&second, &first);
    cpu->zero = second.count == 0;
    cpu->negative = second.negative && !cpu->zero;
}

static void divide(const GeEis *eis, GeDecimal *dividend, const GeDecimal *divisor,
                   const GeNumeric *target) {
    int above_first_digit =
        dividend->count + dividend->exponent - divisor->count - divisor->exponent + 1;
    int exponent =
        target->sign == SIGN_FLOATING ? above_first_digit - digits_in(eis, target) : target->scale;
    exponent -= (eis->instruction & EIS_ROUND) != 0;
    if (divisor->count == 0 ||
        (dividend->count > 0 && above_first_digit - exponent > MOST_QUOTIENT_DIGITS)) {
        ge_break_off(eis->cpu, GE_FAULT_DIVIDE, eis->instruction);
    }
    ge_decimal_divide(dividend, divisor, exponent);
    if (eis->instruction & EIS_ROUND) {
        ge_decimal_rescale(dividend, exponent + 1, true);
    }
}

// The first operand is taken from the second, or divides it.
void ge_decimal_arithmetic(GeCpu *cpu, GeWord instruction, char operation) {
    bool has_third = GE_INSTRUCTIONS[ge_opcode(instruction)].use == USE_DECIMAL_3;
    GeEis eis = ge_eis_begin(cpu, instruction, has_third ? 3 : 2);
    GeDecimal first;
    GeDecimal result;
    read_operand(&eis, 0, &first);
    GeNumeric target = read_operand(&eis, 1, &result);
    if (has_third) {
        target = ge_numeric_operand(&eis, 2);
    }
    if (operation == '/') {
        divide(&eis, &result, &first, &target);
    } else if (operation == '*') {
        ge_decimal_multiply(&result, &first);
    } else {
        first.negative ^= operation == '-';
        ge_decimal_add(&result, &first);
    }
    write_number(&eis, &target, &result, operation != '/');
}

static GeString binary_operand(const GeEis *eis, unsigned operand) {
    GeString bytes = ge_alphanumeric_operand(eis, operand, 9);
    bytes.length %= 64;
    if (bytes.length == 0 || bytes.length > MOST_BINARY_BYTES) {
        ge_illegal_procedure(eis);
    }
    return bytes;
}

static GeNumeric integer_operand(const GeEis *eis, unsigned operand) {
    GeNumeric numeric = ge_numeric_operand(eis, operand);
    if (numeric.sign == SIGN_FLOATING || numeric.scale != 0) {
        ge_illegal_procedure(eis);
    }
    return numeric;
}

void ge_binary_to_decimal(GeCpu *cpu, GeWord instruction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeString bytes = binary_operand(&eis, 0);
    GeNumeric target = integer_operand(&eis, 1);
    GeInt128 value = ge_signed_bits(ge_get(&bytes, 0), 9);
    for (uint32_t i = 1; i < bytes.length; i++) {
        value = value * 01000 + ge_get(&bytes, i);
    }
    GeDecimal number = {.negative = value < 0};
    for (GeUint128 rest = (GeUint128)ge_magnitude(value); rest > 0; rest /= 10) {
        number.digits[number.count++] = (uint8_t)(rest % 10);
    }
    write_number(&eis, &target, &number, false);
}

void ge_decimal_to_binary(GeCpu *cpu, GeWord instruction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeNumeric source = integer_operand(&eis, 0);
    GeString bytes = binary_operand(&eis, 1);
    GeDecimal number;
    ge_read_number(&eis, &source, &number);
    GeUint128 limit = ((GeUint128)1 << (9 * bytes.length - 1)) + number.negative;
    GeUint128 value = 0;
    bool overflow = false;
    for (int place = number.count - 1; place >= 0; place--) {
        value = 10 * value + number.digits[place];
        overflow |= value >= limit;
    }
    value = number.negative ? -value : value;
    cpu->zero = true;
    cpu->negative = number.negative;
    for (uint32_t i = bytes.length; i-- > 0; value >>= 9) {
        ge_put(&bytes, i, (unsigned)(value & 0777));
        cpu->zero &= (value & 0777) == 0;
    }
    if (overflow) {
        ge_overflow(cpu, IR_OVERFLOW);
    }
}
