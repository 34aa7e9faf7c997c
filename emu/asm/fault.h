// An assembler's complaint, as assembly.c gathers it and listing.c prints it.
#ifndef EMU_ASM_FAULT_H
#define EMU_ASM_FAULT_H

#include "emu/asm/source.h"

typedef struct AsmFault {
    const char *file; // copied, since the card may be gone when the faults are reported
    uint64_t number;  // 0 for a fault of the whole deck
    uint32_t serial;  // of its card
    bool is_error;
    const char *message;   // with its severity and column
    struct AsmFault *next; // of the same card
} AsmFault;

#endif
