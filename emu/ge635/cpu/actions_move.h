// Loads, stores, shifts and Boolean operations. Included through actions.h.
#ifndef EMU_GE635_CPU_ACTIONS_MOVE_H
#define EMU_GE635_CPU_ACTIONS_MOVE_H

#include "emu/ge635/cpu/address.h"
#include "emu/ge635/isa/floating.h"

// The bits of a word that a register has.
INLINE GeWord bits_of(GeRegister r) {
    return r < GE_A ? GE_UPPER : GE_WORD_MASK;
}

INLINE GeWord tested(GeCpu *cpu, GeWord value) {
    cpu->zero = value == 0;
    cpu->negative = value & GE_SIGN;
    return value;
}

INLINE void test_pair(GeCpu *cpu, GeUint128 value) {
    cpu->zero = (ge_high(value) | ge_low(value)) == 0;
    cpu->negative = ge_high(value) & GE_SIGN;
}

// Shifts and Boolean operations are written once for all widths, on the widest.
INLINE GeUint128 value_of(const GeCpu *cpu, GeRegister r) {
    return r == GE_AQ ? ge_pair(cpu->registers[GE_A], cpu->registers[GE_Q]) : cpu->registers[r];
}

INLINE GeInt128 signed_value_of(const GeCpu *cpu, GeRegister r) {
    return r == GE_AQ ? ge_signed_pair(cpu->registers[GE_A], cpu->registers[GE_Q])
                      : ge_signed(cpu->registers[r]);
}

INLINE void set_register(GeCpu *cpu, GeRegister r, GeUint128 value) {
    if (r == GE_AQ) {
        cpu->registers[GE_A] = ge_high(value);
        cpu->registers[GE_Q] = ge_low(value);
        test_pair(cpu, value);
    } else {
        cpu->registers[r] = tested(cpu, ge_low(value));
    }
}

INLINE GeWord word_for(GeCpu *cpu, GeWord instruction, GeRegister r) {
    return ge_read(cpu, instruction) & bits_of(r);
}

INLINE GeUint128 operand_for(GeCpu *cpu, GeWord instruction, GeRegister r) {
    if (r != GE_AQ) {
        return word_for(cpu, instruction, r);
    }
    const GeWord *pair = ge_pair_at(cpu, instruction);
    return ge_pair(pair[0], pair[1]);
}

INLINE void merge(GeWord *word, GeWord value, GeWord bits) {
    *word = (*word & ~bits) | (value & bits);
}

INLINE void load(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_register(cpu, r, operand_for(cpu, instruction, r));
}

INLINE void load_address(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_register(cpu, r, ge_halves(ge_address(cpu, instruction), 0));
}

INLINE void load_indicators(GeCpu *cpu, GeWord instruction) {
    ge_set_indicators(cpu, ge_lower(ge_read(cpu, instruction)));
}

// The eight words of LREG and SREG, after four that hold the index registers.
enum { BLOCK_A = 4, BLOCK_Q, BLOCK_EXPONENT, BLOCK_TIMER, BLOCK_WORDS };

INLINE void load_registers(GeCpu *cpu, GeWord instruction) {
    const GeWord *block = &cpu->memory[ge_address(cpu, instruction) & ~(BLOCK_WORDS - 1U)];
    for (size_t i = 0; i < BLOCK_A; i++) {
        cpu->registers[2 * i] = block[i] & GE_UPPER;
        cpu->registers[2 * i + 1] = ge_halves(block[i], 0);
    }
    cpu->registers[GE_A] = block[BLOCK_A];
    cpu->registers[GE_Q] = block[BLOCK_Q];
    cpu->exponent = ge_exponent_of(block[BLOCK_EXPONENT]);
}

INLINE void store_registers(GeCpu *cpu, GeWord instruction) {
    GeWord *block = &cpu->memory[ge_address(cpu, instruction) & ~(BLOCK_WORDS - 1U)];
    for (size_t i = 0; i < BLOCK_A; i++) {
        block[i] = cpu->registers[2 * i] | ge_upper(cpu->registers[2 * i + 1]);
    }
    block[BLOCK_A] = cpu->registers[GE_A];
    block[BLOCK_Q] = cpu->registers[GE_Q];
    block[BLOCK_EXPONENT] = ge_exponent_bits(cpu->exponent);
    block[BLOCK_TIMER] = 0;
}

INLINE void store(GeCpu *cpu, GeWord instruction, GeRegister r) {
    if (r == GE_AQ) {
        GeWord *pair = ge_pair_at(cpu, instruction);
        pair[0] = cpu->registers[GE_A];
        pair[1] = cpu->registers[GE_Q];
    } else if (r < GE_A) {
        merge(ge_word_at(cpu, instruction), cpu->registers[r], GE_UPPER);
    } else {
        ge_write(cpu, instruction, cpu->registers[r]);
    }
}

INLINE void store_zero(GeCpu *cpu, GeWord instruction) {
    ge_write(cpu, instruction, 0);
}

// The tag has a bit for each field of the word, from the left.
INLINE void store_fields(GeCpu *cpu, GeWord instruction, GeRegister r, unsigned width) {
    GeWord bits = 0;
    for (unsigned i = 0; i < GE_WORD_BITS / width; i++) {
        bits = bits << width | (instruction & 040U >> i ? (1U << width) - 1 : 0);
    }
    merge(&cpu->memory[ge_base_address(cpu, instruction)], cpu->registers[r], bits);
}

INLINE void store_characters(GeCpu *cpu, GeWord instruction, GeRegister r) {
    store_fields(cpu, instruction, r, 6);
}

INLINE void store_bytes(GeCpu *cpu, GeWord instruction, GeRegister r) {
    store_fields(cpu, instruction, r, 9);
}

typedef enum {
    SPECIAL_INDICATORS,
    SPECIAL_TIMER,
    SPECIAL_BASE,
    SPECIAL_COUNTER_1,
    SPECIAL_COUNTER_2,
    SPECIAL_EXPONENT,
} Special;

INLINE void store_special(GeCpu *cpu, GeWord instruction, Special special) {
    enum { BOUND_UNIT = 512, WHOLE_MEMORY = 0000777 }; // the base is 0
    GeWord *word = ge_word_at(cpu, instruction);
    switch (special) {
    case SPECIAL_INDICATORS: merge(word, ge_indicators(cpu), GE_HALF_MASK); break;
    case SPECIAL_TIMER: *word = 0; break;
    case SPECIAL_BASE:
        merge(word, ge_halves(cpu->bound ? cpu->bound / BOUND_UNIT : WHOLE_MEMORY, 0), GE_UPPER);
        break;
    case SPECIAL_COUNTER_1: *word = ge_halves(cpu->ic + 1, ge_indicators(cpu)); break;
    case SPECIAL_COUNTER_2: merge(word, ge_halves(cpu->ic + 2, 0), GE_UPPER); break;
    case SPECIAL_EXPONENT: merge(word, ge_exponent_bits(cpu->exponent), GE_UPPER); break;
    }
}

INLINE unsigned width_of(GeRegister r) {
    return r == GE_AQ ? 2 * GE_WORD_BITS : GE_WORD_BITS;
}

INLINE unsigned shift_count(GeCpu *cpu, GeWord instruction) {
    return ge_address(cpu, instruction) % 128;
}

INLINE void shift_right(GeCpu *cpu, GeWord instruction, GeRegister r) {
    unsigned count = shift_count(cpu, instruction);
    set_register(cpu, r, (GeUint128)(signed_value_of(cpu, r) >> count));
}

INLINE void shift_right_logical(GeCpu *cpu, GeWord instruction, GeRegister r) {
    unsigned count = shift_count(cpu, instruction);
    set_register(cpu, r, value_of(cpu, r) >> count);
}

// Carry tells that the sign changed on the way, which is to say that the value no longer fits.
INLINE void shift_left(GeCpu *cpu, GeWord instruction, GeRegister r) {
    unsigned count = shift_count(cpu, instruction);
    GeInt128 before = signed_value_of(cpu, r);
    set_register(cpu, r, value_of(cpu, r) << count);
    cpu->carry = signed_value_of(cpu, r) >> count != before;
}

INLINE void rotate(GeCpu *cpu, GeWord instruction, GeRegister r) {
    unsigned count = shift_count(cpu, instruction) % width_of(r);
    GeUint128 value = value_of(cpu, r);
    set_register(cpu, r, value << count | value >> (width_of(r) - count));
}

INLINE void and_to_register(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_register(cpu, r, operand_for(cpu, instruction, r) & value_of(cpu, r));
}

INLINE void or_to_register(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_register(cpu, r, operand_for(cpu, instruction, r) | value_of(cpu, r));
}

INLINE void xor_to_register(GeCpu *cpu, GeWord instruction, GeRegister r) {
    set_register(cpu, r, operand_for(cpu, instruction, r) ^ value_of(cpu, r));
}

INLINE void keep_in_storage(GeCpu *cpu, GeWord *word, GeRegister r, GeWord value) {
    merge(word, tested(cpu, value & bits_of(r)), bits_of(r));
}

INLINE void and_to_storage(GeCpu *cpu, GeWord instruction, GeRegister r) {
    GeWord *word = ge_word_at(cpu, instruction);
    keep_in_storage(cpu, word, r, *word & cpu->registers[r]);
}

INLINE void or_to_storage(GeCpu *cpu, GeWord instruction, GeRegister r) {
    GeWord *word = ge_word_at(cpu, instruction);
    keep_in_storage(cpu, word, r, *word | cpu->registers[r]);
}

INLINE void xor_to_storage(GeCpu *cpu, GeWord instruction, GeRegister r) {
    GeWord *word = ge_word_at(cpu, instruction);
    keep_in_storage(cpu, word, r, *word ^ cpu->registers[r]);
}

INLINE void test_value(GeCpu *cpu, GeRegister r, GeUint128 value) {
    if (r == GE_AQ) {
        test_pair(cpu, value);
    } else {
        tested(cpu, ge_low(value));
    }
}

INLINE void test_and(GeCpu *cpu, GeWord instruction, GeRegister r) {
    test_value(cpu, r, operand_for(cpu, instruction, r) & value_of(cpu, r));
}

INLINE void test_and_not(GeCpu *cpu, GeWord instruction, GeRegister r) {
    test_value(cpu, r, ~operand_for(cpu, instruction, r) & value_of(cpu, r));
}

INLINE void test_storage(GeCpu *cpu, GeWord instruction) {
    tested(cpu, ge_read(cpu, instruction));
}

INLINE void compare_masked(GeCpu *cpu, GeWord instruction) {
    tested(cpu, (ge_read(cpu, instruction) ^ cpu->registers[GE_A]) & ~cpu->registers[GE_Q]);
}

INLINE void gray_to_binary(GeCpu *cpu, GeWord instruction) {
    (void)instruction;
    GeWord value = cpu->registers[GE_A];
    for (unsigned shift = 1; shift < GE_WORD_BITS; shift *= 2) {
        value ^= value >> shift;
    }
    set_register(cpu, GE_A, value);
}

#endif
