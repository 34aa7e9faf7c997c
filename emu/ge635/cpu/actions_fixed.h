// Fixed-point arithmetic and comparison. Included through actions.h.
#ifndef EMU_GE635_CPU_ACTIONS_FIXED_H
#define EMU_GE635_CPU_ACTIONS_FIXED_H

#include "emu/ge635/cpu/actions_move.h"

// The adder. It subtracts by adding the one's complement and a carry, so that a carry out means no
// borrow (GE-625/635 Programming Reference Manual, appendix I). The complement of an index operand
// has ones in its lower half, which pass that carry up.
typedef struct {
    GeWord value;
    bool overflow;
} Sum;

INLINE Sum adder(GeCpu *cpu, GeWord left, GeWord right, bool carry) {
    GeWord sum = left + right + carry;
    cpu->carry = sum > GE_WORD_MASK;
    return (Sum){tested(cpu, sum & GE_WORD_MASK), (left ^ sum) & (right ^ sum) & GE_SIGN};
}

INLINE GeWord complement(GeWord word) {
    return word ^ GE_WORD_MASK;
}

// An overflow fault comes after the result has been kept.
INLINE void check_overflow(GeCpu *cpu, bool overflow) {
    if (overflow) {
        ge_overflow(cpu, IR_OVERFLOW);
    }
}

// Adds the operand, or its complement, and a carry to a register. Returns whether that overflowed.
INLINE bool accumulate(GeCpu *cpu, GeWord instruction, GeRegister r, bool minus, bool carry) {
    if (r != GE_AQ) {
        GeWord operand = word_for(cpu, instruction, r);
        Sum sum = adder(cpu, cpu->registers[r], minus ? complement(operand) : operand, carry);
        cpu->registers[r] = sum.value;
        return sum.overflow;
    }
    const GeWord *pair = ge_pair_at(cpu, instruction);
    Sum low = adder(cpu, cpu->registers[GE_Q], minus ? complement(pair[1]) : pair[1], carry);
    Sum high = adder(cpu, cpu->registers[GE_A], minus ? complement(pair[0]) : pair[0], cpu->carry);
    set_register(cpu, GE_AQ, ge_pair(high.value, low.value));
    return high.overflow;
}

INLINE void add(GeCpu *cpu, GeWord instruction, GeRegister r) {
    check_overflow(cpu, accumulate(cpu, instruction, r, false, false));
}

INLINE void add_logical(GeCpu *cpu, GeWord instruction, GeRegister r) {
    accumulate(cpu, instruction, r, false, false);
}

INLINE void add_with_carry(GeCpu *cpu, GeWord instruction, GeRegister r) {
    check_overflow(cpu, accumulate(cpu, instruction, r, false, cpu->carry));
}

INLINE void subtract(GeCpu *cpu, GeWord instruction, GeRegister r) {
    check_overflow(cpu, accumulate(cpu, instruction, r, true, true));
}

INLINE void subtract_logical(GeCpu *cpu, GeWord instruction, GeRegister r) {
    accumulate(cpu, instruction, r, true, true);
}

INLINE void subtract_with_carry(GeCpu *cpu, GeWord instruction, GeRegister r) {
    check_overflow(cpu, accumulate(cpu, instruction, r, true, cpu->carry));
}

INLINE void add_low(GeCpu *cpu, GeWord instruction) {
    GeWord operand = ge_read(cpu, instruction);
    Sum low = adder(cpu, cpu->registers[GE_Q], operand, false);
    Sum high = adder(cpu, cpu->registers[GE_A], operand & GE_SIGN ? GE_WORD_MASK : 0, cpu->carry);
    set_register(cpu, GE_AQ, ge_pair(high.value, low.value));
    check_overflow(cpu, high.overflow);
}

INLINE void keep_sum(GeCpu *cpu, GeWord *word, GeRegister r, Sum sum) {
    merge(word, sum.value, bits_of(r));
    check_overflow(cpu, sum.overflow);
}

INLINE void add_stored(GeCpu *cpu, GeWord instruction, GeRegister r) {
    GeWord *word = ge_word_at(cpu, instruction);
    keep_sum(cpu, word, r, adder(cpu, cpu->registers[r], *word & bits_of(r), false));
}

INLINE void subtract_stored(GeCpu *cpu, GeWord instruction, GeRegister r) {
    GeWord *word = ge_word_at(cpu, instruction);
    keep_sum(cpu, word, r, adder(cpu, cpu->registers[r], complement(*word & bits_of(r)), true));
}

INLINE void add_one(GeCpu *cpu, GeWord instruction) {
    GeWord *word = ge_word_at(cpu, instruction);
    keep_sum(cpu, word, GE_A, adder(cpu, *word, 1, false));
}

// Only the most negative number has no complement.
INLINE void set_negated(GeCpu *cpu, GeRegister r, GeUint128 value) {
    set_register(cpu, r, -value);
    check_overflow(cpu, value == (GeUint128)1 << (width_of(r) - 1));
}

INLINE void load_complement(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_negated(cpu, r, operand_for(cpu, instruction, r));
}

INLINE void negate(GeCpu *cpu, GeWord instruction, GeRegister r) {
    (void)instruction;
    set_negated(cpu, r, value_of(cpu, r));
}

INLINE void multiply_integer(GeCpu *cpu, GeWord instruction) {
    int64_t factor = ge_signed(ge_read(cpu, instruction));
    set_register(cpu, GE_AQ, (GeUint128)(signed_value_of(cpu, GE_Q) * factor));
}

INLINE void multiply_fraction(GeCpu *cpu, GeWord instruction) {
    int64_t factor = ge_signed(ge_read(cpu, instruction));
    GeInt128 product = signed_value_of(cpu, GE_A) * factor * 2;
    set_register(cpu, GE_AQ, (GeUint128)product);
    check_overflow(cpu, product == GE_FLOAT_ONE);
}

// No division takes place: the register is left with the dividend's magnitude, and its sign shows.
INLINE void divide_check(GeCpu *cpu, GeWord instruction, GeRegister r, bool by_zero) {
    GeInt128 dividend = signed_value_of(cpu, r);
    set_register(cpu, r, (GeUint128)ge_magnitude(dividend));
    cpu->zero = by_zero;
    cpu->negative = dividend < 0;
    ge_break_off(cpu, GE_FAULT_DIVIDE, instruction);
}

INLINE void divide_integer(GeCpu *cpu, GeWord instruction) {
    int64_t divisor = ge_signed(ge_read(cpu, instruction));
    int64_t dividend = ge_signed(cpu->registers[GE_Q]);
    if (divisor == 0 || (divisor == -1 && cpu->registers[GE_Q] == GE_SIGN)) {
        divide_check(cpu, instruction, GE_Q, divisor == 0);
    }
    cpu->registers[GE_A] = (GeWord)(dividend % divisor) & GE_WORD_MASK;
    set_register(cpu, GE_Q, (GeWord)(dividend / divisor));
}

INLINE void divide_fraction(GeCpu *cpu, GeWord instruction) {
    int64_t divisor = ge_signed(ge_read(cpu, instruction));
    GeInt128 dividend = signed_value_of(cpu, GE_AQ) >> 1;
    if (divisor == 0 || ge_magnitude(dividend) >= ge_magnitude(divisor) * GE_SIGN) {
        divide_check(cpu, instruction, GE_AQ, divisor == 0);
    }
    cpu->registers[GE_Q] = ge_low((GeUint128)(dividend % divisor));
    set_register(cpu, GE_A, (GeUint128)(dividend / divisor));
}

// One digit of the magnitude of A (the manual's example "Binary to BCD").
INLINE void binary_to_bcd(GeCpu *cpu, GeWord instruction) {
    GeWord divisor = ge_read(cpu, instruction);
    if (divisor == 0) {
        divide_check(cpu, instruction, GE_A, true);
    }
    GeInt128 number = signed_value_of(cpu, GE_A);
    GeWord dividend = (GeWord)ge_magnitude(number) << 3;
    cpu->registers[GE_Q] = (cpu->registers[GE_Q] << 6 | (dividend / divisor & 017)) & GE_WORD_MASK;
    set_register(cpu, GE_A, dividend % divisor);
    cpu->negative = number < 0;
}

INLINE void compare_words(GeCpu *cpu, GeWord left, GeWord right) {
    cpu->zero = left == right;
    cpu->negative = (left ^ GE_SIGN) < (right ^ GE_SIGN);
    cpu->carry = left >= right;
}

INLINE void compare(GeCpu *cpu, GeWord instruction, GeRegister r) {
    GeWord operand = word_for(cpu, instruction, r);
    compare_words(cpu, cpu->registers[r], operand);
}

INLINE void compare_pair(GeCpu *cpu, GeWord instruction) {
    const GeWord *pair = ge_pair_at(cpu, instruction);
    cpu->zero = value_of(cpu, GE_AQ) == ge_pair(pair[0], pair[1]);
    cpu->negative = signed_value_of(cpu, GE_AQ) < ge_signed_pair(pair[0], pair[1]);
    cpu->carry = value_of(cpu, GE_AQ) >= ge_pair(pair[0], pair[1]);
}

INLINE void compare_with_limits(GeCpu *cpu, GeWord instruction) {
    GeWord operand = ge_read(cpu, instruction);
    int64_t value = ge_signed(operand);
    int64_t a = ge_signed(cpu->registers[GE_A]);
    int64_t q = ge_signed(cpu->registers[GE_Q]);
    compare_words(cpu, cpu->registers[GE_Q], operand);
    cpu->zero = (a <= value && value <= q) || (q <= value && value <= a);
}

INLINE void set_order(GeCpu *cpu, GeInt128 left, GeInt128 right) {
    cpu->zero = left == right;
    cpu->negative = left < right;
}

INLINE void compare_magnitude(GeCpu *cpu, GeWord instruction) {
    GeInt128 operand = ge_signed(ge_read(cpu, instruction));
    set_order(cpu, ge_magnitude(signed_value_of(cpu, GE_A)), ge_magnitude(operand));
}

#endif
