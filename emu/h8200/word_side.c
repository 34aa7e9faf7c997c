// The word processor's way to storage and to the Master Group. Its call is an MPC with an action
// that the H-800 does not have: 9 and B to F are reasons 1 to 6.
#include "emu/h200/cpu/cpu.h"
#include "emu/h800/system/system.h"
#include "emu/h8200/h8200.h"

static H800 *cpu_of(H8200 *h8200) {
    return &((H800System *)h8200->sides[WORD_SIDE].machine)->cpu;
}

static H8200 *whole_of(const H800 *cpu) {
    return (H8200 *)cpu->peripherals->machine->whole;
}

static unsigned block_of(unsigned address) {
    return (WORD_BASE + address) / BLOCK_WORDS;
}

static bool key_opens(H800 *cpu, unsigned address, unsigned use) {
    const H8200 *h8200 = whole_of(cpu);
    if (h8200->stepping && !(h8200->storage.access[WORD_SIDE][block_of(address)] & use)) {
        h800_control_error(cpu, "the word program may not %s word %05o, whose block has lock %02o",
                           use == MAY_STORE ? "store into" : "read", address,
                           h8200->storage.locks[block_of(address)]);
    }
    return !h8200->stepping || cpu->stop == H800_RUNNING;
}

static Word read_word(H800 *cpu, unsigned address) {
    return key_opens(cpu, address, MAY_FETCH)
               ? h8200_word(&whole_of(cpu)->storage, WORD_BASE + address)
               : 0;
}

static void write_word(H800 *cpu, unsigned address, Word word) {
    cpu->memory[address] = SHARED_WORD; // it may be the instruction's own
    if (key_opens(cpu, address, MAY_STORE)) {
        h8200_set_word(&whole_of(cpu)->storage, WORD_BASE + address, word);
    }
}

// Calls.

static void wait_for_other_side(H800 *cpu) {
    whole_of(cpu)->sides[WORD_SIDE].waiting = true;
    cpu->awaiting_input |= group_bit(cpu->group);
    h800_stall(cpu);
}

void h8200_release_groups(H8200 *h8200) {
    cpu_of(h8200)->stalled = cpu_of(h8200)->awaiting_input = 0;
}

static void send(H800 *cpu, const H800Decoded *instruction, unsigned area, unsigned sub_reason) {
    Word message[MESSAGE_WORDS];
    for (unsigned i = 0; i < MESSAGE_WORDS; i++) {
        message[i] = load(cpu, (area + i) % MOST_MEMORY_WORDS);
    }
    if (cpu->attention & (ATTENTION_TRAP | ATTENTION_STOPPED)) {
        return;
    }
    CallResult result = h8200_send(whole_of(cpu), WORD_SIDE, cpu->group, sub_reason, message);
    if (result == CALL_MUST_WAIT) {
        wait_for_other_side(cpu);
    } else if (result == CALL_UNANSWERED && is_active(instruction->c)) {
        jump(cpu, instruction);
    } else if (result == CALL_UNANSWERED) {
        h800_control_error(cpu, "the character program has ended, and cannot take the message");
    }
}

static void receive(H800 *cpu, const H800Decoded *instruction, unsigned area) {
    Word buffer[BUFFER_WORDS];
    CallResult result = h8200_receive(whole_of(cpu), WORD_SIDE, buffer);
    if (result == CALL_DONE) {
        for (unsigned i = 0; i < BUFFER_WORDS; i++) {
            h800_set_word(cpu, (area + i) % MOST_MEMORY_WORDS, buffer[i]);
        }
    } else if (result == CALL_UNANSWERED && is_active(instruction->c)) {
        jump(cpu, instruction);
    } else {
        wait_for_other_side(cpu);
    }
}

static void set_lock(H800 *cpu, unsigned address, unsigned lock) {
    const char *refusal = h8200_change_lock(whole_of(cpu), WORD_SIDE, block_of(address), lock);
    if (refusal) {
        h800_control_error(cpu, "%s", refusal);
    }
}

static void serve(H800 *cpu, const H800Decoded *instruction, unsigned reason, unsigned sub_reason) {
    Storage *storage = &whole_of(cpu)->storage;
    unsigned address = memory_address(cpu, instruction->a);
    switch (reason) {
    case CALL_SEND: send(cpu, instruction, address, sub_reason); break;
    case CALL_RECEIVE: receive(cpu, instruction, address); break;
    case CALL_SET_LOCK: set_lock(cpu, address, sub_reason); break;
    case CALL_READ_LOCK:
        write_operand(cpu, instruction->c, storage->locks[block_of(address)]);
        break;
    case CALL_READ_MARKS:
        if (key_opens(cpu, address, MAY_FETCH)) {
            write_operand(cpu, instruction->c, h8200_marks(storage, WORD_BASE + address));
        }
        break;
    case CALL_SET_MARKS: {
        uint16_t marks = (uint16_t)read_operand(cpu, instruction->c, 0);
        if (key_opens(cpu, address, MAY_STORE)) {
            h8200_set_marks(storage, WORD_BASE + address, marks);
        }
        break;
    }
    default: h800_control_error(cpu, "the Master Group has no call %u", reason);
    }
}

// A is direct or indexed, so that a call which must wait has stepped no register.
static void call(H800 *cpu, const H800Decoded *instruction) {
    unsigned b_field = word_field(instruction_word(instruction), FIELD_B);
    unsigned sub_reason = b_field & CONTROL_GROUP_BITS;
    if (!is_memory_mode(instruction->a)) {
        h800_control_error(cpu, "a call to the Master Group needs a direct or indexed A address");
    } else if (sub_reason > DATA_BITS) {
        h800_control_error(cpu, "the sub-reason of a call has six bits, so 3G is the highest");
    } else {
        cpu->ticks += CALL_NANOSECONDS / cpu->model->tick_nanoseconds;
        serve(cpu, instruction, (b_field >> CONTROL_ACTION_SHIFT) - CONTROL_CALL, sub_reason);
    }
}

void h8200_join_word_side(H8200 *h8200) {
    static const H800SharedMemory STORAGE = {read_word, write_word, call};
    H800 *cpu = cpu_of(h8200);
    cpu->shared = &STORAGE;
    for (size_t address = 0; address < COUNT_OF(cpu->memory); address++) {
        cpu->memory[address] = SHARED_WORD;
    }
}

void h8200_step_word_side(H8200 *h8200) {
    Machine *side = h8200->sides[WORD_SIDE].machine;
    uint32_t address = side->family->next_address(side);
    if (!(h8200->storage.access[WORD_SIDE][block_of(address)] & MAY_FETCH)) {
        machine_stop(side, STOP_FAULT, address,
                     "the word program may not fetch an instruction from a block with lock %02o",
                     h8200->storage.locks[block_of(address)]);
        return;
    }
    Word *instruction = &cpu_of(h8200)->memory[address];
    *instruction = h8200_word(&h8200->storage, WORD_BASE + address);
    side->family->run(side, 1);
    *instruction = SHARED_WORD;
}
