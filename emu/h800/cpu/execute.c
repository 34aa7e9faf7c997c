// One instruction, with every kind of address and all that may befall it: sections VI to X of the
// manual.
#include "emu/h800/cpu/operand.h"
#include "emu/h800/isa/logic.h"

typedef struct {
    Word a, b;
} Operands;

// An inactive A is the accumulator, and an inactive B is zero.
INLINE Operands read_both(H800 *cpu, const H800Decoded *instruction, Word mask) {
    Word a = read_operand(cpu, instruction->a, cpu->accumulator);
    Word b = read_operand(cpu, instruction->b, 0);
    return (Operands){a & mask, b & mask};
}

INLINE void deliver(H800 *cpu, const H800Decoded *instruction, Sum result, Word mask) {
    cpu->accumulator = result.word & mask;
    write_masked(cpu, instruction->c, result.word, mask);
    if (RARELY(result.overflow)) {
        h800_raise_trap(cpu, TRAP_OVERFLOW);
    }
}

INLINE void combine(H800 *cpu, const H800Decoded *instruction, Word mask) {
    Operands in = read_both(cpu, instruction, mask);
    deliver(cpu, instruction, combination(instruction->operation, in.a, in.b), mask);
}

INLINE void compare(H800 *cpu, const H800Decoded *instruction, Word mask) {
    Operands in = read_both(cpu, instruction, mask);
    if (comparison_holds(instruction->operation, in.a, in.b)) {
        jump(cpu, instruction);
    }
}

INLINE void transfer(H800 *cpu, const H800Decoded *instruction, Word mask) {
    write_masked(cpu, instruction->c, read_operand(cpu, instruction->a, cpu->accumulator), mask);
}

// An inactive A or B is the low-order product register.
INLINE void transfer_and_jump(H800 *cpu, const H800Decoded *instruction, Word mask) {
    Word word = read_operand(cpu, instruction->a, cpu->low_order_product);
    if (is_active(instruction->b)) {
        write_masked(cpu, instruction->b, word, mask);
    } else if (is_active(instruction->a)) {
        cpu->accumulator = cpu->low_order_product = word & mask;
    }
    jump(cpu, instruction);
}

// The result of a shift, EX or SS passes through the low-order product register.
static void deliver_under_mask(H800 *cpu, const H800Decoded *instruction, Word word, Word mask) {
    cpu->mask_register = mask;
    cpu->low_order_product = word & mask;
    write_masked(cpu, instruction->c, word & mask,
                 substitutes(instruction->operation) ? mask : WORD_MASK);
}

static void extract(H800 *cpu, const H800Decoded *instruction) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    deliver_under_mask(cpu, instruction, word,
                       read_operand(cpu, instruction->b, cpu->mask_register));
}

static Word shift_mask(H800 *cpu, const H800Decoded *instruction) {
    return load(cpu, shift_mask_address(cpu, instruction));
}

static void shift(H800 *cpu, const H800Decoded *instruction) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    word = shifted(instruction->operation, word, instruction->count);
    deliver_under_mask(cpu, instruction, word, shift_mask(cpu, instruction));
}

static void shift_and_select(H800 *cpu, const H800Decoded *instruction) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    cpu->mask_register = shift_mask(cpu, instruction);
    Word selector = rotated(word, instruction->count, WORD_BITS) & cpu->mask_register;
    bool backward = !(*cpu->source & REGISTER_PLUS);
    jump_with_offset(cpu, instruction, selector & SUBADDRESS_BITS);
    if (backward && instruction->c.mode == MODE_DIRECT) { // unlike other jumps, it keeps the sign
        cpu->own[REGISTER_SC + instruction->next] &= ~(H800Register)REGISTER_PLUS;
    }
}

// Appendix F: EBA and EBS see a register's sign in bit 25, and its array in bit 33.
enum { EXTENDED_SIGN_SHIFT = 8 };

static Word read_extended(H800 *cpu, H800Operand operand, Word absent) {
    if (!names_register(cpu, operand)) {
        return read_operand(cpu, operand, absent);
    }
    Selection selection = select_register(cpu, register_address(cpu, operand));
    H800Register value = use_and_step(selection.special, selection.increment);
    return (Word)(value & REGISTER_PLUS) << EXTENDED_SIGN_SHIFT | location_in(value);
}

// The manual makes them signed, like BA and BS. YUL works only if they take whole words without
// sign.
static void add_extended(H800 *cpu, const H800Decoded *instruction) {
    Word a = read_extended(cpu, instruction->a, cpu->accumulator);
    Word b = read_extended(cpu, instruction->b, 0);
    Word sum = (instruction->operation == H800_OP_EBS ? a - b : a + b) & WORD_MASK;
    cpu->accumulator = sum;
    if (names_register(cpu, instruction->c)) {
        *select_register(cpu, register_address(cpu, instruction->c)).special =
            (H800Register)((sum << 1 & cpu->last_array) |
                           (sum >> EXTENDED_SIGN_SHIFT & REGISTER_PLUS) | (sum & ADDRESS_BITS));
    } else {
        write_operand(cpu, instruction->c, sum);
    }
}

static void multiply(H800 *cpu, const H800Decoded *instruction, Radix radix) {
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

static void accumulate(H800 *cpu, const H800Decoded *instruction, Radix radix) {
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
static H800Register parameter_address(const H800 *cpu, const H800Decoded *instruction,
                                      H800Field field) {
    unsigned bits = word_field(instruction_word(instruction), field);
    H800Operand indexed = {MODE_INDEXED, (uint8_t)(REGISTER_X0 + (bits >> INDEX_SHIFT & 7)),
                           bits & AUGMENTER_BITS};
    unsigned bank = instruction->address & ~(unsigned)SUBADDRESS_BITS;
    return register_for(bits & INDEXED_BIT ? augmented(cpu, indexed) : bank | bits);
}

static void call_simulator(H800 *cpu, const H800Decoded *instruction) {
    H800Register routine = parameter_address(cpu, instruction, FIELD_COMMAND);
    h800_set_word(cpu, location_in(routine), instruction_word(instruction));
    cpu->own[REGISTER_AU1] = parameter_address(cpu, instruction, FIELD_A);
    cpu->own[REGISTER_AU2] = parameter_address(cpu, instruction, FIELD_C);
    cpu->own[REGISTER_CSH] = cpu->own[REGISTER_SC + cpu->counter];
    cpu->own[REGISTER_CSC] = stepped(routine, 1);
}

static Word field_mask(H800 *cpu, const H800Decoded *instruction) {
    if (!instruction->masked) {
        return WORD_MASK;
    }
    cpu->mask_register = load(cpu, field_mask_address(cpu, instruction));
    return cpu->mask_register;
}

static void refuse(H800 *cpu, const H800Decoded *instruction) {
    Word word = instruction->word;
    if (word & FAULTY_WORD) {
        h800_control_error(cpu, "reached a word that did not assemble");
    } else if (word & BAD_ROWS) {
        h800_control_error(cpu, "the instruction has bad parity");
    } else if (!h800_call_executive(cpu, instruction)) {
        h800_control_error(cpu, "illegal command code %04o", word_field(word, FIELD_COMMAND));
    }
}

void h800_execute(H800 *cpu, const H800Decoded *instruction) {
    Word mask = field_mask(cpu, instruction);
    switch (instruction->operation) {
    case H800_OP_BA:
    case H800_OP_BS:
    case H800_OP_DA:
    case H800_OP_DS:
    case H800_OP_WA:
    case H800_OP_WD:
    case H800_OP_HA:
    case H800_OP_SM: combine(cpu, instruction, mask); break;
    case H800_OP_NA:
    case H800_OP_NN:
    case H800_OP_LA:
    case H800_OP_LN: compare(cpu, instruction, mask); break;
    case H800_OP_TX: transfer(cpu, instruction, mask); break;
    case H800_OP_TS: transfer_and_jump(cpu, instruction, mask); break;
    case H800_OP_CP: h800_check_parity(cpu, instruction, mask); break;
    case H800_OP_EX:
    case H800_OP_SS: extract(cpu, instruction); break;
    case H800_OP_SWE:
    case H800_OP_SWS:
    case H800_OP_SPE:
    case H800_OP_SPS: shift(cpu, instruction); break;
    case H800_OP_EBA:
    case H800_OP_EBS: add_extended(cpu, instruction); break;
    case H800_OP_BM: multiply(cpu, instruction, RADIX_BINARY); break;
    case H800_OP_DM: multiply(cpu, instruction, RADIX_DECIMAL); break;
    case H800_OP_BT: accumulate(cpu, instruction, RADIX_BINARY); break;
    case H800_OP_DT: accumulate(cpu, instruction, RADIX_DECIMAL); break;
    case H800_OP_MT: h800_transfer_repeatedly(cpu, instruction); break;
    case H800_OP_TN: h800_transfer_words(cpu, instruction); break;
    case H800_OP_RT:
    case H800_OP_IT: h800_transfer_to_end_word(cpu, instruction); break;
    case H800_OP_CC: h800_compute_orthocount(cpu, instruction); break;
    case H800_OP_SSL: shift_and_select(cpu, instruction); break;
    case H800_OP_RF:
    case H800_OP_RB:
    case H800_OP_WF:
    case H800_OP_RW: h800_peripheral(cpu, instruction); break;
    case H800_OP_PRINT: h800_print(cpu, instruction); break;
    case H800_OP_MPC: h800_control_program(cpu, instruction); break;
    case H800_OP_PR: break;
    case H800_OP_S: call_simulator(cpu, instruction); break;
    case H800_OP_ILLEGAL: refuse(cpu, instruction); break;
    default: h800_scientific(cpu, instruction); break;
    }
}
