// One instruction, with every kind of address and all that may befall it: sections VI to X of the
// manual.
#include "emu/h800/cpu/operand.h"
#include "emu/h800/isa/logic.h"

typedef struct {
    Word a, b;
} Operands;

// An inactive A is the accumulator, and an inactive B is zero.
INLINE Operands read_both(Processor *cpu, const Decoded *instruction, Word mask) {
    Word a = read_operand(cpu, instruction->a, cpu->accumulator);
    Word b = read_operand(cpu, instruction->b, 0);
    return (Operands){a & mask, b & mask};
}

INLINE void deliver(Processor *cpu, const Decoded *instruction, Sum result, Word mask) {
    cpu->accumulator = result.word & mask;
    write_masked(cpu, instruction->c, result.word, mask);
    if (RARELY(result.overflow)) {
        h800_raise_trap(cpu, TRAP_OVERFLOW);
    }
}

INLINE void combine(Processor *cpu, const Decoded *instruction, Word mask) {
    Operands in = read_both(cpu, instruction, mask);
    deliver(cpu, instruction, combination(instruction->operation, in.a, in.b), mask);
}

INLINE void compare(Processor *cpu, const Decoded *instruction, Word mask) {
    Operands in = read_both(cpu, instruction, mask);
    if (comparison_holds(instruction->operation, in.a, in.b)) {
        jump(cpu, instruction);
    }
}

INLINE void transfer(Processor *cpu, const Decoded *instruction, Word mask) {
    write_masked(cpu, instruction->c, read_operand(cpu, instruction->a, cpu->accumulator), mask);
}

// An inactive A or B is the low-order product register.
INLINE void transfer_and_jump(Processor *cpu, const Decoded *instruction, Word mask) {
    Word word = read_operand(cpu, instruction->a, cpu->low_order_product);
    if (is_active(instruction->b)) {
        write_masked(cpu, instruction->b, word, mask);
    } else if (is_active(instruction->a)) {
        cpu->accumulator = cpu->low_order_product = word & mask;
    }
    jump(cpu, instruction);
}

// The result of a shift, EX or SS passes through the low-order product register.
static void deliver_under_mask(Processor *cpu, const Decoded *instruction, Word word, Word mask) {
    cpu->mask_register = mask;
    cpu->low_order_product = word & mask;
    write_masked(cpu, instruction->c, word & mask,
                 substitutes(instruction->operation) ? mask : WORD_MASK);
}

static void extract(Processor *cpu, const Decoded *instruction) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    deliver_under_mask(cpu, instruction, word,
                       read_operand(cpu, instruction->b, cpu->mask_register));
}

static Word shift_mask(Processor *cpu, const Decoded *instruction) {
    return load(cpu, shift_mask_address(cpu, instruction));
}

static void shift(Processor *cpu, const Decoded *instruction) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    word = shifted(instruction->operation, word, instruction->count);
    deliver_under_mask(cpu, instruction, word, shift_mask(cpu, instruction));
}

static void shift_and_select(Processor *cpu, const Decoded *instruction) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    cpu->mask_register = shift_mask(cpu, instruction);
    Word selector = rotated(word, instruction->count, WORD_BITS) & cpu->mask_register;
    bool backward = !(*cpu->source & REGISTER_PLUS);
    jump_with_offset(cpu, instruction, selector & SUBADDRESS_BITS);
    if (backward && instruction->c.mode == MODE_DIRECT) { // unlike other jumps, it keeps the sign
        cpu->own[REGISTER_SC + instruction->next] &= ADDRESS_BITS;
    }
}

// Appendix F: EBA and EBS see a register's sign in bit 25. Bit 33 is the array, always the first.
enum { EXTENDED_SIGN_SHIFT = 8 };

static Word read_extended(Processor *cpu, Operand operand, Word absent) {
    bool special = names_register(cpu, operand);
    Word word = read_operand(cpu, operand, absent);
    return special ? (word & REGISTER_PLUS) << EXTENDED_SIGN_SHIFT | (word & ADDRESS_BITS) : word;
}

static void add_extended(Processor *cpu, const Decoded *instruction) {
    Word a = read_extended(cpu, instruction->a, cpu->accumulator);
    Word b = read_extended(cpu, instruction->b, 0);
    Sum sum = add_signed(a, b, instruction->operation == OP_EBS, RADIX_BINARY);
    if (names_register(cpu, instruction->c)) {
        sum.word = (sum.word >> EXTENDED_SIGN_SHIFT & REGISTER_PLUS) | (sum.word & ADDRESS_BITS);
    }
    deliver(cpu, instruction, sum, WORD_MASK);
}

static void multiply(Processor *cpu, const Decoded *instruction, Radix radix) {
    Operands in = read_both(cpu, instruction, WORD_MASK);
    if (radix == RADIX_DECIMAL && !bcd_are_proper(in.a, in.b)) {
        h800_control_error(cpu, "an operand of DM has a digit above 9");
    } else if (names_register(cpu, instruction->c)) {
        h800_control_error(cpu, "a product cannot be delivered to a special register");
    } else {
        WordPair product = h800_multiply(in.a, in.b, radix);
        cpu->low_order_product = product.low;
        deliver(cpu, instruction, (Sum){product.high, false}, WORD_MASK);
    }
}

static void accumulate(Processor *cpu, const Decoded *instruction, Radix radix) {
    if (instruction->count == 0) {
        return;
    }
    Word first = read_operand(cpu, instruction->a, cpu->accumulator);
    Word total = first & MAGNITUDE_BITS;
    bool overflow = false;
    for (unsigned i = 1; i < instruction->count; i++) {
        Word next = read_operand(cpu, instruction->a, cpu->accumulator);
        total = add_magnitudes(total & MAGNITUDE_BITS, next & MAGNITUDE_BITS, radix);
        overflow |= total > MAGNITUDE_BITS;
    }
    deliver(cpu, instruction, (Sum){signed_word(is_plus(first), total), overflow}, WORD_MASK);
}

// Here 7777 is no inactive address, but index register 7 and an augmenter of 255.
static Register parameter_address(const Processor *cpu, const Decoded *instruction, Field field) {
    unsigned bits = word_field(instruction_word(instruction), field);
    Operand indexed = {MODE_INDEXED, (uint8_t)(REGISTER_X0 + (bits >> INDEX_SHIFT & 7)),
                       bits & AUGMENTER_BITS};
    return (Register)(REGISTER_PLUS |
                      (bits & INDEXED_BIT ? augmented(cpu, indexed)
                                          : (instruction->address & BANK_BITS) | bits));
}

static void call_simulator(Processor *cpu, const Decoded *instruction) {
    Register routine = parameter_address(cpu, instruction, FIELD_COMMAND);
    cpu->memory[routine & ADDRESS_BITS] = instruction_word(instruction);
    cpu->own[REGISTER_AU1] = parameter_address(cpu, instruction, FIELD_A);
    cpu->own[REGISTER_AU2] = parameter_address(cpu, instruction, FIELD_C);
    cpu->own[REGISTER_CSH] = cpu->own[REGISTER_SC + cpu->counter];
    cpu->own[REGISTER_CSC] = stepped(routine, 1);
}

static Word field_mask(Processor *cpu, const Decoded *instruction) {
    if (!instruction->masked) {
        return WORD_MASK;
    }
    cpu->mask_register = load(cpu, field_mask_address(cpu, instruction));
    return cpu->mask_register;
}

static void refuse(Processor *cpu, const Decoded *instruction) {
    Word word = instruction->word;
    if (word & FAULTY_WORD) {
        h800_control_error(cpu, "reached a word that did not assemble");
    } else if (word & BAD_ROWS) {
        h800_control_error(cpu, "the instruction has bad parity");
    } else if (!h800_call_executive(cpu, instruction)) {
        h800_control_error(cpu, "illegal command code %04o", word_field(word, FIELD_COMMAND));
    }
}

void h800_execute(Processor *cpu, const Decoded *instruction) {
    Word mask = field_mask(cpu, instruction);
    switch (instruction->operation) {
    case OP_BA:
    case OP_BS:
    case OP_DA:
    case OP_DS:
    case OP_WA:
    case OP_WD:
    case OP_HA:
    case OP_SM: combine(cpu, instruction, mask); break;
    case OP_NA:
    case OP_NN:
    case OP_LA:
    case OP_LN: compare(cpu, instruction, mask); break;
    case OP_TX: transfer(cpu, instruction, mask); break;
    case OP_TS: transfer_and_jump(cpu, instruction, mask); break;
    case OP_CP: h800_check_parity(cpu, instruction, mask); break;
    case OP_EX:
    case OP_SS: extract(cpu, instruction); break;
    case OP_SWE:
    case OP_SWS:
    case OP_SPE:
    case OP_SPS: shift(cpu, instruction); break;
    case OP_EBA:
    case OP_EBS: add_extended(cpu, instruction); break;
    case OP_BM: multiply(cpu, instruction, RADIX_BINARY); break;
    case OP_DM: multiply(cpu, instruction, RADIX_DECIMAL); break;
    case OP_BT: accumulate(cpu, instruction, RADIX_BINARY); break;
    case OP_DT: accumulate(cpu, instruction, RADIX_DECIMAL); break;
    case OP_MT: h800_transfer_repeatedly(cpu, instruction); break;
    case OP_TN: h800_transfer_words(cpu, instruction); break;
    case OP_RT:
    case OP_IT: h800_transfer_to_end_word(cpu, instruction); break;
    case OP_CC: h800_compute_orthocount(cpu, instruction); break;
    case OP_SSL: shift_and_select(cpu, instruction); break;
    case OP_RF:
    case OP_RB:
    case OP_WF:
    case OP_RW: h800_peripheral(cpu, instruction); break;
    case OP_PRINT: h800_print(cpu, instruction); break;
    case OP_MPC: h800_control_program(cpu, instruction); break;
    case OP_PR: break;
    case OP_S: call_simulator(cpu, instruction); break;
    case OP_ILLEGAL: refuse(cpu, instruction); break;
    default: h800_scientific(cpu, instruction); break;
    }
}
