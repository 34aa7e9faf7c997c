// The Symbolic Assembly Program. The drum holds the statements in their order, then the literals,
// then the variables.
#ifndef EMU_MONROBOT_SAP_ASSEMBLER_H
#define EMU_MONROBOT_SAP_ASSEMBLER_H

#include "emu/asm/literals.h"
#include "emu/monrobot/sap/statement.h"

typedef struct {
    Assembly *assembly;
    Segment *segment;
    LIST(SapStatement) lines;
    SapProgram program;
    SymbolTable names;
    LiteralPool literals;
    uint32_t address; // of the next word that is free
    bool overflowed;
} SapAssembler;

void sap_assemble(Assembly *assembly);

// listing.c
void sap_list(const SapAssembler *assembler);
bool sap_recognise_listing(const char *line);
const char *sap_listed_card(char *line, unsigned *state);

#endif
