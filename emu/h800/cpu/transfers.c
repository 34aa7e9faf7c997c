// The instructions that work along a run of words (section VIII of the manual), and the two that
// serve orthotronic control (section XII).
#include "emu/h800/cpu/operand.h"

// One of the counters AU1 and AU2, as it walks through memory or through the special registers.
typedef struct {
    H800Register *counter;
    bool among_registers;
    bool active;
} Walk;

static Walk begin_walk(H800 *cpu, H800Operand operand, unsigned counter) {
    Walk walk = {&cpu->own[counter], names_register(cpu, operand), is_active(operand)};
    if (!walk.active) {
        return walk;
    }
    if (is_memory_mode(operand)) {
        *walk.counter = register_for(memory_address(cpu, operand));
    } else if (walk.among_registers) {
        *walk.counter = register_for(register_address(cpu, operand));
    } else {
        Selection selection = select_register(cpu, register_address(cpu, operand));
        *walk.counter = use_and_step(selection.special, selection.increment);
    }
    return walk;
}

INLINE Word read_next(H800 *cpu, Walk walk) {
    if (!walk.active) {
        return cpu->accumulator;
    }
    unsigned address = count_off(walk.counter);
    return walk.among_registers ? read_selection(cpu, select_register(cpu, address))
                                : load(cpu, address);
}

INLINE void write_next(H800 *cpu, Walk walk, Word word) {
    if (!walk.active) {
        return;
    }
    unsigned address = count_off(walk.counter);
    if (walk.among_registers) {
        write_selection(cpu, select_register(cpu, address), word, WORD_MASK);
    } else {
        h800_set_word(cpu, address, word);
    }
}

// With a count of zero nothing moves, but YUL allows for one step of the register in A (inferred).
void h800_transfer_repeatedly(H800 *cpu, const H800Decoded *instruction) {
    if (instruction->count == 0 && is_active(instruction->a) && !is_memory_mode(instruction->a)) {
        Selection selection = select_register(cpu, register_address(cpu, instruction->a));
        use_and_step(selection.special, selection.increment);
    }
    for (unsigned i = 0; i < instruction->count; i++) {
        write_operand(cpu, instruction->c, read_operand(cpu, instruction->a, cpu->accumulator));
    }
}

void h800_transfer_words(H800 *cpu, const H800Decoded *instruction) {
    if (instruction->count == 0) {
        return;
    }
    Walk from = begin_walk(cpu, instruction->a, REGISTER_AU1);
    Walk to = begin_walk(cpu, instruction->c, REGISTER_AU2);
    for (unsigned i = 0; i < instruction->count; i++) {
        write_next(cpu, to, read_next(cpu, from));
    }
}

static bool interrupted(const H800 *cpu) {
    return cpu->attention & (ATTENTION_TRAP | ATTENTION_STOPPED);
}

void h800_transfer_to_end_word(H800 *cpu, const H800Decoded *instruction) {
    bool item = instruction->operation == H800_OP_IT;
    Walk from = begin_walk(cpu, instruction->a, REGISTER_AU1);
    write_operand(cpu, instruction->b, item ? END_OF_ITEM_WORD : END_OF_RECORD_WORD);
    Walk to = begin_walk(cpu, instruction->c, REGISTER_AU2);
    for (unsigned count = 1; count <= MEMORY_WORDS; count++) {
        Word word = read_next(cpu, from);
        write_next(cpu, to, word);
        if ((item ? is_end_of_item(word) : word == END_OF_RECORD_WORD) || interrupted(cpu)) {
            cpu->ticks += (uint64_t)count * cpu->model->word_moved;
            return;
        }
    }
    h800_control_error(cpu, "the transfer meets no end-of-%s word", item ? "item" : "record");
}

// Parity does not matter to an orthocount, which is how a program finds what a bad word should be.
static Word load_ignoring_parity(H800 *cpu, unsigned address) {
    Word word = h800_word(cpu, address);
    return word & FAULTY_WORD ? load(cpu, address) : word & WORD_MASK;
}

static bool orthocount(H800 *cpu, bool distributed, Word orthowords[ORTHOWORDS]) {
    orthowords[0] = orthowords[1] = WORD_MASK;
    for (unsigned count = 0; count < MEMORY_WORDS && !interrupted(cpu); count++) {
        Word word = load_ignoring_parity(cpu, count_off(&cpu->own[REGISTER_AU1]));
        if (word == END_OF_RECORD_WORD) {
            cpu->ticks += (uint64_t)count * cpu->model->word_orthocounted;
            return true;
        }
        Word sum = orthowords[0] ^ word;
        orthowords[0] = orthowords[1];
        orthowords[1] = sum;
        if (distributed && is_end_of_item(word)) {
            load_in_same_array(&cpu->own[REGISTER_AU1],
                               load(cpu, count_off(&cpu->own[REGISTER_AU2])));
            add_cycles(cpu, 2);
        }
    }
    if (!interrupted(cpu)) {
        h800_control_error(cpu, "the orthocount meets no end-of-record word");
    }
    return false;
}

void h800_compute_orthocount(H800 *cpu, const H800Decoded *instruction) {
    Walk from = begin_walk(cpu, instruction->a, REGISTER_AU1);
    Walk table = begin_walk(cpu, instruction->b, REGISTER_AU2);
    H800Register first_entry = *table.counter;
    Walk to = begin_walk(cpu, instruction->c, REGISTER_AU2);
    if (!from.active || !to.active || from.among_registers || to.among_registers) {
        h800_control_error(cpu, "the A and C addresses of CC must be in memory");
        return;
    }
    H800Register result = *to.counter;
    h800_set_word(cpu, location_in(result), END_OF_RECORD_WORD);
    *table.counter = first_entry;

    Word orthowords[ORTHOWORDS];
    if (orthocount(cpu, table.active, orthowords)) {
        *to.counter = result;
        write_next(cpu, to, orthowords[0]);
        write_next(cpu, to, orthowords[1]);
        h800_set_word(cpu, location_in(*to.counter), END_OF_RECORD_WORD);
    }
}

// The rows of a word that lie under a mask, as BAD_ROW bits (Figure XII-3).
static Word rows_under(Word mask) {
    uint8_t rows[ROWS_PER_WORD];
    word_to_rows(mask, LAYOUT_INTERLEAVED, rows);
    Word under = 0;
    for (unsigned row = 0; row < ROWS_PER_WORD; row++) {
        under |= rows[row] != 0 ? BAD_ROW(row) : 0;
    }
    return under;
}

void h800_check_parity(H800 *cpu, const H800Decoded *instruction, Word mask) {
    H800Operand from = instruction->a;
    Word word;
    Word bad_rows = 0;
    if (!is_active(from) || names_register(cpu, from)) {
        word = read_operand(cpu, from, cpu->accumulator);
    } else {
        unsigned address;
        if (is_memory_mode(from)) {
            address = memory_address(cpu, from);
        } else {
            Selection selection = select_register(cpu, register_address(cpu, from));
            address = location_in(use_and_step(selection.special, selection.increment));
        }
        bad_rows = h800_word(cpu, address) & rows_under(mask);
        word = load_ignoring_parity(cpu, address);
    }

    if (is_memory_mode(instruction->b)) { // the rows outside the mask keep their parity, bad or not
        unsigned to = memory_address(cpu, instruction->b);
        Word kept = mask == WORD_MASK ? 0 : h800_word(cpu, to) & ~(mask | rows_under(mask));
        h800_set_word(cpu, to, kept | (word & mask));
    } else {
        write_operand(cpu, instruction->b, word);
    }
    if (bad_rows != 0) {
        jump(cpu, instruction);
    }
}
