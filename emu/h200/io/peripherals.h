// The peripheral controls. Every transfer is over when its PDT ends, so a program finds nothing
// busy; the time that it would have waited is counted apart.
#ifndef EMU_H200_IO_PERIPHERALS_H
#define EMU_H200_IO_PERIPHERALS_H

#include "emu/h200/cpu/cpu.h"
#include "emu/h200/io/disk_control.h"
#include "emu/machine/elapsed.h"
#include "formats/stream/spool.h"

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
    TRUNK_PAPER_TAPE = 003, // chosen
    TRUNK_DISK = 004,
    TRUNK_WIDE_TAPE = 005, // unless a setting moves it
    TRUNK_CLOCK = 006,
    TRUNK_CONSOLE = 007,
    TRUNK_DRUM = 020, // chosen, as are the next two
    TRUNK_MASS_MEMORY = 021,
    TRUNK_LINE = 022,

    // As --disk numbers them. The packs are 0 to 7.
    FIRST_DRUM = 10,
    FIRST_MASS_MEMORY = 20,
};

typedef struct {
    const PunchCode *code; // NULL for column binary
    bool illegal_punch;
} CardControl;

typedef struct {
    bool error, at_end;
    ReadyAt rewound;
} TapeUnit;

// Of paper tape or a line.
typedef struct {
    bool two_to_a_row; // for codes of seven and eight levels
    bool checks_parity, parity_is_odd, error;
    bool told_of_parity, told_of_width;
} RowControl;

typedef struct {
    Spool *passed;
    uint64_t position;
    bool run_out;
    unsigned changes; // of tape, when this one went in
} PaperReel;

typedef struct {
    unsigned first_second;  // of the day, when the run began
    uint64_t interval, due; // of the timer, in nanoseconds
    bool interrupted;
} H200Clock;

struct H200Peripherals {
    Machine *machine;
    CardControl reader, punch;
    TapeUnit drives[H200_DRIVES];
    DiskControl packs, mass_memory;
    unsigned disk_switches_off; // as the address register's permits
    bool drum_error;
    RowControl paper_reader, paper_punch, line;
    PaperReel reel;
    H200Clock clock;
    RecordBuffer record;
    LIST(Word) words;
    unsigned wide_trunk;
    unsigned form_lines; // 0 for an endless form
    bool line_was_cut;   // the last typed line filled its area before Return
    bool told_of_long_line, told_of_illegal_punch, told_of_untranslatable;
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

// settings.c. The first is false after reporting.
bool h200_set_up_controls(H200Peripherals *peripherals);
void h200_release_controls(H200Peripherals *peripherals);

// disk_orders.c and disk_transfers.c
DiskControl *h200_disk_control(H200 *cpu, uint8_t device);
unsigned h200_disk_unit(uint8_t device, unsigned drive);
void h200_warn_of_disk(H200 *cpu, unsigned unit, const char *format, ...) PRINTF_LIKE(3, 4);
void h200_move_disk_register(H200Transfer *transfer);
void h200_use_disk(H200Transfer *transfer);
bool h200_test_disk(H200 *cpu, uint8_t device, H200Controls controls);

// drum.c
void h200_use_drum(H200Transfer *transfer);
bool h200_test_drum(H200Peripherals *peripherals, uint8_t order);

// rows.c
void h200_read_paper_tape(H200Transfer *transfer);
void h200_punch_paper_tape(H200Transfer *transfer);
void h200_receive_message(H200Transfer *transfer);
void h200_send_message(H200Transfer *transfer);
bool h200_test_rows(RowControl *control, uint8_t order);
bool h200_test_paper_reader(H200Peripherals *peripherals, uint8_t order);
bool h200_test_line(H200Peripherals *peripherals, uint8_t order);

// clock.c
uint64_t h200_elapsed(const H200 *cpu); // in nanoseconds, with the waits
void h200_read_clock(H200Transfer *transfer);
bool h200_test_timer(H200 *cpu, H200Controls controls);

#endif
