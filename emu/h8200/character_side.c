// The character processor's way to storage and to the Master Group. Its call is
// MGC A,B,reason,sub-reason: B is the left end of an area, and A is where to go if the word program
// has ended.
#include "emu/h200/system/system.h"
#include "emu/h8200/h8200.h"

enum { CHARACTER_GROUP = 010 }; // the word processor's are 0 to 7

static H8200 *whole_of(const H200 *cpu) {
    return (H8200 *)cpu->peripherals->machine->whole;
}

static uint32_t end_of_word(const H200 *cpu, unsigned word) {
    return h200_stepped(cpu, cpu->bar, (int32_t)(word + 1) * CHARACTERS_PER_WORD - 1);
}

static CallResult send(H200 *cpu, unsigned sub_reason) {
    Word message[MESSAGE_WORDS];
    for (unsigned i = 0; i < MESSAGE_WORDS; i++) {
        message[i] = h200_fetch_number(cpu, end_of_word(cpu, i), CHARACTERS_PER_WORD);
    }
    return h8200_send(whole_of(cpu), CHARACTER_SIDE, CHARACTER_GROUP, sub_reason, message);
}

static CallResult receive(H200 *cpu) {
    Word buffer[BUFFER_WORDS];
    CallResult result = h8200_receive(whole_of(cpu), CHARACTER_SIDE, buffer);
    for (unsigned i = 0; result == CALL_DONE && i < BUFFER_WORDS; i++) {
        h200_store_number(cpu, end_of_word(cpu, i), CHARACTERS_PER_WORD, buffer[i]);
    }
    return result;
}

static unsigned block_at_b(H200 *cpu) {
    h200_check_access(cpu, cpu->bar, 0, 0);
    return CHARACTER_BASE / BLOCK_WORDS + ((cpu->bar + cpu->relocation) >> MODULE_BITS);
}

static CallResult serve(H200 *cpu, unsigned reason, unsigned sub_reason) {
    H8200 *h8200 = whole_of(cpu);
    const char *refusal = NULL;
    switch (reason) {
    case CALL_SEND: return send(cpu, sub_reason);
    case CALL_RECEIVE: return receive(cpu);
    case CALL_SET_LOCK:
        refusal = h8200_change_lock(h8200, CHARACTER_SIDE, block_at_b(cpu), sub_reason);
        break;
    case CALL_READ_LOCK:
        h200_store(cpu, cpu->aar, 0, h8200->storage.locks[block_at_b(cpu)], DATA_BITS);
        break;
    default: refusal = "MGC takes a reason from 01 to 04";
    }
    if (refusal) {
        h200_stop(cpu, H200_FAULT, "%s", refusal);
    }
    return CALL_DONE;
}

static void call(H200 *cpu, const H200Instruction *instruction) {
    if (instruction->addresses < 2) {
        h200_stop(cpu, H200_FAULT, "MGC needs two addresses and a reason");
    }
    H200Controls controls = h200_controls(cpu, instruction, 1);
    cpu->tenths += 10 * CALL_NANOSECONDS / cpu->model->cycle_nanoseconds;
    CallResult result = serve(cpu, h200_control_at(controls, 0), h200_control_at(controls, 1));
    if (result == CALL_MUST_WAIT) {
        h200_starve(cpu, "waiting for the word program");
    }
    if (result == CALL_UNANSWERED) {
        h200_take_branch(cpu);
    }
}

void h8200_join_character_side(H8200 *h8200) {
    Storage *storage = &h8200->storage;
    H200 *cpu = &((H200System *)h8200->sides[CHARACTER_SIDE].machine)->cpu;
    h200_share_memory(cpu, &storage->characters[CHARACTER_BASE * CHARACTERS_PER_WORD],
                      &storage->access[CHARACTER_SIDE][CHARACTER_BASE / BLOCK_WORDS]);
    cpu->call_master_group = call;
}
