// Both processors at once: the next instruction is always that of the one whose clock is behind.
#include "emu/h8200/h8200.h"
#include "emu/machine/elapsed.h"

static uint64_t clock_of(const Machine *side) {
    return elapsed_at(side, side->nanoseconds);
}

SideId h8200_next_side(const H8200 *h8200) {
    const Machine *characters = h8200->sides[CHARACTER_SIDE].machine;
    const Machine *words = h8200->sides[WORD_SIDE].machine;
    if (machine_running(characters) && machine_running(words)) {
        return clock_of(words) < clock_of(characters) ? WORD_SIDE : CHARACTER_SIDE;
    }
    return machine_running(words)        ? WORD_SIDE
           : machine_running(characters) ? CHARACTER_SIDE
                                         : h8200->last;
}

static void stop_as_side_did(H8200 *h8200, SideId id) {
    const Machine *side = h8200->sides[id].machine;
    machine_stop(&h8200->machine, side->stop, whole_address(id, side->stop_address), "%s",
                 side->stop_message);
}

// A halt is the stop to tell of, since the operator can go on from it.
static void stop_both(H8200 *h8200) {
    const Side *sides = h8200->sides;
    SideId last = h8200->last;
    if (sides[CHARACTER_SIDE].waiting && sides[WORD_SIDE].waiting) {
        machine_stop(&h8200->machine, STOP_FAULT,
                     whole_address(last, sides[last].machine->stop_address),
                     "each processor waits for the other");
    } else if (sides[CHARACTER_SIDE].machine->stop == STOP_HALT) {
        stop_as_side_did(h8200, CHARACTER_SIDE);
    } else {
        stop_as_side_did(h8200, sides[last].waiting ? other_side(last) : last);
    }
}

// A fault in either program stops the run. After any other stop the other goes on.
static void note_stop(H8200 *h8200, SideId id) {
    Side *side = &h8200->sides[id];
    StopReason stop = side->machine->stop;
    if (stop != STOP_HALT && stop != STOP_EXIT && stop != STOP_EMPTY) {
        stop_as_side_did(h8200, id);
        side->machine->stop = STOP_NONE; // the debugger may take the run up again
        return;
    }
    side->waiting &= stop == STOP_EMPTY;
    if (!side->waiting) {
        h8200_wake(h8200, other_side(id));
    }
}

static void step(H8200 *h8200, SideId id) {
    Machine *side = h8200->sides[id].machine;
    h8200->last = id;
    h8200->stepping = true;
    side->switches = h8200->machine.switches;
    if (id == WORD_SIDE) {
        h8200_step_word_side(h8200);
    } else {
        side->family->run(side, 1);
    }
    h8200->stepping = false;
    if (!machine_running(side)) {
        note_stop(h8200, id);
    }
}

static uint64_t larger(uint64_t one, uint64_t other) {
    return one > other ? one : other;
}

void h8200_run(H8200 *h8200, uint64_t budget) {
    Machine *machine = &h8200->machine;
    const Machine *characters = h8200->sides[CHARACTER_SIDE].machine;
    const Machine *words = h8200->sides[WORD_SIDE].machine;
    for (bool advanced = true; advanced && budget > 0 && machine_running(machine);) {
        uint64_t before = machine->instructions;
        if (machine_running(characters) || machine_running(words)) {
            step(h8200, h8200_next_side(h8200));
        }
        if (!machine_running(characters) && !machine_running(words)) {
            stop_both(h8200);
        }
        machine->instructions = characters->instructions + words->instructions;
        advanced = machine->instructions > before;
        budget -= advanced;
    }
    machine->nanoseconds = larger(characters->nanoseconds, words->nanoseconds);
    machine->devices_ready = larger(elapsed_total(characters), elapsed_total(words));
}
