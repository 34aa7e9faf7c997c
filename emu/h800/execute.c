// The run loop, and the instructions that programs spend their time in: sections VI to X of the
// manual. Those with a masked form are written once, for any mask; the compiler drops the masking
// from the copy that is given WORD_MASK.
#include "emu/h800/operand.h"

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

INLINE void add(Processor *cpu, const Decoded *instruction, Word mask, bool subtract, Radix radix) {
    Operands in = read_both(cpu, instruction, mask);
    deliver(cpu, instruction, add_signed(in.a, in.b, subtract, radix), mask);
}

// WA, WD, HA and SM, which see 48 bits and no sign.
INLINE void combine(Processor *cpu, const Decoded *instruction, Word mask, Operation operation) {
    Operands in = read_both(cpu, instruction, mask);
    Sum result;
    switch (operation) {
    case OP_WA: result = (Sum){in.a + in.b, in.a + in.b > WORD_MASK}; break;
    case OP_WD: result = (Sum){in.a >= in.b ? in.a - in.b : in.b - in.a, in.a < in.b}; break;
    case OP_HA: result = (Sum){in.a ^ in.b, false}; break;
    default: result = (Sum){in.a | in.b, false}; break;
    }
    deliver(cpu, instruction, result, mask);
}

INLINE void compare(Processor *cpu, const Decoded *instruction, Word mask, Operation operation) {
    Operands in = read_both(cpu, instruction, mask);
    bool met;
    switch (operation) {
    case OP_NA: met = in.a != in.b; break;
    case OP_LA: met = in.a <= in.b; break;
    case OP_NN: met = signed_order(in.a) != signed_order(in.b); break;
    default: met = signed_order(in.a) <= signed_order(in.b); break;
    }
    if (met) {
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
INLINE void deliver_under_mask(Processor *cpu, Operand to, Word word, Word mask, bool protect) {
    cpu->mask_register = mask;
    cpu->low_order_product = word & mask;
    write_masked(cpu, to, word & mask, protect ? mask : WORD_MASK);
}

INLINE void extract(Processor *cpu, const Decoded *instruction, bool protect) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    Word mask = read_operand(cpu, instruction->b, cpu->mask_register);
    deliver_under_mask(cpu, instruction->c, word, mask, protect);
}

// The caller's mask drops what is left above the word.
INLINE Word rotated(Word word, unsigned places, unsigned width) {
    places = places >= width ? places - width : places;
    return word >> places | word << (width - places);
}

INLINE Word shift_mask(Processor *cpu, const Decoded *instruction) {
    return load(cpu, shift_mask_base(cpu->own[REGISTER_MXR]) + instruction->mask);
}

INLINE void shift(Processor *cpu, const Decoded *instruction, bool keep_sign, bool protect) {
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    if (keep_sign) {
        Word magnitude = rotated(word & MAGNITUDE_BITS, instruction->count, MAGNITUDE_WIDTH);
        word = (word & SIGN_BITS) | (magnitude & MAGNITUDE_BITS);
    } else {
        word = rotated(word, instruction->count, WORD_BITS);
    }
    deliver_under_mask(cpu, instruction->c, word, shift_mask(cpu, instruction), protect);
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
    if (radix == RADIX_DECIMAL &&
        (has_hex_digit(in.a & MAGNITUDE_BITS) || has_hex_digit(in.b & MAGNITUDE_BITS))) {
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

INLINE Word field_mask(Processor *cpu, const Decoded *instruction) {
    cpu->mask_register = load(cpu, field_mask_base(cpu->own[REGISTER_MXR]) + instruction->mask);
    return cpu->mask_register;
}

INLINE void execute_masked(Processor *cpu, const Decoded *instruction, Word mask) {
    Operation operation = instruction->operation;
    switch (operation) {
    case OP_BA:
    case OP_BS: add(cpu, instruction, mask, operation == OP_BS, RADIX_BINARY); break;
    case OP_DA:
    case OP_DS: add(cpu, instruction, mask, operation == OP_DS, RADIX_DECIMAL); break;
    case OP_NA: compare(cpu, instruction, mask, OP_NA); break;
    case OP_NN:
    case OP_LA:
    case OP_LN: compare(cpu, instruction, mask, operation); break;
    case OP_TX: transfer(cpu, instruction, mask); break;
    case OP_TS: transfer_and_jump(cpu, instruction, mask); break;
    default: combine(cpu, instruction, mask, operation); break;
    }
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

static void check_parity(Processor *cpu, const Decoded *instruction) {
    bool masked = word_field(instruction->word, FIELD_COMMAND) & MASKED_BIT;
    h800_check_parity(cpu, instruction, masked ? field_mask(cpu, instruction) : WORD_MASK);
}

static void execute_other(Processor *cpu, const Decoded *instruction) {
    switch (instruction->operation) {
    case OP_CP: check_parity(cpu, instruction); break;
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

// The instruction again, saying in a way that the compiler can see that its addresses are direct.
INLINE Decoded as_direct(const Decoded *instruction) {
    Decoded copy = *instruction;
    copy.a.mode = copy.b.mode = copy.c.mode = MODE_DIRECT;
    return copy;
}

// Two copies of an instruction's code: one for any addresses, and one that tests none.
#define EITHER_WAY(action, function, ...)                                                          \
    case action: function(cpu, instruction, __VA_ARGS__); break;                                   \
    case ALL_DIRECT + (action): {                                                                  \
        Decoded direct = as_direct(instruction);                                                   \
        function(cpu, &direct, __VA_ARGS__);                                                       \
        break;                                                                                     \
    }

INLINE void execute(Processor *cpu, const Decoded *instruction) {
    // NOLINTBEGIN(bugprone-branch-clone): the two ways differ in what the compiler knows
    switch (instruction->action) {
        EITHER_WAY(OP_BA, add, WORD_MASK, false, RADIX_BINARY)
        EITHER_WAY(OP_BS, add, WORD_MASK, true, RADIX_BINARY)
        EITHER_WAY(OP_DA, add, WORD_MASK, false, RADIX_DECIMAL)
        EITHER_WAY(OP_DS, add, WORD_MASK, true, RADIX_DECIMAL)
        EITHER_WAY(OP_WA, combine, WORD_MASK, OP_WA)
        EITHER_WAY(OP_WD, combine, WORD_MASK, OP_WD)
        EITHER_WAY(OP_HA, combine, WORD_MASK, OP_HA)
        EITHER_WAY(OP_SM, combine, WORD_MASK, OP_SM)
        EITHER_WAY(OP_NA, compare, WORD_MASK, OP_NA)
        EITHER_WAY(OP_NN, compare, WORD_MASK, OP_NN)
        EITHER_WAY(OP_LA, compare, WORD_MASK, OP_LA)
        EITHER_WAY(OP_LN, compare, WORD_MASK, OP_LN)
        EITHER_WAY(OP_TX, transfer, WORD_MASK)
        EITHER_WAY(OP_TS, transfer_and_jump, WORD_MASK)
        EITHER_WAY(OP_EX, extract, false)
        EITHER_WAY(OP_SS, extract, true)
        EITHER_WAY(OP_SWE, shift, false, false)
        EITHER_WAY(OP_SWS, shift, false, true)
        EITHER_WAY(OP_SPE, shift, true, false)
        EITHER_WAY(OP_SPS, shift, true, true)
        EITHER_WAY(ACTION_MASKED, execute_masked, field_mask(cpu, instruction))
    case ACTION_OTHER: execute_other(cpu, instruction); break;
    default: __builtin_unreachable();
    }
    // NOLINTEND(bugprone-branch-clone)
}

// What is left of a run's budget, and the time that it has taken.
typedef struct {
    uint64_t left, ticks;
} Meter;

// Executes from `address` on, for as long as each instruction simply leads to the next word, and
// returns the last. That is so while the counter holds `following`, the value it was stepped to.
INLINE const Decoded *run_straight(Processor *cpu, unsigned address, unsigned following,
                                   Meter *meter) {
    Register *source = cpu->source;
    unsigned fetching = 1U << cpu->counter;
    const Word *word = &cpu->memory[address];
    Decoded *instruction = &cpu->decoded[address];
    for (;; instruction++, word++, *source = (Register)++following) {
        if (RARELY(instruction->word != *word)) {
            h800_decode(instruction, *word, (unsigned)(word - cpu->memory));
        }
        cpu->running = instruction;
        meter->ticks += instruction->ticks;
        execute(cpu, instruction);
        if (RARELY(--meter->left == 0) || *source != following || RARELY(cpu->attention != 0) ||
            RARELY((instruction->leaves & fetching) != 0)) {
            return instruction;
        }
    }
}

// Steps a counter that is running backward or has come to an end of memory.
static bool step_unusual_counter(Processor *cpu, Register counter) {
    if (counter == 0 || (counter & ADDRESS_BITS) == STOPPER) {
        machine_stop(&cpu->machine, STOP_FAULT, counter & ADDRESS_BITS,
                     "group %u: the %s counter has run off the %s of memory", cpu->group,
                     cpu->counter == IN_SEQUENCE ? "sequence" : "cosequence",
                     counter == 0 ? "bottom" : "top");
        return false;
    }
    *cpu->source = stepped(counter, 1);
    return true;
}

void h800_run(Processor *cpu, uint64_t budget) {
    Meter meter = {.left = budget};
    while (meter.left > 0) {
        Register counter = *cpu->source;
        unsigned following = counter + 1U;
        if (USUALLY(counter >= REGISTER_PLUS && counter < REGISTER_PLUS + STOPPER)) {
            *cpu->source = (Register)following;
        } else if (step_unusual_counter(cpu, counter)) {
            following = REGISTER_BITS + 1U; // which no counter holds
        } else {
            break;
        }
        const Decoded *instruction = run_straight(cpu, counter & ADDRESS_BITS, following, &meter);
        if (RARELY(cpu->attention != 0)) {
            h800_attend(cpu, instruction);
            if (!machine_running(&cpu->machine)) {
                break;
            }
        } else if (instruction->next != cpu->counter && instruction->next != IN_SAME_COUNTER) {
            cpu->counter = instruction->next;
            cpu->source = &cpu->own[REGISTER_SC + instruction->next];
        }
    }
    cpu->machine.instructions += budget - meter.left;
    cpu->ticks += meter.ticks;
}
