// The parts of an EIS instruction and its descriptors, in the order in which GMAP has them written.
#ifndef EMU_GE635_ISA_DESCRIPTORS_H
#define EMU_GE635_ISA_DESCRIPTORS_H

#include "emu/ge635/isa/instructions.h"

typedef enum {
    DESCRIPTOR_ALPHANUMERIC = 'A',
    DESCRIPTOR_NUMERIC = 'N',
    DESCRIPTOR_BITS = 'B',
    DESCRIPTOR_POINTER = 'P', // an ARG, which has no modification field
} GeDescriptorKind;

// A GeDescriptorKind for each word that follows an instruction.
const char *ge_descriptor_kinds(GeUse use);

unsigned ge_modification_count(GeUse use);

// Where the modification field of an operand (from 0) lies in its instruction.
static inline unsigned ge_modification_shift(unsigned operand) {
    return operand == 0 ? 0 : operand == 1 ? 18 : 27;
}

static inline unsigned ge_modification(GeWord instruction, unsigned operand) {
    return instruction >> ge_modification_shift(operand) & MF_BITS;
}

// A fill character or a flag, after the modification fields.
typedef struct {
    const char *name; // NULL ends a list
    unsigned first, bits;
} GeControlField;

const GeControlField *ge_control_fields(unsigned opcode);

// A register of a modification field or a length, or NULL for one that cannot be named there.
const char *ge_register_name(unsigned designator);

#endif
