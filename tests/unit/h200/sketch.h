// Easycoder in short, for tests. Statements are parted by "; ". Each is an operation code and its
// operands, after an optional "TAG:" (">TAG:" is indented) and before that an optional mark, "[L]".
#ifndef TESTS_UNIT_H200_SKETCH_H
#define TESTS_UNIT_H200_SKETCH_H

#include "emu/h200/system/system.h"
#include "tests/unit/rig.h"

// The cards, one for each statement. The caller frees them.
char *sketch_deck(const char *sketch);

// Assembles and loads a sketch, as it stands.
void sketch_assemble(Rig *rig, const char *model, const char *sketch);

// Puts a sketch at 1000 with three-character addresses, and loads it to start there. `cards` may be
// NULL.
void sketch_load(Rig *rig, const char *model, const char *sketch, const char *cards);

// The same on an h4200, run to its first stop.
StopReason sketch_run(Rig *rig, const char *sketch);

typedef struct {
    char text[512];
} Shown;

// The `count` characters that end at a tag, as printed.
Shown sketch_field(const Rig *rig, const char *tag, unsigned count);

// Positions from an address in octal, each after W, I or R if it is marked.
Shown sketch_octal(const Rig *rig, uint32_t address, unsigned count);

static inline H200 *sketch_cpu(const Rig *rig) {
    return &((H200System *)rig->machine)->cpu;
}

#endif
