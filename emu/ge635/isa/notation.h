// One instruction as GMAP would have it written.
#ifndef EMU_GE635_ISA_NOTATION_H
#define EMU_GE635_ISA_NOTATION_H

#include "emu/ge635/isa/instructions.h"
#include "emu/machine/machine.h"

const char *ge_operation_name(size_t operation);

// For traces and the debugger, with its address in octal.
void ge_describe(GeWord word, Instruction *instruction);

// Adds those that follow the instruction at an address, if it has any.
void ge_describe_descriptors(const GeWord *memory, uint32_t address, Instruction *instruction);

typedef struct {
    const char *operation;
    char field[64];
    bool exact;    // GMAP would make this very word of it, given the right INHIB
    bool is_later; // but only for the Honeywell 6000
} GeSpelling;

// False if the operation code is unassigned. `address` is how to write that field.
bool ge_spell(GeWord word, const char *address, GeSpelling *spelling);

// The word that follows an EIS instruction for one of its operands, from 0.
bool ge_descriptor_has_address(GeWord instruction, unsigned operand, GeWord word);
void ge_spell_descriptor(GeWord instruction, unsigned operand, GeWord word, const char *address,
                         GeSpelling *spelling);

#endif
