// A pool of literals.
#ifndef EMU_ASM_LITERALS_H
#define EMU_ASM_LITERALS_H

#include "emu/asm/symbols.h"

// A literal's value is `count` units of memory: words, or characters on the Series 200.
typedef struct {
    const uint64_t *units;
    size_t count;
    const SourceCard *card; // of its first use
    uint32_t address;       // the assembler's to set when it lays the pool down
} Literal;

// A zeroed pool is empty. Literals never move.
typedef struct {
    LIST(Literal *) pending; // in order of first use
    SymbolTable by_value;
    Arena arena;
} LiteralPool;

// If `shared`, an equal literal that is pending and shared is returned in place of a new one.
Literal *literal_add(LiteralPool *pool, const uint64_t *units, size_t count, bool shared,
                     const SourceCard *card);

// Begins a new pool, once the pending literals are laid down. They stay valid.
void literals_restart(LiteralPool *pool);

void literals_free(LiteralPool *pool);

#endif
