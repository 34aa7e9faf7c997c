// Where control goes: into a stub, into a routine that is missing, or into what is not code.
#ifndef EMU_DEBUG_FLOW_H
#define EMU_DEBUG_FLOW_H

#include "emu/machine/inspector.h"
#include "emu/object/lost_tags.h"

typedef struct {
    const char *name;
    uint64_t skip;
    bool has_address; // else it is a lost tag, which stands for the address of each card that uses
                      // it
    uint32_t address;
    bool called;
} StubEntry;

typedef struct {
    bool known;
    uint32_t address;
} Caller;

typedef struct {
    Machine *machine;
    LIST(StubEntry) stubs;
    const char **lost; // for each of the program's cards, the first tag that it lacks; or NULL
    Caller last[MOST_PROGRAM_GROUPS];
    const StubEntry *entered; // by the latest instruction

    bool only_code;
    LIST(uint64_t) instructions; // their values, in order; a copy of one is code too
    LIST(Stretch) allowed;
} Flow;

// False after reporting, if a stub names nothing. The Flow is to be ended either way.
bool flow_begin(Flow *flow, Machine *machine, const StubList *stubs, bool only_code);
void flow_end(Flow *flow);

bool flow_is_watched(const Flow *flow);
const StubEntry *flow_stub_named(const Flow *flow, const char *name);

// Before each instruction. True if it is not to be executed: the machine has been stopped, or a
// stub has returned in its place.
bool flow_intervenes(Flow *flow);

// If the machine has stopped at a card that lacks a tag: that tag. Else NULL.
const char *flow_missing_tag(const Flow *flow);

// Control has been moved by hand, so the instruction before tells nothing.
void flow_forget_caller(Flow *flow);

#endif
