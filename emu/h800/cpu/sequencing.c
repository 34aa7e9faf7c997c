// What comes between instructions: the fetch, unprogrammed transfers (section V of the manual), and
// the hunt for the next of the eight programs (sections II and XII).
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "emu/h800/cpu/operand.h"

enum { ALL_GROUPS = 0377 };

void h800_init(H800 *cpu, const H800Model *model) {
    cpu->model = model;
    for (size_t address = 0; address < MEMORY_WORDS; address++) {
        cpu->decoded[address].word = NOT_DECODED;
        cpu->decoded[address].address = (uint16_t)address;
    }
    h800_turn_on(cpu, DEFAULT_GROUP);
}

void h800_add_second_array(H800 *cpu) {
    cpu->last_array = REGISTER_ARRAY;
    for (size_t address = SECOND_ARRAY; address < MOST_MEMORY_WORDS; address++) {
        cpu->decoded[address] = (H800Decoded){.word = NOT_DECODED, .address = (uint16_t)address};
    }
}

void h800_stop(H800 *cpu, H800Stop stop, unsigned address, const char *format, ...) {
    cpu->attention |= ATTENTION_STOPPED;
    if (cpu->stop != H800_RUNNING) {
        return;
    }
    cpu->stop = stop;
    cpu->stop_address = address;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cpu->reason, sizeof cpu->reason, format, arguments);
    va_end(arguments);
}

void h800_control_error(H800 *cpu, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *cause = format_string_list(format, arguments);
    va_end(arguments);
    h800_stop(cpu, H800_FAULT, cpu->running->address, "%s (group %u, word %016" PRIo64 ")", cause,
              cpu->group, instruction_word(cpu->running));
    free(cause);
}

void h800_raise_trap(H800 *cpu, H800Trap trap) {
    if (!(cpu->attention & ATTENTION_TRAP)) {
        cpu->trap = trap;
        cpu->attention |= ATTENTION_TRAP;
    }
}

// The instruction is not done, and its program waits to try it again.
void h800_stall(H800 *cpu) {
    cpu->attention |= ATTENTION_STALL;
}

Word h800_damaged_operand(H800 *cpu, unsigned address) {
    Word word = h800_word(cpu, address);
    if (word & FAULTY_WORD) {
        h800_control_error(cpu, "used the word at %05o, which did not assemble", address);
    } else if (word & BAD_ROWS) {
        h800_raise_trap(cpu, TRAP_PARITY);
    }
    return word & WORD_MASK;
}

// The running group's own bit is kept in `counter`.
static unsigned bisequence_bits(const H800 *cpu) {
    unsigned own = group_bit(cpu->group);
    return (cpu->bisequence & ~own) | (cpu->counter == IN_COSEQUENCE ? own : 0);
}

void h800_select_group(H800 *cpu, unsigned group) {
    cpu->bisequence = bisequence_bits(cpu);
    cpu->group = group;
    cpu->own = &cpu->registers[group * GROUP_REGISTERS];
    set_counter(cpu, cpu->bisequence & group_bit(group) ? IN_COSEQUENCE : IN_SEQUENCE);
}

void h800_turn_on(H800 *cpu, unsigned group) {
    cpu->demand = group_bit(group);
    cpu->hunt_among = ALL_GROUPS;
    h800_select_group(cpu, group);
}

static const char *trap_cause(H800Trap trap) {
    switch (trap) {
    case TRAP_PARITY: return "an operand with bad parity";
    case TRAP_END_OF_TAPE: return "the beginning of tape";
    case TRAP_DEVICE_ERROR: return "an error in the last record of this tape";
    case TRAP_OVERFLOW: return "overflow";
    case TRAP_DIVISION: return "division overcapacity";
    case TRAP_EXPONENT_UNDERFLOW: return "exponent underflow";
    default: return "exponent overflow";
    }
}

// One instruction is obeyed from the table at U, and neither counter is disturbed.
static void take_trap(H800 *cpu, const H800Decoded *instruction) {
    H800Register table = cpu->own[REGISTER_UTR];
    if (table == 0 || table % 2 != 0) {
        h800_control_error(cpu, "%s, and UTR %s", trap_cause(cpu->trap),
                           table == 0 ? "has not been loaded" : "is odd");
        return;
    }
    h800_set_word(cpu, location_in(table) + cpu->counter, instruction_word(instruction));
    cpu->diversion = stepped(table, (unsigned)cpu->trap + (unsigned)cpu->counter);
    cpu->source = &cpu->diversion;
}

static void stop_for_want_of_work(H800 *cpu, const H800Decoded *instruction) {
    if (cpu->demand == 0) {
        h800_stop(cpu, H800_EXITED, instruction->address, "every program has stopped");
    } else if (cpu->demand & cpu->awaiting_input) {
        bool on_line = cpu->demand & cpu->awaiting_input & cpu->awaiting_line;
        h800_stop(cpu, H800_STARVED, instruction->address,
                  on_line ? "nothing more arrives on the line (--line 0=FILE)" : "reader empty");
    } else {
        h800_control_error(cpu, "every program is stalled, on a locked device or a busy group");
    }
}

unsigned h800_group_after(unsigned group, unsigned ready) {
    // The set is written twice, so that the search may pass group 7 and go on from 0.
    uint32_t round = (ready << 3 * GROUPS | ready << 2 * GROUPS) << (group + 1);
    return (group + 1 + (unsigned)__builtin_clz(round)) % GROUPS;
}

static void hunt(H800 *cpu, const H800Decoded *instruction) {
    unsigned ready = cpu->demand & ~cpu->stalled;
    if (ready & cpu->hunt_among) {
        ready &= cpu->hunt_among;
    }
    if (ready == 0) {
        stop_for_want_of_work(cpu, instruction);
        return;
    }
    h800_select_group(cpu, h800_group_after(cpu->group, ready));
}

static void choose_next(H800 *cpu, const H800Decoded *instruction, unsigned events) {
    if (events & ATTENTION_TRAP) {
        take_trap(cpu, instruction);
    } else if (events & ATTENTION_STALL) {
        if (!(events & ATTENTION_DIVERTED)) {
            *cpu->source =
                register_for(instruction->address) & (*cpu->source | ~(H800Register)REGISTER_PLUS);
        }
        set_counter(cpu, cpu->counter);
        cpu->stalled |= group_bit(cpu->group);
        hunt(cpu, instruction);
    } else {
        set_counter(cpu, chosen_counter(cpu, instruction));
        bool called = instruction->operation == H800_OP_MPC &&
                      word_field(instruction_word(instruction), FIELD_B) >> CONTROL_ACTION_SHIFT ==
                          CONTROL_CALL;
        if ((events & ATTENTION_HUNTING) && (called || (instruction->hunts && !cpu->jumped))) {
            hunt(cpu, instruction);
        }
    }
}

// Pending state is recorded after a stop too, since the debugger may take the run up again.
static void attend(H800 *cpu, const H800Decoded *instruction) {
    if (cpu->stop == H800_RUNNING) {
        choose_next(cpu, instruction, cpu->attention);
    }
    cpu->hunt_among = ALL_GROUPS;
    cpu->attention = (cpu->source == &cpu->diversion ? ATTENTION_DIVERTED : 0U) |
                     (cpu->demand != group_bit(cpu->group) ? ATTENTION_HUNTING : 0U);
}

// False if the counter has come to an end of memory, and so nothing was fetched.
static bool step(H800 *cpu) {
    H800Register counter = *cpu->source;
    if (counter == 0 || (counter & ADDRESS_BITS) == STOPPER) {
        h800_stop(cpu, H800_FAULT, location_in(counter),
                  "group %u: the %s counter has run off the %s of memory", cpu->group,
                  cpu->counter == IN_SEQUENCE ? "sequence" : "cosequence",
                  counter == 0 ? "bottom" : "top");
        return false;
    }
    const H800Decoded *instruction = cpu->running = h800_decoded(cpu, count_off(cpu->source));
    cpu->ticks += instruction->ticks;
    cpu->jumped = false;
    cpu->array = counter & REGISTER_ARRAY;
    h800_execute(cpu, instruction);
    if (cpu->attention != 0) {
        attend(cpu, instruction);
    } else {
        set_counter(cpu, chosen_counter(cpu, instruction));
    }
    return true;
}

static bool suits_fast_run(const H800 *cpu) {
    bool takes_turns = cpu->attention == ATTENTION_HUNTING &&
                       (cpu->demand & ~cpu->stalled & group_bit(cpu->group));
    return (cpu->attention == 0 || takes_turns) && cpu->decoded[location_in(*cpu->source)].is_fast;
}

H800Stop h800_run(H800 *cpu, uint64_t budget) {
    cpu->stop = H800_RUNNING;
    cpu->attention &= ~(unsigned)ATTENTION_STOPPED;
    uint64_t left = budget;
    while (left > 0 && cpu->stop == H800_RUNNING) {
        // The last instruction is left to `step`, so that a budget of one is the plain way alone.
        if (suits_fast_run(cpu)) {
            left -= h800_fast_run(cpu, left - 1);
        }
        left -= step(cpu);
    }
    cpu->steps += budget - left;
    return cpu->stop;
}

// No buffer is ever busy, since a transfer ends with its instruction.
Word h800_program_control_register(const H800 *cpu) {
    return (Word)cpu->fixed_start << PCR_FIXED_START_SHIFT | (Word)cpu->group << PCR_GROUP_SHIFT |
           (Word)bisequence_bits(cpu) << PCR_BISEQUENCE_SHIFT |
           (Word)cpu->demand << PCR_DEMAND_SHIFT;
}

static unsigned called_group_bit(unsigned groups) {
    return groups & group_bit(0) ? group_bit(0) : groups & group_bit(2);
}

// Figure XII-2.
static void alter_groups(H800 *cpu, ControlAction action, unsigned ones) {
    unsigned own = group_bit(cpu->group);
    switch (action) {
    case CONTROL_STOP: cpu->demand &= ~own; break;
    case CONTROL_ZEROS_OFF: cpu->demand &= ones; break;
    case CONTROL_ONES_ON: cpu->demand |= ones; break;
    case CONTROL_SET_DEMAND: cpu->demand = ones; break;
    case CONTROL_NOTHING: break;
    case CONTROL_ZEROS_ON_IN_SC:
        cpu->demand |= ~ones & ALL_GROUPS;
        cpu->bisequence &= ones;
        break;
    case CONTROL_ONES_ON_IN_CSC:
        cpu->demand |= ones;
        cpu->bisequence |= ones;
        break;
    case CONTROL_SET_BISEQUENCE: cpu->bisequence = ones; break;
    case CONTROL_CALL:
        cpu->hunt_among = called_group_bit(ones);
        cpu->demand = (cpu->demand & (ones | ~own)) | cpu->hunt_among;
        cpu->bisequence &= ~cpu->hunt_among;
        break;
    }
}

void h800_control_program(H800 *cpu, const H800Decoded *instruction) {
    unsigned b_field = word_field(instruction_word(instruction), FIELD_B);
    unsigned action = b_field >> CONTROL_ACTION_SHIFT;
    unsigned groups = b_field & CONTROL_GROUP_BITS;
    if (action > CONTROL_CALL && cpu->shared) {
        cpu->shared->call_master_group(cpu, instruction);
        return;
    }
    if (action > CONTROL_CALL) {
        h800_control_error(cpu, "MPC has no action %c, unless on an h8200 with a character program",
                           HEX_DIGITS[action]);
        return;
    }
    if (action == CONTROL_CALL && (cpu->demand & called_group_bit(groups))) {
        h800_stall(cpu);
        return;
    }

    Word before = h800_program_control_register(cpu);
    if (is_active(instruction->c)) {
        write_operand(cpu, instruction->c, before);
    } else {
        cpu->accumulator = cpu->low_order_product = before;
    }
    // The next group was chosen while the instruction ran, so one turned on waits a whole round.
    cpu->hunt_among = cpu->demand;
    alter_groups(cpu, action, groups);
    cpu->stalled = cpu->awaiting_input = 0;
    cpu->attention |= ATTENTION_HUNTING;
}
