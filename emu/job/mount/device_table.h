// The table of devices. A row gives a device its options, its elements in a job, and the way it is
// mounted and saved. A new device is a file in this folder, a row in device_table.c and its
// elements in schemas/job.xsd.
#ifndef EMU_JOB_MOUNT_DEVICE_TABLE_H
#define EMU_JOB_MOUNT_DEVICE_TABLE_H

#include "emu/machine/machine.h"
#include "formats/card/deck.h"

// How a user tells one of a device's units from another.
typedef enum {
    UNIT_NONE,   // there is only one: --cards FILE
    UNIT_NUMBER, // --paper-tape N=FILE
    UNIT_DRIVE,  // a number, or the family's own name for a tape drive
    UNIT_NAME,   // any name, which the device itself checks: --file CODE=FILE
} UnitNaming;

// One unit of one machine, as the functions of a row see it.
typedef struct {
    Machine *machine;
    const char *name; // as the user wrote it; NULL under UNIT_NONE
    unsigned number;  // under UNIT_NUMBER and UNIT_DRIVE
    const DeckOptions *decks;
    const TapeOptions *tapes;
} Unit;

// What the two directions of a device have in common.
typedef struct {
    const char *option; // NULL if the device lacks this direction
    const char *help;
    const char *title; // as in "the h400 has no paper-tape punch"
    // Bit N is on if the model has a unit N. Where units have no numbers, nonzero if it has any.
    uint64_t (*units)(const Equipment *equipment);
} DevicePort;

// Where output goes when the user names no file for it.
typedef enum { SHOWN_NOWHERE, SHOWN_ON_OUTPUT, SHOWN_WITH_MESSAGES } ShownOn;

typedef struct {
    const char *name; // of its elements in a job, and for --boot
    UnitNaming naming;
    const char *example; // of UNIT=FILE, for a complaint
    BootMedium boots;

    DevicePort input;
    bool takes_several;                                // files, though it has no units
    void (*mount)(const Unit *unit, const char *path); // reports a failure
    void (*unmount)(const Unit *unit);                 // optional: lets the operator mount another

    DevicePort output;
    ShownOn shown;
    OutputKind kind;
    bool sparse;              // its files may be mostly zeros
    const char *format_title; // as in "no deck format is named..."; NULL if it has no formats
    bool (*find_format)(const char *name, OutputKind *kind);
    // Optional, before the run: lends `stream` to the device. `format` is NULL for the default.
    void (*connect)(const Unit *unit, Output *stream, const char *format);
    // Optional, afterwards: writes what the unit holds if the machine `ran`, and closes `stream`.
    // Returns the name of the format written, or NULL.
    const char *(*save)(const Unit *unit, Output *stream, const char *format, bool ran);
} DeviceType;

extern const DeviceType cards_device, keyboard_device, print_device, console_device, punch_device,
    tape_device, system_device;

const DeviceType *device_at(size_t index); // NULL past the last
const DeviceType *device_named(const char *name);
const DeviceType *device_booted(BootMedium medium);

// Text or binary. False if `format`, which may be NULL, is none of the device's.
bool device_output_kind(const DeviceType *device, const char *format, OutputKind *kind);

// Fills in the unit's number. False after reporting, if its machine has no such unit.
bool device_find_unit(const DeviceType *device, const DevicePort *port, Unit *unit);

#endif
