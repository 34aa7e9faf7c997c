// An instruction word as the fields of an ARGUS card, for traces and for the disassembler.
#ifndef EMU_H800_ISA_NOTATION_H
#define EMU_H800_ISA_NOTATION_H

#include "emu/h800/isa/instructions.h"

typedef struct {
    char text[48];
} Phrase;

// How direct addresses and masks are to be written.
typedef struct Namer {
    Phrase (*address)(const struct Namer *namer, unsigned subaddress);
    Phrase (*mask)(const struct Namer *namer, bool shifts, unsigned number);
    unsigned bank; // the address of its first word
    void *context;
} Namer;

typedef struct {
    H800Operation operation;
    Phrase fields[FIELDS];
    char counter;
    bool exact; // ARGUS makes this very word of them
} H800Notation;

Phrase h800_phrase(const char *format, ...) PRINTF_LIKE(1, 2);
H800Notation h800_notation(Word word, const Namer *namer);

#endif
