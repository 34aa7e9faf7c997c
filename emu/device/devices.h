// The peripherals that all machines share. They deal in cards, code points and tape records; a
// machine supplies the codes, the timing and the status bits. Transfers are immediate.
//
// A device that cannot go on (bad input, a failed write, the output limit) stops the machine
// itself. So after using one, a processor returns if machine_running() has become false.
#ifndef EMU_DEVICE_DEVICES_H
#define EMU_DEVICE_DEVICES_H

#include "formats/card/card.h"
#include "formats/disk/disk_type.h"
#include "formats/tape/damage.h"

typedef struct Devices Devices;

// The peripherals that a model's programs can reach. An option for any other is refused.
typedef struct {
    uint64_t tapes;                       // bit N is on if there is a unit N
    uint8_t paper_readers, paper_punches; // likewise
    uint8_t lines;
    uint64_t disks[DISK_KINDS];       // the units that take each type
    bool boots_anything;              // disks and paper tape too
    bool wide_tape, seven_track_tape; // what its drives read; `wide` is three-quarter-inch
    bool cards, line_printer, console, keyboard;
    bool gcos; // its libraries and files
} Equipment;

enum { TAPE_UNITS = 64, PAPER_TAPE_UNITS = 8, DISK_UNITS = 64, LINE_UNITS = 8 };

// False if no card is left, which stops nothing: see machine_reader_empty.
bool reader_take_card(Devices *devices, Card *card);
bool reader_is_empty(Devices *devices);

// The code in which text decks are punched and read back: the family's, unless --code was given.
const PunchCode *devices_card_code(const Devices *devices);

void punch_card(Devices *devices, const Card *card);

// Prints a line and leaves the paper where it is. Printing again before spacing overprints, or with
// --run-on continues the line and folds it at the last print position.
void printer_print(Devices *devices, const CodePoint *code_points, size_t count);
void printer_space(Devices *devices, unsigned lines);
void printer_eject(Devices *devices); // to the head of the next form

// Lines spaced since the head of form.
unsigned printer_line(const Devices *devices);

// One keystroke, exactly as given ('\n' returns the carriage): on the console typewriter, or on the
// printer's output for a machine whose printer is a typewriter.
void console_type(Devices *devices, CodePoint code_point);
void console_type_text(Devices *devices, const char *text);
void printer_type(Devices *devices, CodePoint code_point);

// The operator's next key as typed, '\n' for Return. False if none is left, which stops nothing.
bool keyboard_take_key(Devices *devices, CodePoint *code_point);

// Paper tape, a byte a row. False if the reader has no tape or it has run out.
bool paper_tape_read(Devices *devices, unsigned unit, uint8_t *row);
void paper_tape_punch(Devices *devices, unsigned unit, uint8_t row);

// How often the operator has taken a tape out of a reader.
unsigned paper_tape_changes(const Devices *devices);

// Whether the user has given its reader or its punch a file.
bool paper_tape_is_attached(const Devices *devices, unsigned unit);

// Magnetic tape. Every unit below TAPE_UNITS holds a tape: an image, or else a blank scratch tape.

// False at the end of what is recorded, or backward at the load point; the tape then stays put.
// The record, which may be a mark, has its rows in forward order and lasts until the unit is next
// used.
bool drive_read(Devices *devices, unsigned unit, TapeRecord *record);
bool drive_read_backward(Devices *devices, unsigned unit, TapeRecord *record);

// The drive judges every record that it reads, and warns of a damaged one from an image. This is
// its verdict on the last, for the machine to show in its own indicator.
Damage drive_damage(Devices *devices, unsigned unit);

// For a machine with both kinds of drive. A unit is seven-track until it is made three-quarter-inch
// or meets a record that is.
void drive_make_wide(Devices *devices, unsigned unit);
bool drive_is_wide(Devices *devices, unsigned unit);

// For the controls of IBM's BCD tape, which is seven-track with even parity. `units` has a bit for
// each.
void drives_make_bcd(Devices *devices, uint64_t units);
bool drive_is_bcd(Devices *devices, unsigned unit);

// Says whether a unit is for half-inch tape of nine tracks, which has no checks but its parity.
void drive_set_nine_tracks(Devices *devices, unsigned unit, bool nine_tracks);

// Says which parity six-bit frames are written with from now on. Only a saved tape shows it.
void drive_set_even_parity(Devices *devices, unsigned unit, bool even);

// Writing a record or mark discards all that followed it, as does erasing.
void drive_write(Devices *devices, unsigned unit, const TapeRecord *record);
void drive_erase(Devices *devices, unsigned unit);

// Writes over the next record and keeps all that follow, as a label is renewed.
void drive_rewrite(Devices *devices, unsigned unit, const TapeRecord *record);

// The two reels change drives, and stay wound as they are.
void drive_exchange(Devices *devices, unsigned one, unsigned other);

void drive_rewind(Devices *devices, unsigned unit);

typedef struct {
    bool mounted;     // from an image
    uint64_t records; // between the load point and the head, marks included
    uint64_t rows;    // in those records, for a machine that senses the end of the reel
} DrivePosition;

DrivePosition drive_position(Devices *devices, unsigned unit);

// How the words of three-quarter-inch tape lie in rows, from --layout.
RowLayout drive_layout(const Devices *devices);

#endif
