// The run loop for ordinary code: the common instructions, in sequence, within one bank.
//
// It keeps the registers outside word 16 and checks nothing that decoding could check. Before any
// instruction that is less simple (one that names word 16 or the stopper, overflows, or uses a
// device) it puts the registers back and returns, with that instruction untouched, to h400_step.
#include "emu/h400/logic.h"
#include "emu/h400/processor.h"
#include "emu/h400/timing.h"

#define INLINE static inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(condition, 0)

// All addresses here are relative to the bank.
typedef struct {
    Word *memory;
    Word *reserved; // bank 0
    const bool *unusual;
    size_t *index; // by register number; index[0] is zero
    size_t at;     // the instruction to execute
    size_t next;   // the sequence register, as that instruction sees it
    uint64_t ticks;
} Loop;

typedef struct {
    size_t a, b, c;
} Fields;

// Each of these returns true, so that an instruction can end with one.

INLINE bool go_to(Loop *loop, size_t address) {
    loop->at = address;
    loop->next = address + 1;
    return true;
}

INLINE bool go_on(Loop *loop, unsigned further_cycles) {
    loop->ticks += further_cycles * H400_TICKS;
    return go_to(loop, loop->next);
}

INLINE bool store(Loop *loop, size_t address, Word word, unsigned further_cycles) {
    loop->memory[address] = word;
    return go_on(loop, further_cycles);
}

INLINE bool branch(Loop *loop, bool taken, size_t address, unsigned further_cycles) {
    if (taken) {
        loop->next = address;
    }
    return go_on(loop, further_cycles);
}

INLINE Word register_word(const Loop *loop, size_t sequence) {
    return (Word)loop->index[1] << 36 | (Word)loop->index[2] << 24 | (Word)loop->index[3] << 12 |
           sequence;
}

INLINE void load_index_registers(Loop *loop, Word word) {
    loop->index[1] = word >> 36;
    loop->index[2] = word >> 24 & H400_FIELD_MASK;
    loop->index[3] = word >> 12 & H400_FIELD_MASK;
}

// The instructions. One that returns false has changed nothing.

INLINE bool add(Loop *loop, Fields f, bool subtract) {
    Word a = loop->memory[f.a];
    Word b = loop->memory[f.b];
    DecimalSum sum = decimal_add(a, b, subtract);
    if (UNLIKELY(!decimal_are_proper(a, b) || sum.overflow)) {
        return false;
    }
    return store(loop, f.c, sum.word, CYCLES_TO_COMPLEMENT * sum.complements);
}

INLINE bool multiply(Loop *loop, Fields f) {
    Word a = loop->memory[f.a];
    Word b = loop->memory[f.b];
    if (UNLIKELY(!decimal_are_proper(a, b))) {
        return false;
    }
    DecimalPair product = decimal_multiply(a, b);
    loop->reserved[H400_LOW_PRODUCT] = product.low;
    return store(loop, f.c, product.high, cycles_to_multiply(decimal_digits(b)));
}

INLINE bool divide(Loop *loop, Fields f) {
    Word a = loop->memory[f.a];
    Word b = loop->memory[f.b];
    if (UNLIKELY(!decimal_are_proper(a, b) || decimal_digits(b) >= decimal_digits(a))) {
        return false;
    }
    DecimalPair result = decimal_divide(b, a);
    loop->reserved[H400_REMAINDER] = result.low;
    return store(loop, f.c, result.high, cycles_to_divide(decimal_digits(result.high)));
}

INLINE bool compare_numbers(Loop *loop, Fields f, bool for_inequality) {
    Word a = loop->memory[f.a];
    Word b = loop->memory[f.b];
    bool met =
        for_inequality ? decimal_rank(a) != decimal_rank(b) : decimal_rank(a) <= decimal_rank(b);
    return branch(loop, met, f.c, cycles_to_compare(a, b, for_inequality));
}

INLINE bool rotate(Loop *loop, Fields f) {
    unsigned bits = (unsigned)(UNLIKELY(f.b >= WORD_BITS) ? f.b % WORD_BITS : f.b);
    return store(loop, f.c, word_rotated_left(loop->memory[f.a], bits), cycles_to_rotate(bits));
}

INLINE bool block_is_plain(const Loop *loop, size_t first, size_t count) {
    return first > H400_REGISTERS && first + count <= H400_FIELD_MASK &&
           !loop->unusual[first + count];
}

INLINE bool transfer_words(Loop *loop, Fields f) {
    if (f.b == 1) {
        return store(loop, f.c, loop->memory[f.a], 4);
    }
    if (!block_is_plain(loop, f.a, f.b) || !block_is_plain(loop, f.c, f.b)) {
        return false;
    }
    for (size_t i = 0; i < f.b; i++) {
        loop->memory[f.c + i] = loop->memory[f.a + i];
    }
    return go_on(loop, 4 * (unsigned)f.b);
}

INLINE bool select_instruction(Loop *loop, Fields f) {
    unsigned augment = word_superimposed_groups(loop->memory[f.a] & loop->memory[f.b]);
    size_t chosen = (f.c + augment) & H400_FIELD_MASK;
    if (UNLIKELY(chosen <= H400_REGISTERS || loop->unusual[chosen] ||
                 h400_code(loop->memory[chosen]) == h400_code(loop->memory[loop->at]))) {
        return false;
    }
    Word *note = &loop->reserved[H400_CHECK_AND_SELECT];
    *note = word_substituted(*note, chosen, H400_FIELD_MASK);
    loop->at = chosen;
    return true;
}

INLINE bool restore_registers(Loop *loop, Fields f) {
    size_t sequence = loop->memory[f.c] & H400_FIELD_MASK;
    if (UNLIKELY(loop->unusual[sequence])) {
        return false;
    }
    load_index_registers(loop, loop->memory[f.a]);
    return go_to(loop, sequence);
}

INLINE bool test_and_increment(Loop *loop, Fields f, unsigned number) {
    if (UNLIKELY(number == 0)) {
        return false;
    }
    if (loop->index[number] >= f.a) {
        return go_on(loop, cycles_to_loop(number, false));
    }
    loop->index[number] = (loop->index[number] + f.b) & H400_FIELD_MASK;
    return branch(loop, true, f.c, cycles_to_loop(number, true));
}

INLINE bool execute(Loop *loop, const H400Decoded *decoded, Fields f) {
    Word *memory = loop->memory;
    unsigned places = (unsigned)f.b;
    switch (decoded->fast_operation) {
    case H400_ADD: return add(loop, f, false);
    case H400_SUB: return add(loop, f, true);
    case H400_MPY: return multiply(loop, f);
    case H400_DIV: return divide(loop, f);
    case H400_BAD: return store(loop, f.c, (memory[f.a] + memory[f.b]) & WORD_MASK, 0);
    case H400_BSU: return store(loop, f.c, (memory[f.a] - memory[f.b]) & WORD_MASK, 0);
    case H400_EXT: return store(loop, f.c, memory[f.a] & memory[f.b], 0);
    case H400_HAD: return store(loop, f.c, memory[f.a] ^ memory[f.b], 0);
    case H400_SMP: return store(loop, f.c, memory[f.a] | memory[f.b], 0);
    case H400_SST:
        return store(loop, f.c, word_substituted(memory[f.c], memory[f.a], memory[f.b]), 0);
    case H400_SRP:
        return store(loop, f.c, decimal_shift_right(memory[f.a], places), cycles_to_shift(places));
    case H400_SLP:
        return store(loop, f.c, decimal_shift_left(memory[f.a], places), cycles_to_shift(places));
    case H400_SLB: return rotate(loop, f);
    case H400_NAC: return branch(loop, memory[f.a] != memory[f.b], f.c, 0);
    case H400_LAC: return branch(loop, memory[f.a] <= memory[f.b], f.c, 0);
    case H400_NNC: return compare_numbers(loop, f, true);
    case H400_LNC: return compare_numbers(loop, f, false);
    case H400_TSC: memory[f.b] = memory[f.a]; return go_to(loop, f.c);
    case H400_TSN: return transfer_words(loop, f);
    case H400_SCH: return go_to(loop, f.c);
    case H400_SEL: return select_instruction(loop, f);
    case H400_NOP: return go_on(loop, 0);
    case H400_SET:
        loop->index[1] = f.a;
        loop->index[2] = f.b;
        loop->index[3] = f.c;
        return go_on(loop, 0);
    case H400_STX: memory[f.a] = register_word(loop, loop->next); return go_to(loop, f.c);
    case H400_RTX: return restore_registers(loop, f);
    case H400_LUP: return test_and_increment(loop, f, h400_index(decoded->word, H400_B));
    default: return false;
    }
}

// False if an indexed address turns out to be unusual, or to lie in another bank.
INLINE bool form_addresses(const Loop *loop, const H400Decoded *decoded, bool one_bank, Fields *f) {
    *f = (Fields){decoded->field[H400_A], decoded->field[H400_B], decoded->field[H400_C]};
    if (!decoded->indexed) {
        return true;
    }
    f->a = (f->a + loop->index[decoded->index[H400_A]]) & H400_FIELD_MASK;
    f->b = (f->b + loop->index[decoded->index[H400_B]]) & H400_FIELD_MASK;
    f->c = (f->c + loop->index[decoded->index[H400_C]]) & H400_FIELD_MASK;
    return one_bank && !(loop->unusual[f->a] | loop->unusual[f->b] | loop->unusual[f->c]);
}

void h400_fast_run(H400 *cpu, uint64_t budget) {
    uint32_t bank = cpu->banks[H400_SEQUENCE];
    bool one_bank = cpu->banks[1] == bank && cpu->banks[2] == bank && cpu->banks[3] == bank;
    size_t index[H400_REGISTER_COUNT] = {0};
    Loop loop = {&cpu->memory[bank], cpu->memory, &cpu->unusual[bank], index, .ticks = cpu->ticks};
    load_index_registers(&loop, cpu->memory[H400_REGISTERS]);
    go_to(&loop, h400_register(cpu, H400_SEQUENCE));
    if (loop.unusual[loop.at]) {
        return;
    }
    const H400Decoded *decoded_bank = &cpu->decoded[bank];
    uint64_t left = budget;
    for (; left > 0; left--) {
        const H400Decoded *decoded = &decoded_bank[loop.at];
        if (UNLIKELY(decoded->word != loop.memory[loop.at])) {
            h400_decode(cpu, bank + (uint32_t)loop.at);
        }
        Fields fields;
        if (UNLIKELY(!form_addresses(&loop, decoded, one_bank, &fields) ||
                     !execute(&loop, decoded, fields))) {
            break;
        }
        loop.ticks += decoded->ticks;
    }
    if (loop.next != loop.at + 1) {
        cpu->has_selection = true;
        cpu->selection = bank + (uint32_t)loop.at;
        cpu->nesting = 0;
    }
    cpu->memory[H400_REGISTERS] = register_word(&loop, cpu->has_selection ? loop.next : loop.at);
    cpu->ticks = loop.ticks;
    cpu->machine.instructions += budget - left;
}
