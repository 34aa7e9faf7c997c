// One-word instructions that the Honeywell 6000 added. Included through actions.h.
#ifndef EMU_GE635_CPU_ACTIONS_LATER_H
#define EMU_GE635_CPU_ACTIONS_LATER_H

#include "emu/ge635/cpu/actions_floating.h"

INLINE void load_lower(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_register(cpu, r, ge_halves(ge_read(cpu, instruction), 0));
}

INLINE void store_lower(GeCpu *cpu, GeWord instruction, GeRegister r) {
    merge(ge_word_at(cpu, instruction), ge_upper(cpu->registers[r]), GE_HALF_MASK);
}

INLINE GeWord take_and_clear(GeCpu *cpu, GeWord instruction) {
    GeWord *word = ge_word_at(cpu, instruction);
    GeWord value = *word;
    *word = 0;
    return value;
}

INLINE void load_and_clear(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_register(cpu, r, take_and_clear(cpu, instruction));
}

INLINE void test_and_clear(GeCpu *cpu, GeWord instruction) {
    tested(cpu, take_and_clear(cpu, instruction));
}

// Only the processor's own switches have any on: those of its options, BCD and EIS among them.
INLINE void read_switches(GeCpu *cpu, GeWord instruction) {
    set_register(cpu, GE_A, ge_address(cpu, instruction) % 8 == 2 ? 0000001400020 : 0);
}

INLINE GeFloat rounded_register(const GeCpu *cpu, unsigned variant) {
    return ge_float_round(float_register(cpu), variant & FLOAT_DOUBLE ? 64 : 28);
}

INLINE void float_round(GeCpu *cpu, GeWord instruction, unsigned variant) {
    (void)instruction;
    set_floating(cpu, rounded_register(cpu, variant), variant);
}

// The register keeps all its bits.
INLINE void float_store_rounded(GeCpu *cpu, GeWord instruction, unsigned variant) {
    GeFloat rounded = rounded_register(cpu, variant);
    store_floating(cpu, instruction, rounded, variant);
    set_order(cpu, rounded.mantissa, 0);
    if (rounded.exponent > GE_GREATEST_EXPONENT || rounded.exponent < GE_LEAST_EXPONENT) {
        ge_overflow(cpu, rounded.exponent > 0 ? IR_EXPONENT_OVERFLOW : IR_EXPONENT_UNDERFLOW);
    }
}

#endif
