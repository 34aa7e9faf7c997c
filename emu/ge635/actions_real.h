// Floating-point instructions. Included through actions.h.
#ifndef EMU_GE635_ACTIONS_REAL_H
#define EMU_GE635_ACTIONS_REAL_H

#include "emu/ge635/actions_fixed.h"

// The variants of an instruction, as a set.
enum {
    REAL_SINGLE = 0,
    REAL_DOUBLE = 1,
    REAL_UNNORMALIZED = 2,
    REAL_INVERTED = 4,
    REAL_MAGNITUDE = 8,
};

INLINE GeReal real_operand(GeCpu *cpu, GeWord instruction, unsigned variant) {
    if (variant & REAL_DOUBLE) {
        const GeWord *pair = ge_pair_at(cpu, instruction);
        return ge_real_unpack(pair[0], pair[1]);
    }
    return ge_real_unpack(ge_read(cpu, instruction), 0);
}

INLINE GeReal real_register(const GeCpu *cpu) {
    return (GeReal){signed_value_of(cpu, GE_AQ), cpu->exponent};
}

// An exponent out of range wraps round.
INLINE void set_exponent(GeCpu *cpu, int exponent) {
    cpu->exponent = ge_exponent_of(ge_exponent_bits(exponent));
    if (cpu->exponent != exponent) {
        ge_overflow(cpu, exponent > 0 ? IR_EXPONENT_OVERFLOW : IR_EXPONENT_UNDERFLOW);
    }
}

INLINE void set_real(GeCpu *cpu, GeReal real, unsigned variant) {
    if (!(variant & REAL_UNNORMALIZED)) {
        real = ge_real_normalize(real);
    }
    set_register(cpu, GE_AQ, (GeUint128)real.mantissa);
    set_exponent(cpu, real.exponent);
}

INLINE void real_load(GeCpu *cpu, GeWord instruction, unsigned variant) {
    set_real(cpu, real_operand(cpu, instruction, variant), REAL_UNNORMALIZED);
}

INLINE void real_store(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeUint128 packed = ge_real_pack(real_register(cpu));
    if (variant & REAL_DOUBLE) {
        GeWord *pair = ge_pair_at(cpu, instruction);
        pair[0] = ge_high(packed);
        pair[1] = ge_low(packed);
    } else {
        *ge_word_at(cpu, instruction) = ge_high(packed);
    }
}

INLINE void real_add(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeReal operand = real_operand(cpu, instruction, variant);
    set_real(cpu, ge_real_add(real_register(cpu), operand, &cpu->carry), variant);
}

INLINE void real_subtract(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeReal operand = ge_real_negate(real_operand(cpu, instruction, variant));
    GeReal difference = ge_real_add(real_register(cpu), operand, &cpu->carry);
    cpu->carry |= operand.mantissa == 0; // taking nothing away borrows nothing
    set_real(cpu, difference, variant);
}

INLINE void real_multiply(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeReal operand = real_operand(cpu, instruction, variant);
    set_real(cpu, ge_real_multiply(real_register(cpu), operand), variant);
}

INLINE void real_divide(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeReal operand = real_operand(cpu, instruction, variant);
    GeReal dividend = variant & REAL_INVERTED ? operand : real_register(cpu);
    GeReal divisor = variant & REAL_INVERTED ? real_register(cpu) : operand;
    if (divisor.mantissa == 0) {
        divide_check(cpu, instruction, GE_AQ, true);
    }
    unsigned bits = variant & REAL_DOUBLE ? 64 : GE_WORD_BITS;
    set_real(cpu, ge_real_divide(dividend, divisor, bits), REAL_UNNORMALIZED);
}

INLINE void real_negate(GeCpu *cpu, GeWord instruction) {
    (void)instruction;
    set_real(cpu, ge_real_negate(real_register(cpu)), 0);
}

// After a fixed-point overflow the sign bit is really a digit, and the true sign its opposite.
INLINE void real_normalize(GeCpu *cpu, GeWord instruction) {
    (void)instruction;
    GeReal real = real_register(cpu);
    if (cpu->other_indicators & IR_OVERFLOW) {
        cpu->other_indicators &= ~(uint32_t)IR_OVERFLOW;
        real.mantissa = (real.mantissa >> 1) + (real.mantissa < 0 ? GE_REAL_ONE : -GE_REAL_ONE);
        real.exponent++;
    }
    set_real(cpu, real, 0);
}

// The register takes part with only the bits that a store would keep.
INLINE void real_compare(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeReal right = real_operand(cpu, instruction, variant);
    GeUint128 packed = ge_real_pack(real_register(cpu));
    GeReal left = ge_real_unpack(ge_high(packed), variant & REAL_DOUBLE ? ge_low(packed) : 0);
    ge_real_align(&left, &right);
    if (variant & REAL_MAGNITUDE) {
        set_order(cpu, ge_magnitude(left.mantissa), ge_magnitude(right.mantissa));
    } else {
        set_order(cpu, left.mantissa, right.mantissa);
    }
}

INLINE void real_test(GeCpu *cpu, GeWord instruction) {
    set_order(cpu, real_operand(cpu, instruction, REAL_SINGLE).mantissa, 0);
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
