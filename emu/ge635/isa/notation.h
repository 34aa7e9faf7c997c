// One instruction as GMAP would have it written.
#ifndef EMU_GE635_ISA_NOTATION_H
#define EMU_GE635_ISA_NOTATION_H

#include "emu/ge635/isa/instructions.h"
#include "emu/machine/machine.h"

const char *ge_operation_name(size_t operation);

// For traces and the debugger, with its address in octal.
void ge_describe(GeWord word, Instruction *instruction);

typedef struct {
    const char *operation;
    char field[64];
    bool exact; // GMAP would make this very word of it, given the right INHIB
} GeSpelling;

// False if the operation code is unassigned. `address` is how to write that field.
bool ge_spell(GeWord word, const char *address, GeSpelling *spelling);

#endif
