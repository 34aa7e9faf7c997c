// The peripheral controls, which join the processor to the executor's devices.
#ifndef EMU_H800_IO_PERIPHERALS_H
#define EMU_H800_IO_PERIPHERALS_H

#include "emu/h800/cpu/operand.h"
#include "emu/machine/elapsed.h"

typedef enum { CHANNEL_UNSTATED, CHANNEL_EMPTY, CHANNEL_TAPES, CHANNEL_TERMINALS } ChannelUse;

typedef struct {
    bool read_error, write_error, locked;
    ReadyAt rewound;
} TapeState;

struct H800Peripherals {
    Machine *machine;
    ChannelUse channels[GROUPS];
    TapeState tapes[DEVICES];
    uint64_t tapes_used, terminals_used; // a bit for each device code
    uint32_t disc_records[DEVICES];      // the next of each disc file
    bool line_error;
    bool transcribing, as_typed;
    bool told_of_illegal_punch;
    bool message_open; // the last print promised more
    unsigned message_group, message_typewriter;
    bool line_open;
    ReadyAt inputs_ready[GROUPS], outputs_ready[GROUPS], console_ready;
    uint64_t waited[GROUPS], longest_wait; // by each program, in nanoseconds
    Word record[MEMORY_WORDS];
    RecordBuffer buffer;
};

static inline Devices *h800_devices(const H800 *cpu) {
    return cpu->peripherals->machine->devices;
}

// False once the processor has stopped. A device that has stopped the machine stops it here.
bool h800_goes_on(H800 *cpu);

bool h800_set_equipment(H800Peripherals *peripherals, const char *code);

// Makes disc files of the codes that --set disc names. False after reporting a code with two
// devices.
bool h800_set_up_discs(Machine *machine);

// Loads the channel's counter from the A address, and returns it.
H800Register *h800_start_transfer(H800 *cpu, const H800Decoded *instruction, unsigned device);

// The program waits for input that will not come.
void h800_await_input(H800 *cpu);

// disc.c and line.c
void h800_use_disc(H800 *cpu, const H800Decoded *instruction, unsigned device);
void h800_use_line(H800 *cpu, const H800Decoded *instruction, unsigned device);

// waits.c. The running program waits until a device is free, and then keeps it busy.
void h800_occupy(H800 *cpu, ReadyAt *ready, uint64_t nanoseconds);
void h800_occupy_channel(H800 *cpu, uint64_t nanoseconds); // that the running instruction names
void h800_time_printing(H800 *cpu, unsigned lines);
void h800_time_tape(H800 *cpu, unsigned drive, DrivePosition from);

// tapes.c
void h800_use_tape(H800 *cpu, const H800Decoded *instruction, unsigned device);
unsigned h800_drive_of_device(unsigned device);

#endif
