// Stands in for the Master Group's program, which is lost. No cable joins the two processors, so it
// carries their messages, each through the communication buffer of the one that is to fetch it. It
// also sets the locks.
#include "emu/h8200/h8200.h"
#include "emu/machine/elapsed.h"

static const uint32_t BUFFERS[SIDES] = {[WORD_SIDE] = 0114, [CHARACTER_SIDE] = 0120};

static bool has_ended(const Side *side) {
    return !machine_running(side->machine) && !side->waiting;
}

void h8200_wake(H8200 *h8200, SideId side) {
    Side *sleeper = &h8200->sides[side];
    const Machine *waker = h8200->sides[other_side(side)].machine;
    if (!sleeper->waiting) {
        return;
    }
    sleeper->waiting = false;
    if (side == WORD_SIDE) {
        h8200_release_groups(h8200);
    }
    if (sleeper->machine->stop == STOP_EMPTY) {
        sleeper->machine->stop = STOP_NONE;
        elapsed_await(sleeper->machine, sleeper->machine->nanoseconds,
                      elapsed_at(waker, waker->nanoseconds));
    }
}

// The first four characters: the reason, the sub-reason, the caller's group and its key.
static Word heading(SideId from, unsigned group, unsigned sub_reason) {
    return (Word)(CALL_SEND << 18 | sub_reason << 12 | group << 6 | key_of(from)) << 24;
}

CallResult h8200_send(H8200 *h8200, SideId from, unsigned group, unsigned sub_reason,
                      const Word message[MESSAGE_WORDS]) {
    SideId to = other_side(from);
    if (has_ended(&h8200->sides[to])) {
        return CALL_UNANSWERED;
    }
    if (h8200->sides[to].has_message) {
        h8200->sides[from].waiting = true;
        return CALL_MUST_WAIT;
    }
    h8200_set_word(&h8200->storage, BUFFERS[to], heading(from, group, sub_reason));
    for (unsigned i = 0; i < MESSAGE_WORDS; i++) {
        h8200_set_word(&h8200->storage, BUFFERS[to] + 1 + i, message[i]);
    }
    h8200->sides[to].has_message = true;
    h8200_wake(h8200, to);
    return CALL_DONE;
}

CallResult h8200_receive(H8200 *h8200, SideId to, Word buffer[BUFFER_WORDS]) {
    if (!h8200->sides[to].has_message) {
        if (has_ended(&h8200->sides[other_side(to)])) {
            return CALL_UNANSWERED;
        }
        h8200->sides[to].waiting = true;
        return CALL_MUST_WAIT;
    }
    for (unsigned i = 0; i < BUFFER_WORDS; i++) {
        buffer[i] = h8200_word(&h8200->storage, BUFFERS[to] + i);
    }
    h8200->sides[to].has_message = false;
    h8200_wake(h8200, other_side(to));
    return CALL_DONE;
}

const char *h8200_change_lock(H8200 *h8200, SideId side, unsigned block, unsigned lock) {
    if ((h8200->storage.locks[block] & LOCK_KEY) != key_of(side)) {
        return "only the program whose key opens a block may change its lock";
    }
    if ((lock & LOCK_KEY) != CHARACTER_KEY && (lock & LOCK_KEY) != WORD_KEY) {
        return "a lock names key 1, the character program's, or 2, the word program's";
    }
    h8200_set_lock(&h8200->storage, block, lock);
    return NULL;
}
