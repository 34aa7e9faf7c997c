// The instructions that touch only memory and registers. EASY II manual, Section IV.
#include "emu/h400/cpu/orders.h"

#include "emu/h400/isa/floating.h"
#include "emu/h400/isa/logic.h"
#include "emu/h400/isa/timing.h"

static void jump(H400 *cpu, uint32_t address) {
    h400_set_register(cpu, H400_SEQUENCE, address);
}

// Arithmetic.

// No source says that digits above 9 were checked, or what became of them.
static Word decimal_operand(H400 *cpu, uint32_t address) {
    Word word = cpu->memory[address];
    if (bcd_are_proper(word, word)) {
        return word;
    }
    if (!cpu->told_of_digits) {
        cpu->told_of_digits = true;
        machine_warn(&cpu->machine, cpu->current,
                     "the decimal operand in location %u has a digit above 9", address);
    }
    return decimal_made_proper(word);
}

void h400_add(H400 *cpu, const H400Order *order) {
    Word a = decimal_operand(cpu, order->a);
    Word b = decimal_operand(cpu, order->b);
    DecimalSum sum = decimal_add(a, b, order->operation == H400_SUB);
    h400_store(cpu, order->c, sum.word);
    h400_spend(cpu, sum.cycles);
    if (sum.overflow) {
        h400_call_for_error(cpu, H400_CALL_OVERFLOW, "decimal overflow");
    }
}

void h400_multiply(H400 *cpu, const H400Order *order) {
    Word a = decimal_operand(cpu, order->a);
    Word b = decimal_operand(cpu, order->b);
    DecimalPair product = decimal_multiply(a, b);
    h400_store(cpu, H400_LOW_PRODUCT, product.low);
    h400_store(cpu, order->c, product.high);
    h400_spend(cpu, cycles_to_multiply(decimal_digits(b)));
}

void h400_divide(H400 *cpu, const H400Order *order) {
    Word divisor = decimal_operand(cpu, order->a);
    Word dividend = decimal_operand(cpu, order->b);
    if (decimal_digits(dividend) >= decimal_digits(divisor)) {
        h400_call_for_error(cpu, H400_CALL_OVERFLOW, "division overcapacity");
        return;
    }
    DecimalPair result = decimal_divide(dividend, divisor);
    h400_store(cpu, H400_REMAINDER, result.low);
    h400_store(cpu, order->c, result.high);
    h400_spend(cpu, cycles_to_divide(decimal_digits(result.high)));
}

void h400_floating(H400 *cpu, const H400Order *order) {
    const uint64_t fraction = 0xFFFFFFFFF;
    Word a = decimal_operand(cpu, order->a);
    Word b = decimal_operand(cpu, order->b);
    FloatingResult result;
    switch (order->operation) {
    case H400_FPM:
        result = floating_multiply(a, b);
        h400_spend(cpu, cycles_to_multiply(b & fraction));
        break;
    case H400_FPD:
        result = floating_divide(b, a);
        // Auerbach gives only a range of times, which seven cycles a subtraction fills.
        h400_spend(cpu, 7 * decimal_sum_of_digits(result.word & fraction));
        break;
    case H400_FLT: result = floating_from_fixed(b, a); break;
    case H400_UNF: result = floating_to_fixed(b, a); break;
    default: result = floating_add(a, b, order->operation == H400_FPS); break;
    }
    h400_spend(cpu, 2 * result.shifts);
    if (result.overflow) {
        h400_call_for_error(cpu, H400_CALL_OVERFLOW, "floating-point overflow");
    } else {
        h400_store(cpu, order->c, result.word);
    }
}

void h400_logic(H400 *cpu, const H400Order *order) {
    Word a = cpu->memory[order->a];
    Word b = cpu->memory[order->b];
    Word result;
    switch (order->operation) {
    case H400_BAD: result = a + b; break;
    case H400_BSU: result = a - b; break;
    case H400_EXT: result = a & b; break;
    case H400_HAD: result = a ^ b; break;
    case H400_SMP: result = a | b; break;
    default: result = word_substituted(cpu->memory[order->c], a, b); break;
    }
    h400_store(cpu, order->c, result);
}

void h400_shift(H400 *cpu, const H400Order *order) {
    Word word = cpu->memory[order->a];
    if (order->operation == H400_SLB) {
        word = word_rotated_left(word, order->b % WORD_BITS);
        h400_spend(cpu, cycles_to_rotate(order->b % WORD_BITS));
    } else {
        word = order->operation == H400_SRP ? decimal_shift_right(word, order->b)
                                            : decimal_shift_left(word, order->b);
        h400_spend(cpu, cycles_to_shift(order->b));
    }
    h400_store(cpu, order->c, word);
}

// Decisions.

void h400_compare(H400 *cpu, const H400Order *order) {
    Word a = cpu->memory[order->a];
    Word b = cpu->memory[order->b];
    bool met;
    switch (order->operation) {
    case H400_NAC: met = a != b; break;
    case H400_LAC: met = a <= b; break;
    case H400_NNC:
        met = decimal_rank(a) != decimal_rank(b);
        h400_spend(cpu, cycles_to_compare(a, b, true));
        break;
    default:
        met = decimal_rank(a) <= decimal_rank(b);
        h400_spend(cpu, cycles_to_compare(a, b, false));
        break;
    }
    if (met) {
        jump(cpu, order->c);
    }
}

void h400_compare_extended(H400 *cpu, const H400Order *order) {
    uint32_t a = order->a;
    uint32_t b = order->b;
    unsigned pairs = 1;
    for (; cpu->memory[a] == cpu->memory[b]; pairs++) {
        if (h400_following(cpu, a) == a && h400_following(cpu, b) == b) {
            h400_fault(cpu, "EXC finds no difference, and would never end");
            return;
        }
        a = h400_following(cpu, a);
        b = h400_following(cpu, b);
    }
    if (cpu->memory[a] < cpu->memory[b]) {
        jump(cpu, order->c);
    }
    h400_store_field(cpu, H400_TERMINATION, H400_C, a);
    h400_spend(cpu, 8 * pairs);
}

// Transfers and sequence changes.

void h400_transfer_words(H400 *cpu, const H400Order *order) {
    uint32_t from = order->a;
    uint32_t to = order->c;
    for (uint32_t left = order->b; left > 0; left--) {
        h400_store(cpu, to, cpu->memory[from]);
        from = h400_following(cpu, from);
        to = h400_following(cpu, to);
    }
    h400_spend(cpu, cycles_to_transfer(order->b));
}

static void call_programmed(H400 *cpu, uint32_t address) {
    // What a selection picks depends only on where it stands and on word 12, which holds that
    // place. A chain with more links than memory has words has therefore closed on itself.
    if (cpu->nesting > 2 * H400_MAX_WORDS) {
        h400_fault(cpu, "SEL selects itself without end");
    }
    cpu->has_selection = true;
    cpu->selection = address;
}

static void select_instruction(H400 *cpu, const H400Order *order) {
    unsigned augment = word_superimposed_groups(cpu->memory[order->a] & cpu->memory[order->b]);
    uint32_t chosen = (order->c & ~(uint32_t)H400_FIELD_MASK) + ((order->c + augment) & cpu->wrap);
    h400_store_field(cpu, H400_CHECK_AND_SELECT, H400_C, chosen);
    call_programmed(cpu, chosen);
}

static bool a_switch_is_on(const H400 *cpu, unsigned named) {
    return cpu->machine.switches >> 1 & named & H400_SWITCH_MASK;
}

void h400_sequence(H400 *cpu, const H400Order *order) {
    switch (order->operation) {
    case H400_TSC:
        jump(cpu, order->c);
        h400_store(cpu, order->b, cpu->memory[order->a]);
        break;
    case H400_SCH: jump(cpu, order->c); break;
    case H400_SCO: jump(cpu, a_switch_is_on(cpu, order->b) ? order->a : order->c); break;
    case H400_SEL: select_instruction(cpu, order); break;
    case H400_HLT:
        if (order->b & H400_HALT_ALWAYS || a_switch_is_on(cpu, order->b)) {
            machine_stop(&cpu->machine, STOP_HALT, cpu->current, "halt");
        }
        break;
    default: break; // NOP; and SUP, which starts only when no card is on its way
    }
}

// Index registers, banks and priority.

static void loop(H400 *cpu, const H400Order *order) {
    unsigned number = h400_index(order->word, H400_B);
    unsigned value = number ? h400_register(cpu, number) : 0;
    h400_spend(cpu, cycles_to_loop(number, value < order->a));
    if (value < order->a) {
        if (number) {
            h400_set_register(cpu, number, value + order->b);
        }
        jump(cpu, order->c);
    }
}

static void restore_registers(H400 *cpu, uint32_t indexes, uint32_t sequence) {
    h400_store(cpu, H400_REGISTERS,
               word_substituted(cpu->memory[indexes], cpu->memory[sequence], H400_FIELD_MASK));
}

void h400_index_order(H400 *cpu, const H400Order *order) {
    switch (order->operation) {
    case H400_SET:
        h400_set_register(cpu, 1, order->a);
        h400_set_register(cpu, 2, order->b);
        h400_set_register(cpu, 3, order->c);
        break;
    case H400_STX:
        h400_store(cpu, order->a, cpu->memory[H400_REGISTERS]);
        jump(cpu, order->c);
        break;
    case H400_RTX: restore_registers(cpu, order->a, order->c); break;
    default: loop(cpu, order); break;
    }
}

// The four bank indicators are written as four octal digits, in the order of word 16.
static unsigned bank_digit_shift(unsigned number) {
    return h400_register_shift(number) / 4;
}

static unsigned bank_digits(const H400 *cpu) {
    unsigned digits = 0;
    for (unsigned number = 0; number < H400_REGISTER_COUNT; number++) {
        digits |= cpu->banks[number] / H400_BANK_WORDS << bank_digit_shift(number);
    }
    return digits;
}

static void set_bank_digits(H400 *cpu, unsigned chosen, unsigned digits) {
    for (unsigned number = 0; number < H400_REGISTER_COUNT; number++) {
        uint32_t bank = (digits >> bank_digit_shift(number) & 7U) * H400_BANK_WORDS;
        if (chosen >> bank_digit_shift(number) & 7U && h400_check_address(cpu, bank)) {
            cpu->banks[number] = bank;
        }
    }
}

void h400_set_banks(H400 *cpu, const H400Order *order) {
    set_bank_digits(cpu, order->a, order->b);
    jump(cpu, order->c);
}

// What the Bi bits of SPX and RPX do to the subsequence control register.
enum { CONTROL_KEEP, CONTROL_HOLD, CONTROL_RELEASE, CONTROL_RESTORE };

void h400_priority(H400 *cpu, const H400Order *order) {
    unsigned control = h400_index(order->word, H400_B);
    uint32_t second = h400_following(cpu, order->a);
    if (order->operation == H400_SPX) {
        h400_store(cpu, order->a, cpu->memory[H400_REGISTERS]);
        if (cpu->model->is_1400) {
            h400_store(cpu, second, h400_with_field(bank_digits(cpu), H400_B, cpu->calls_held));
            set_bank_digits(cpu, H400_FIELD_MASK, order->b);
        }
        jump(cpu, order->c - cpu->serving_error);
        h400_spend(cpu, (control == CONTROL_KEEP ? 0U : 2U) + cpu->serving_error);
    } else {
        Word saved = cpu->memory[second];
        restore_registers(cpu, order->a, cpu->model->is_1400 ? order->c : order->a);
        if (cpu->model->is_1400) {
            set_bank_digits(cpu, H400_FIELD_MASK, h400_field(saved, H400_C));
        }
        if (control == CONTROL_RESTORE) {
            cpu->calls_held = cpu->model->is_1400 && h400_field(saved, H400_B) != 0;
        }
    }
    if (control == CONTROL_HOLD || control == CONTROL_RELEASE) {
        cpu->calls_held = control == CONTROL_HOLD;
    }
}

// Checks.

const Word *h400_block(const H400 *cpu, uint32_t address, size_t count, Word *spare) {
    if ((address & H400_FIELD_MASK) + count <= cpu->stopper) {
        return &cpu->memory[address];
    }
    for (size_t i = 0; i < count; i++, address = h400_following(cpu, address)) {
        spare[i] = cpu->memory[address];
    }
    return spare;
}

void h400_orthocount(H400 *cpu, const H400Order *order) {
    Word spare[H400_MAX_RECORD_WORDS];
    size_t count = order->b % (H400_MAX_RECORD_WORDS + 1);
    const Word *words = h400_block(cpu, order->a, count, spare);
    Word orthowords[ORTHOWORDS] = {WORD_MASK, WORD_MASK};
    if (count > 0) {
        compute_orthowords(words, count, orthowords);
    }
    h400_store(cpu, order->c, orthowords[0]);
    h400_store(cpu, h400_following(cpu, order->c), orthowords[1]);
    h400_spend(cpu, 2 * (unsigned)count);
}

void h400_check_parity(H400 *cpu, const H400Order *order) {
    uint32_t address = order->a;
    for (uint32_t left = order->b; left > 0; left--, address = h400_following(cpu, address)) {
        h400_spend(cpu, 2);
        if (cpu->bad_parity[address]) {
            h400_set_parity(cpu, address, false);
            h400_store_field(cpu, H400_CHECK_AND_SELECT, H400_A, address);
            call_programmed(cpu, order->c);
            return;
        }
    }
}
