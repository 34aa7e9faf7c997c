// The peripheral controls. Every transfer is over when its PDT ends, so a program finds nothing
// busy; the time that it would have waited is counted apart.
#ifndef EMU_H200_IO_PERIPHERALS_H
#define EMU_H200_IO_PERIPHERALS_H

#include "emu/h200/cpu/cpu.h"
#include "emu/machine/elapsed.h"

enum {
    H200_PRINT_POSITIONS = 132,
    H200_DRIVES = 8,
    H200_CHANNEL_CODES = 030,
    H200_CONTROL_CODES = 64,

    // A control's address is its trunk, plus this for input.
    DEVICE_INPUT = 040,
    TRUNK_TAPE = 000,
    TRUNK_CARDS = 001,
    TRUNK_PRINTER = 002,
    TRUNK_WIDE_TAPE = 005, // unless a setting moves it
    TRUNK_CONSOLE = 007,
};

typedef struct {
    const PunchCode *code; // NULL for column binary
    bool illegal_punch;
} CardControl;

typedef struct {
    bool error, at_end;
    ReadyAt rewound;
} TapeUnit;

struct H200Peripherals {
    Machine *machine;
    CardControl reader, punch;
    TapeUnit drives[H200_DRIVES];
    RecordBuffer record;
    LIST(Word) words;
    unsigned wide_trunk;
    unsigned form_lines; // 0 for an endless form
    bool line_was_cut;   // the last typed line filled its area before Return
    bool told_of_long_line, told_of_illegal_punch;
    uint64_t interrupts_allowed, interrupts_raised; // a bit for each address
    ReadyAt channels_ready[H200_CHANNEL_CODES], controls_ready[H200_CONTROL_CODES];
};

// One PDT. `moved` counts positions from `start`, and is negative for a read backward.
typedef struct {
    H200 *cpu;
    uint32_t start;
    int32_t moved;
    uint8_t device;
    H200Controls controls; // from C3 on
    bool clears_marks;     // as a bootstrap does
    uint64_t channel_time, further_time;
} H200Transfer;

// The transfer holds its channel for so many nanoseconds, and its control for some further.
static inline void h200_take_time(H200Transfer *transfer, uint64_t on_channel, uint64_t further) {
    transfer->channel_time += on_channel;
    transfer->further_time += further;
}

// The next character of an output area. False at the record mark, which is not sent.
bool h200_send(H200Transfer *transfer, uint8_t *character);

// Stores a character and steps on. False if it went into the record mark's position, the last.
bool h200_receive(H200Transfer *transfer, uint8_t character, int32_t direction);

// Reads one card or record as the operator's BOOTSTRAP button does. False if the processor stopped.
bool h200_bootstrap(H200 *cpu, uint8_t device, uint32_t address);

// Stops for want of input, with the instruction still to be done.
_Noreturn void h200_starve(H200 *cpu, const char *why);

// waits.c. A test of a channel or a control stands for the loop that waits until it is free.
void h200_occupy(const H200Transfer *transfer, unsigned channel);
void h200_await(H200 *cpu, ReadyAt ready);
void h200_await_control(H200 *cpu, uint8_t device);
void h200_time_card_read(H200Transfer *transfer);
void h200_time_card_punched(H200Transfer *transfer, unsigned columns);
void h200_time_printing(H200Transfer *transfer, bool prints, unsigned lines);
void h200_time_typing(H200Transfer *transfer);
void h200_time_tape(H200Transfer *transfer, unsigned drive, DrivePosition from);
void h200_time_rewind(H200 *cpu, unsigned drive);

// unit_record.c. The tests return true if a PCB is to branch.
void h200_read_card(H200Transfer *transfer);
void h200_punch_card(H200Transfer *transfer);
void h200_print(H200Transfer *transfer);
void h200_type(H200Transfer *transfer);
void h200_read_keys(H200Transfer *transfer);
uint8_t h200_ibm_type(uint8_t character); // what a printer with the IBM 1401's type makes of it
bool h200_test_cards(CardControl *control, uint8_t order);
bool h200_test_printer(const H200Peripherals *peripherals, uint8_t order);

// tapes.c
void h200_move_tape(H200Transfer *transfer);
bool h200_test_tape(H200 *cpu, uint8_t device, uint8_t order);

#endif
