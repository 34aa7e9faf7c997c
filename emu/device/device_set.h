// The state behind devices.h, for the executor to connect. A device that is not connected is empty,
// or discards what it is given.
#ifndef EMU_DEVICE_DEVICE_SET_H
#define EMU_DEVICE_DEVICE_SET_H

#include "emu/asm/source.h"
#include "emu/device/devices.h"
#include "formats/tape/container/tape.h"

typedef struct Drive Drive;

typedef struct {
    Output *output;
    bool run_on;
    bool line_begun;  // printed on, and not yet spaced
    size_t column;    // reached by running on
    size_t blanks;    // held back, in case nothing follows them on the line
    bool return_owed; // before anything more is printed on this line
    bool line_marked; // something visible stands on this line
    unsigned line;
} Printer;

// Inputs belong to the set. Outputs stay the caller's.
struct Devices {
    Diag *diag;
    const Equipment *equipment;
    unsigned print_positions;
    const char *tape_format; // for a scratch tape that is saved
    // Stops the machine: at the output limit, or else because an input or output failed.
    void (*stop)(void *machine, bool at_limit, const char *why);
    void *machine;

    const PunchCode *code;
    RowLayout layout;

    const char *end_card;   // a card that the program expects behind its data, until it is read
    Source *trailing_cards; // the caller's; read first
    DeckReader *cards;
    Card next_card; // taken from the decks to see whether there is one
    bool has_next_card;
    DeckWriter *punch;
    Printer printer;
    Output *console;
    bool console_line_begun;
    Input *keyboard_input;
    TextReader *keyboard;
    TextLine typed;
    size_t keys_taken; // of `typed`, counting its Return
    Input *paper_readers[PAPER_TAPE_UNITS];
    unsigned paper_tape_changes;
    Output *paper_punches[PAPER_TAPE_UNITS];
    Drive *drives[TAPE_UNITS];
    struct Disk *disks[DISK_UNITS];
    Input *lines_in[LINE_UNITS];
    Output *lines_out[LINE_UNITS];
    bool told_of_unkept_line;

    Output *messages; // shares a stream with the Diag, so is flushed before each report

    uint64_t output_limit; // 0 for none
    uint64_t output_bytes;
    uint64_t cards_read, cards_punched, lines_printed, rows_discarded;
};

// Counts output against the limit, and stops the machine at the limit or if `output` has failed.
void devices_account(Devices *devices, uint64_t bytes, const Output *output);

void devices_input_failed(Devices *devices);
void devices_flush(Devices *devices);

// Ends a printed line that is still open.
void printer_finish(Printer *printer);

// After the run: looks for damage that only the rest of an input can show.
void devices_check_unread(Devices *devices);
void drive_check_unread(Drive *drive); // takes NULL

void devices_free(Devices *devices);

// The drive takes the reader, and reads from it only as far as the program goes.
void drive_mount(Devices *devices, unsigned unit, TapeReader *image);

// The container of the mounted image, or else the family's own.
const TapeFormat *drive_format(const Devices *devices, unsigned unit);

// Writes all that the drive holds, wherever its head is.
void drive_save(Devices *devices, unsigned unit, TapeWriter *writer);

bool drive_was_written(const Drive *drive); // takes NULL
void drive_free(Drive *drive);              // takes NULL

#endif
