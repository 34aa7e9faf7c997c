// Floating-point instructions. Included through actions.h.
#ifndef EMU_GE635_CPU_ACTIONS_FLOATING_H
#define EMU_GE635_CPU_ACTIONS_FLOATING_H

#include "emu/ge635/cpu/actions_fixed.h"

// The variants of an instruction, as a set.
enum {
    FLOAT_SINGLE = 0,
    FLOAT_DOUBLE = 1,
    FLOAT_UNNORMALIZED = 2,
    FLOAT_INVERTED = 4,
    FLOAT_MAGNITUDE = 8,
};

INLINE GeFloat float_operand(GeCpu *cpu, GeWord instruction, unsigned variant) {
    if (variant & FLOAT_DOUBLE) {
        const GeWord *pair = ge_pair_at(cpu, instruction);
        return ge_float_unpack(pair[0], pair[1]);
    }
    return ge_float_unpack(ge_read(cpu, instruction), 0);
}

INLINE GeFloat float_register(const GeCpu *cpu) {
    return (GeFloat){signed_value_of(cpu, GE_AQ), cpu->exponent};
}

// An exponent out of range wraps round.
INLINE void set_exponent(GeCpu *cpu, int exponent) {
    cpu->exponent = ge_exponent_of(ge_exponent_bits(exponent));
    if (cpu->exponent != exponent) {
        ge_overflow(cpu, exponent > 0 ? IR_EXPONENT_OVERFLOW : IR_EXPONENT_UNDERFLOW);
    }
}

INLINE void set_floating(GeCpu *cpu, GeFloat floating, unsigned variant) {
    if (!(variant & FLOAT_UNNORMALIZED)) {
        floating = ge_float_normalize(floating);
    }
    set_register(cpu, GE_AQ, (GeUint128)floating.mantissa);
    set_exponent(cpu, floating.exponent);
}

INLINE void float_load(GeCpu *cpu, GeWord instruction, unsigned variant) {
    set_floating(cpu, float_operand(cpu, instruction, variant), FLOAT_UNNORMALIZED);
}

INLINE void store_floating(GeCpu *cpu, GeWord instruction, GeFloat floating, unsigned variant) {
    GeUint128 packed = ge_float_pack(floating);
    if (variant & FLOAT_DOUBLE) {
        GeWord *pair = ge_pair_at(cpu, instruction);
        pair[0] = ge_high(packed);
        pair[1] = ge_low(packed);
    } else {
        *ge_word_at(cpu, instruction) = ge_high(packed);
    }
}

INLINE void float_store(GeCpu *cpu, GeWord instruction, unsigned variant) {
    store_floating(cpu, instruction, float_register(cpu), variant);
}

INLINE void float_add(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeFloat operand = float_operand(cpu, instruction, variant);
    set_floating(cpu, ge_float_add(float_register(cpu), operand, &cpu->carry), variant);
}

INLINE void float_subtract(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeFloat operand = ge_float_negate(float_operand(cpu, instruction, variant));
    GeFloat difference = ge_float_add(float_register(cpu), operand, &cpu->carry);
    cpu->carry |= operand.mantissa == 0; // taking nothing away borrows nothing
    set_floating(cpu, difference, variant);
}

INLINE void float_multiply(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeFloat operand = float_operand(cpu, instruction, variant);
    set_floating(cpu, ge_float_multiply(float_register(cpu), operand), variant);
}

INLINE void float_divide(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeFloat operand = float_operand(cpu, instruction, variant);
    GeFloat dividend = variant & FLOAT_INVERTED ? operand : float_register(cpu);
    GeFloat divisor = variant & FLOAT_INVERTED ? float_register(cpu) : operand;
    if (divisor.mantissa == 0) {
        if (variant & FLOAT_INVERTED) { // no register changes
            cpu->zero = true;
            cpu->negative = dividend.mantissa < 0;
            ge_break_off(cpu, GE_FAULT_DIVIDE, instruction);
        }
        divide_check(cpu, instruction, GE_AQ, true);
    }
    unsigned bits = variant & FLOAT_DOUBLE ? 64 : GE_WORD_BITS;
    set_floating(cpu, ge_float_divide(dividend, divisor, bits), FLOAT_UNNORMALIZED);
}

INLINE void float_negate(GeCpu *cpu, GeWord instruction) {
    (void)instruction;
    set_floating(cpu, ge_float_negate(float_register(cpu)), 0);
}

// After a fixed-point overflow the sign bit is really a digit, and the true sign its opposite.
INLINE void float_normalize(GeCpu *cpu, GeWord instruction) {
    (void)instruction;
    GeFloat floating = float_register(cpu);
    if (cpu->other_indicators & IR_OVERFLOW) {
        cpu->other_indicators &= ~(uint32_t)IR_OVERFLOW;
        floating.mantissa =
            (floating.mantissa >> 1) + (floating.mantissa < 0 ? GE_FLOAT_ONE : -GE_FLOAT_ONE);
        floating.exponent++;
    }
    set_floating(cpu, floating, 0);
}

// The register takes part with only the bits that a store would keep.
INLINE void float_compare(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeFloat right = float_operand(cpu, instruction, variant);
    GeUint128 packed = ge_float_pack(float_register(cpu));
    GeFloat left = ge_float_unpack(ge_high(packed), variant & FLOAT_DOUBLE ? ge_low(packed) : 0);
    ge_float_align(&left, &right);
    if (variant & FLOAT_MAGNITUDE) {
        set_order(cpu, ge_magnitude(left.mantissa), ge_magnitude(right.mantissa));
    } else {
        set_order(cpu, left.mantissa, right.mantissa);
    }
}

INLINE void float_test(GeCpu *cpu, GeWord instruction) {
    set_order(cpu, float_operand(cpu, instruction, FLOAT_SINGLE).mantissa, 0);
}

INLINE void exponent_load(GeCpu *cpu, GeWord instruction) {
    cpu->exponent = ge_exponent_of(ge_read(cpu, instruction));
    cpu->zero = cpu->negative = false;
}

INLINE void exponent_add(GeCpu *cpu, GeWord instruction) {
    int addend = ge_exponent_of(ge_read(cpu, instruction));
    cpu->zero = cpu->negative = false;
    set_exponent(cpu, cpu->exponent + addend);
}

#endif
