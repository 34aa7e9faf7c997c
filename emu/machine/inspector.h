// What the debugger and the stubs know of a machine beyond its words and registers. Every member is
// optional, as is the whole.
#ifndef EMU_MACHINE_INSPECTOR_H
#define EMU_MACHINE_INSPECTOR_H

#include "emu/machine/machine.h"

enum { MOST_PROGRAM_GROUPS = 8, MOST_DESTINATIONS = 3 };

typedef struct {
    uint32_t address;
    unsigned count; // of words; 0 for none
} Stretch;

typedef struct Inspector {
    // Where the next instruction may store, or the start of that if it stores much. Returns how
    // many places it has named; if `*surely` is set, it stores in the first even if nothing
    // changes.
    size_t (*destinations)(const Machine *machine, Stretch places[MOST_DESTINATIONS], bool *surely);

    // A group's register, by its place in the family's list. False for one whose changes the
    // history leaves out, such as a counter. Without it, all are shown.
    bool (*result_register)(const Machine *machine, unsigned group, size_t index, uint64_t *value);

    // Whether this model has that one of the family's registers. Without it, it has all.
    bool (*has_register)(const Machine *machine, size_t index);

    // Of the program whose instruction comes next, on a machine that runs several.
    unsigned (*group)(const Machine *machine);

    // A register that is kept in storage, such as an index register of the Series 200.
    Stretch (*register_in_storage)(const Machine *machine, const char *name);

    // For a character machine: the letter of a position's marks, or a blank.
    char (*marks)(uint64_t value);

    // Whether a supplied monitor has an entry here, where no code is loaded.
    bool (*is_system_entry)(const Machine *machine, uint32_t address);

    // As set_next_address, for a return to the caller's own sequence. The caller is at `from`.
    void (*return_to)(Machine *machine, uint32_t from, uint32_t address);

    // Its loader chooses among the segments. Any other is not shown the overlays at the start.
    bool loads_by_name;

    // Its processor stops at a word that did not assemble, so that nothing need watch for one.
    bool stops_at_faulty_words;

    // Gives a segment the properties that say in what mode the processor is.
    void (*note_mode)(const Machine *machine, Object *object, Segment *segment);

    // As machine_load_segment, with all else that the machine's loader does.
    bool (*load_segment)(Machine *machine, const Segment *segment);
} Inspector;

static inline const Inspector *inspector_of(const Machine *machine) {
    static const Inspector NONE = {0};
    return machine->family->inspector ? machine->family->inspector : &NONE;
}

static inline unsigned machine_group(const Machine *machine) {
    const Inspector *inspector = inspector_of(machine);
    return inspector->group ? inspector->group(machine) % MOST_PROGRAM_GROUPS : 0;
}

// Loads a segment of the machine's own program.
static inline bool machine_load_overlay(Machine *machine, const Segment *segment) {
    const Inspector *inspector = inspector_of(machine);
    return inspector->load_segment ? inspector->load_segment(machine, segment)
                                   : machine_load_segment(machine, machine->program, segment);
}

#endif
