// A machine on the bench, for unit tests: its devices read and write memory, and its messages go to
// unit_diag().
#ifndef TESTS_UNIT_RIG_H
#define TESTS_UNIT_RIG_H

#include "emu/machine/machine.h"
#include "tests/unit/unit.h"

typedef struct {
    Machine *machine; // NULL if the program did not assemble
    Object object;
    PropertyList settings;
    Source *source;
    Output *printer, *console, *punch, *listing;
} Rig;

// A machine with nothing loaded. `settings` is NULL, or such as "print-storage form=66".
void rig_bare(Rig *rig, const char *model, const char *settings);

// Assembles a deck and loads it. Cards after its last feed the reader.
void rig_load(Rig *rig, const char *model, const char *settings, const char *deck);

// Runs at most `budget` instructions, pressing START first after a halt; STOP_NONE if they ran out.
StopReason rig_run(Rig *rig, uint64_t budget);

uint64_t rig_word(const Rig *rig, uint32_t address);
void rig_set_word(Rig *rig, uint32_t address, uint64_t value);
uint32_t rig_address(const Rig *rig, const char *tag);
uint64_t rig_register(const Rig *rig, const char *name);
void rig_set_register(Rig *rig, const char *name, uint64_t value);

// What printer, console, punch (as text) or listing holds so far.
static inline const char *rig_text(Output *output) {
    return output_contents(output, NULL);
}

void rig_free(Rig *rig);

#endif
