// What each activity card stands for.
#ifndef EMU_GE635_SYSTEM_GCOS_ACTIVITY_TYPES_H
#define EMU_GE635_SYSTEM_GCOS_ACTIVITY_TYPES_H

#include "emu/ge635/isa/word.h"

// In the upper half of the switch word.
enum { SWITCH_EXECUTE = 010000, SWITCH_UPDATE = 0400 };

typedef enum {
    ACTIVITY_COMPILER, // runs even after an abort, and adds an object deck to B*
    ACTIVITY_LOADER,
    ACTIVITY_OTHER,
} GcosActivityKind;

typedef struct {
    const char *name;
    const char *module; // NULL if the card names it
    GcosActivityKind kind;
    const char *source;     // the file code of its cards
    const char *directives; // that of control cards that are its own to read, or NULL
    unsigned memory;        // in K
    uint32_t switches;
    const char *scratch; // file codes, each with its links and L or R for linked or random
} GcosActivityType;

// GCOS looks at the first six letters of a name.
bool gcos_is_named(const char *name, const char *wanted);

// NULL if no activity has that name.
const GcosActivityType *gcos_activity_type(const char *name);

// Sets or clears an option's bit. False if GCOS has no such option.
bool gcos_apply_option(const char *name, uint32_t *switches);

#endif
