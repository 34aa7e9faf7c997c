// How long the devices keep a program waiting: section II of the manual. Each program has waits of
// its own, since the others run meanwhile.
#include "emu/h800/io/peripherals.h"

// The 804-1: 8,000 words a second, and gaps of 0.67 inch at 120 inches a second.
static const TapeSpeed TAPE = {5583 * MICROSECOND, 20833, 3};

void h800_occupy(H800 *cpu, ReadyAt *ready, uint64_t nanoseconds) {
    Machine *machine = cpu->peripherals->machine;
    uint64_t *waited = cpu->peripherals->waited;
    uint64_t longest = machine->waited;
    // What a disc or a line has added meanwhile counts for every program.
    for (unsigned group = 0; group < GROUPS; group++) {
        waited[group] += longest - cpu->peripherals->longest_wait;
    }
    machine->waited = waited[cpu->group];
    elapsed_occupy(machine, h800_nanoseconds(cpu), ready, nanoseconds);
    // A program that is turned on later begins no earlier than this.
    for (unsigned group = 0; group < GROUPS; group++) {
        bool idle = !(cpu->demand & group_bit(group));
        if (group == cpu->group || (idle && waited[group] < machine->waited)) {
            waited[group] = machine->waited;
        }
    }
    machine->waited = machine->waited > longest ? machine->waited : longest;
    cpu->peripherals->longest_wait = machine->waited;
}

void h800_occupy_channel(H800 *cpu, uint64_t nanoseconds) {
    H800Peripherals *peripherals = cpu->peripherals;
    unsigned device = word_field(instruction_word(cpu->running), FIELD_COMMAND) >> DEVICE_SHIFT;
    ReadyAt *channels = cpu->running->operation == H800_OP_WF ? peripherals->outputs_ready
                                                              : peripherals->inputs_ready;
    h800_occupy(cpu, &channels[device / CHANNEL_DEVICES], nanoseconds);
}

// The 822-3: 900 lines a minute, and 800 when they are double spaced.
void h800_time_printing(H800 *cpu, unsigned lines) {
    h800_occupy_channel(cpu, (7 + (uint64_t)lines) * 1000 * MILLISECOND / 120);
}

void h800_time_tape(H800 *cpu, unsigned drive, DrivePosition from) {
    bool rewinds = cpu->running->operation == H800_OP_RW;
    h800_occupy(cpu, &cpu->peripherals->tapes[drive].rewound,
                rewinds ? rewind_time(TAPE, from) : 0);
    if (!rewinds) {
        h800_occupy_channel(cpu, tape_time(TAPE, from, drive_position(h800_devices(cpu), drive)));
    }
}
