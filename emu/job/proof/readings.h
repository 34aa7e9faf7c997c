// What a mistyped card may have been, and what it costs to believe so.
#ifndef EMU_JOB_PROOF_READINGS_H
#define EMU_JOB_PROOF_READINGS_H

#include "emu/asm/symbols.h"
#include "emu/machine/machine.h"

// Costs are those of spelling.h.
typedef struct {
    const char *card; // with one slip undone
    const char *how;  // such as "ADD should be SUB"
    unsigned cost;
} Reading;

typedef struct {
    LIST(Reading) list;
    Arena arena;
} Readings;

typedef struct {
    SymbolTable words; // of all the cards; `kind` is 1 for an operation
} Vocabulary;

void vocabulary_gather(Vocabulary *vocabulary, const MachineFamily *family,
                       const char *const *cards, size_t count);

// The likeliest first.
Readings readings_of(const char *card, const Vocabulary *vocabulary);
void readings_free(Readings *readings);

// Of believing that one string of digits was printed and the other typed. SPELLING_UNLIKE if that
// takes more than one slip.
unsigned misprint_cost(const char *typed, const char *meant);

#endif
