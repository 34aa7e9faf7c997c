// The run loop for ordinary code: the common instructions, in sequence, within one bank.
//
// It keeps the registers outside word 16 and checks nothing that decoding could check. Before any
// instruction that is less simple (one that names word 16 or the stopper, overflows, or uses a
// device) it puts the registers back and returns, with that instruction untouched, to h400_step.
#include "emu/h400/cpu/cpu.h"
#include "emu/h400/isa/logic.h"
#include "emu/h400/isa/timing.h"

// State kept out of the hot loop's registers. All addresses are relative to the bank.
struct H400FastRun {
    size_t index[H400_REGISTER_COUNT]; // by register number; index[0] is zero
    const H400Decoded *decoded;
    const bool *unusual;
    Word *reserved;         // bank 0
    bool indexes_elsewhere; // some index register is set to another bank
    const H400Decoded *at;  // where the last stretch ended

    // A copy of the instruction that SEL has chosen, and after it the way back into sequence.
    H400Decoded selected[2];
};

// The hot state, which each handler passes to the next in the host's registers.
typedef struct {
    H400FastRun *run;
    Word *memory;
    const H400Decoded *at; // the instruction to execute; at[1].offset is the sequence register
    Meter meter;
} State;

typedef struct {
    size_t a, b, c;
} Fields;

// Each of these returns true, so that an instruction can end with one.

INLINE bool finish(State *s, const H400Decoded *next, uint64_t further_cycles) {
    s->meter += (Meter)further_cycles + s->at->cost;
    s->at = next;
    return true;
}

INLINE bool go_on(State *s, uint64_t further_cycles) {
    return finish(s, s->at + 1, further_cycles);
}

INLINE bool branch(State *s, bool taken, size_t address, uint64_t further_cycles) {
    return finish(s, taken ? &s->run->decoded[address] : s->at + 1, further_cycles);
}

INLINE bool go_to(State *s, size_t address) {
    return branch(s, true, address, 0);
}

INLINE bool store(State *s, size_t address, Word word, uint64_t further_cycles) {
    s->memory[address] = word;
    return go_on(s, further_cycles);
}

INLINE Word register_word(const H400FastRun *run, const H400Decoded *sequence) {
    return (Word)run->index[1] << 36 | (Word)run->index[2] << 24 | (Word)run->index[3] << 12 |
           sequence->offset;
}

INLINE void load_index_registers(H400FastRun *run, Word word) {
    run->index[1] = word >> 36;
    run->index[2] = word >> 24 & H400_FIELD_MASK;
    run->index[3] = word >> 12 & H400_FIELD_MASK;
}

// The instructions. One that returns false has changed nothing.

INLINE bool add(State *s, Fields f, bool subtract) {
    Word a = s->memory[f.a];
    Word b = s->memory[f.b];
    if (RARELY(!bcd_are_proper(a, b))) {
        return false;
    }
    DecimalSum sum = decimal_add(a, b, subtract);
    return !RARELY(sum.overflow) && store(s, f.c, sum.word, sum.cycles);
}

INLINE bool multiply(State *s, Fields f) {
    Word a = s->memory[f.a];
    Word b = s->memory[f.b];
    if (RARELY(!bcd_are_proper(a, b))) {
        return false;
    }
    DecimalPair product = decimal_multiply(a, b);
    s->run->reserved[H400_LOW_PRODUCT] = product.low;
    return store(s, f.c, product.high, cycles_to_multiply(decimal_digits(b)));
}

INLINE bool divide(State *s, Fields f) {
    Word a = s->memory[f.a];
    Word b = s->memory[f.b];
    if (RARELY(!bcd_are_proper(a, b) || decimal_digits(b) >= decimal_digits(a))) {
        return false;
    }
    DecimalPair result = decimal_divide(b, a);
    s->run->reserved[H400_REMAINDER] = result.low;
    return store(s, f.c, result.high, cycles_to_divide(decimal_digits(result.high)));
}

INLINE bool shift(State *s, Fields f, bool left) {
    if (RARELY(f.b >= DECIMAL_DIGITS)) {
        return false;
    }
    Word word = left ? decimal_shift_left(s->memory[f.a], (unsigned)f.b)
                     : decimal_shift_right(s->memory[f.a], (unsigned)f.b);
    return store(s, f.c, word, cycles_to_shift((unsigned)f.b));
}

INLINE bool rotate(State *s, Fields f) {
    unsigned bits = (unsigned)f.b;
    return !RARELY(bits >= WORD_BITS) &&
           store(s, f.c, word_rotated_left(s->memory[f.a], bits), cycles_to_rotate(bits));
}

INLINE bool compare_numbers(State *s, Fields f, bool for_inequality) {
    Word a = s->memory[f.a];
    Word b = s->memory[f.b];
    bool met =
        for_inequality ? decimal_rank(a) != decimal_rank(b) : decimal_rank(a) <= decimal_rank(b);
    return branch(s, met, f.c, cycles_to_compare(a, b, for_inequality));
}

INLINE bool transfer_and_go(State *s, Fields f) {
    s->memory[f.b] = s->memory[f.a];
    return go_to(s, f.c);
}

INLINE bool block_is_plain(const State *s, size_t first, size_t count) {
    return first > H400_REGISTERS && first + count <= H400_FIELD_MASK &&
           !s->run->unusual[first + count];
}

INLINE bool transfer_words(State *s, Fields f) {
    if (f.b == 1) {
        return store(s, f.c, s->memory[f.a], cycles_to_transfer(1));
    }
    if (!block_is_plain(s, f.a, f.b) || !block_is_plain(s, f.c, f.b)) {
        return false;
    }
    for (size_t i = 0; i < f.b; i++) {
        s->memory[f.c + i] = s->memory[f.a + i];
    }
    return go_on(s, cycles_to_transfer((unsigned)f.b));
}

INLINE bool select_instruction(State *s, Fields f) {
    unsigned augment = word_superimposed_groups(s->memory[f.a] & s->memory[f.b]);
    size_t chosen = (f.c + augment) & H400_FIELD_MASK;
    const H400Decoded *instruction = &s->run->decoded[chosen];
    if (RARELY(chosen <= H400_REGISTERS || s->run->unusual[chosen] ||
               instruction->word != s->memory[chosen] || instruction->operation == H400_SEL)) {
        return false;
    }
    Word *note = &s->run->reserved[H400_CHECK_AND_SELECT];
    *note = word_substituted(*note, chosen, H400_FIELD_MASK);
    H400Decoded *selected = s->run->selected;
    selected[0] = *instruction;
    selected[0].handler = instruction->handler; // so that the jump need not wait for the copy
    selected[1].offset = s->at[1].offset;
    selected[1].word = s->memory[selected[1].offset];
    return finish(s, selected, 0);
}

// A marker among the decoded words that leads back into sequence. It takes no count and no time.
INLINE bool resume_sequence(State *s) {
    s->at = &s->run->decoded[s->at->offset];
    return true;
}

INLINE bool set_registers(State *s, Fields f) {
    s->run->index[1] = f.a;
    s->run->index[2] = f.b;
    s->run->index[3] = f.c;
    return go_on(s, 0);
}

INLINE bool store_registers(State *s, Fields f) {
    s->memory[f.a] = register_word(s->run, s->at + 1);
    return go_to(s, f.c);
}

INLINE bool restore_registers(State *s, Fields f) {
    size_t sequence = s->memory[f.c] & H400_FIELD_MASK;
    if (RARELY(s->run->unusual[sequence])) {
        return false;
    }
    load_index_registers(s->run, s->memory[f.a]);
    return go_to(s, sequence);
}

INLINE bool test_and_increment(State *s, Fields f) {
    unsigned number = h400_index(s->at->word, H400_B);
    size_t *index = &s->run->index[number];
    if (RARELY(number == 0)) {
        return false;
    }
    if (*index >= f.a) {
        return go_on(s, cycles_to_loop(number, false));
    }
    *index = (*index + f.b) & H400_FIELD_MASK;
    return branch(s, true, f.c, cycles_to_loop(number, true));
}

#define FAST_OPERATIONS(DO)                                                                        \
    DO(ADD, add(&s, f, false))                                                                     \
    DO(SUB, add(&s, f, true))                                                                      \
    DO(MPY, multiply(&s, f))                                                                       \
    DO(DIV, divide(&s, f))                                                                         \
    DO(BAD, store(&s, f.c, (memory[f.a] + memory[f.b]) & WORD_MASK, 0))                            \
    DO(BSU, store(&s, f.c, (memory[f.a] - memory[f.b]) & WORD_MASK, 0))                            \
    DO(EXT, store(&s, f.c, memory[f.a] & memory[f.b], 0))                                          \
    DO(HAD, store(&s, f.c, memory[f.a] ^ memory[f.b], 0))                                          \
    DO(SMP, store(&s, f.c, memory[f.a] | memory[f.b], 0))                                          \
    DO(SST, store(&s, f.c, word_substituted(memory[f.c], memory[f.a], memory[f.b]), 0))            \
    DO(SRP, shift(&s, f, false))                                                                   \
    DO(SLP, shift(&s, f, true))                                                                    \
    DO(SLB, rotate(&s, f))                                                                         \
    DO(NAC, branch(&s, memory[f.a] != memory[f.b], f.c, 0))                                        \
    DO(LAC, branch(&s, memory[f.a] <= memory[f.b], f.c, 0))                                        \
    DO(NNC, compare_numbers(&s, f, true))                                                          \
    DO(LNC, compare_numbers(&s, f, false))                                                         \
    DO(TSC, transfer_and_go(&s, f))                                                                \
    DO(TSN, transfer_words(&s, f))                                                                 \
    DO(SCH, go_to(&s, f.c))                                                                        \
    DO(SEL, select_instruction(&s, f))                                                             \
    DO(NOP, go_on(&s, 0))                                                                          \
    DO(SET, set_registers(&s, f))                                                                  \
    DO(STX, store_registers(&s, f))                                                                \
    DO(RTX, restore_registers(&s, f))                                                              \
    DO(LUP, test_and_increment(&s, f))

// Passing from one instruction to the next.

INLINE Meter leave(State s) {
    s.run->at = s.at;
    return s.meter;
}

INLINE Meter proceed(State s) {
    if (RARELY(s.meter < 0) || RARELY(s.at->word != s.memory[s.at->offset])) {
        return leave(s);
    }
    return s.at->handler(s.run, s.memory, s.at, s.meter);
}

enum { IN_A = 1 << H400_A, IN_B = 1 << H400_B, IN_C = 1 << H400_C, IN_ANY = IN_A | IN_B | IN_C };

// Returns whether the address turns out to be unusual.
INLINE bool add_index(const State *s, size_t *address, H400Field field, unsigned indexed) {
    if (!(indexed & 1U << field)) {
        return false;
    }
    *address = (*address + s->run->index[s->at->index[field]]) & H400_FIELD_MASK;
    return s->run->unusual[*address];
}

// False if an address is unusual, or may lie in another bank.
INLINE bool add_indexes(const State *s, Fields *f, unsigned indexed) {
    bool unusual = s->run->indexes_elsewhere;
    unusual |= add_index(s, &f->a, H400_A, indexed);
    unusual |= add_index(s, &f->b, H400_B, indexed);
    unusual |= add_index(s, &f->c, H400_C, indexed);
    return !RARELY(unusual);
}

#define HANDLER(name, executed)                                                                    \
    static Meter name(H400FastRun *run, Word *memory, const H400Decoded *at, Meter meter) {        \
        State s = {run, memory, at, meter};                                                        \
        Fields f = {at->field[H400_A], at->field[H400_B], at->field[H400_C]};                      \
        (void)f;                                                                                   \
        return (executed) ? proceed(s) : leave(s);                                                 \
    }

// Most indexed instructions index one field.
#define HANDLERS_OF(operation, executed)                                                           \
    HANDLER(direct_##operation, executed)                                                          \
    HANDLER(a_indexed_##operation, add_indexes(&s, &f, IN_A) && (executed))                        \
    HANDLER(b_indexed_##operation, add_indexes(&s, &f, IN_B) && (executed))                        \
    HANDLER(c_indexed_##operation, add_indexes(&s, &f, IN_C) && (executed))                        \
    HANDLER(indexed_##operation, add_indexes(&s, &f, IN_ANY) && (executed))

#define TABLE_ROW(operation, executed)                                                             \
    [H400_##operation] = {                                                                         \
        direct_##operation, [IN_A] = a_indexed_##operation, [IN_B] = b_indexed_##operation,        \
        [IN_C] = c_indexed_##operation, [IN_ANY] = indexed_##operation},

FAST_OPERATIONS(HANDLERS_OF)
HANDLER(after_selection, resume_sequence(&s))
HANDLER(decline, false)

H400Handler *h400_handler(H400Operation operation, unsigned indexed) {
    static H400Handler *const HANDLERS[H400_OPERATIONS][IN_ANY + 1] = {FAST_OPERATIONS(TABLE_ROW)};
    H400Handler *const *row = HANDLERS[operation];
    if (!row[0]) {
        return decline;
    }
    return row[indexed] ? row[indexed] : row[IN_ANY];
}

void h400_fast_run(H400 *cpu, uint64_t budget) {
    uint32_t bank = cpu->banks[H400_SEQUENCE];
    unsigned sequence = h400_register(cpu, H400_SEQUENCE);
    if (cpu->unusual[bank + sequence] || h400_decoded(cpu, bank + sequence)->handler == decline) {
        return;
    }
    H400FastRun run = {
        .decoded = &cpu->decoded[bank],
        .unusual = &cpu->unusual[bank],
        .reserved = cpu->memory,
        .indexes_elsewhere =
            cpu->banks[1] != bank || cpu->banks[2] != bank || cpu->banks[3] != bank,
        .at = &cpu->decoded[bank + sequence],
        .selected[1].handler = after_selection,
    };
    load_index_registers(&run, cpu->memory[H400_REGISTERS]);
    uint64_t left = budget;
    for (bool going = true; going && left > 0;) {
        Meter start = meter_start(left);
        Meter end = run.at->handler(&run, &cpu->memory[bank], run.at, start);
        MeterReading used = meter_read(start, end);
        left -= used.instructions;
        h400_spend(cpu, used.time);
        going = end < 0;
        if (run.at->word != cpu->memory[bank + run.at->offset]) {
            run.at = h400_decoded(cpu, bank + run.at->offset);
            going = true;
        }
    }
    cpu->has_selection = run.at == run.selected;
    cpu->selection = bank + run.at->offset;
    cpu->nesting = 0;
    cpu->memory[H400_REGISTERS] = register_word(&run, run.at + cpu->has_selection);
    cpu->machine.instructions += budget - left;
}
