// An error or a warning, as assembly.c gathers it and listing.c prints it.
#ifndef EMU_ASM_MESSAGE_H
#define EMU_ASM_MESSAGE_H

#include "emu/asm/source.h"

typedef struct AsmMessage {
    const char *file; // copied, since the card may be gone when the messages are reported
    uint64_t number;  // 0 for a message about the whole deck
    uint32_t serial;  // of its card
    bool is_error;
    bool is_erratum;         // a correction, which only the listing shows
    const char *text;        // with its severity and column
    struct AsmMessage *next; // of the same card
} AsmMessage;

#endif
