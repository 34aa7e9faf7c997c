// A table of tags, and a pool of literals.
#ifndef EMU_ASM_SYMBOLS_H
#define EMU_ASM_SYMBOLS_H

#include "emu/asm/source.h"

typedef struct {
    const char *name;
    int64_t value;
    bool defined;           // false while it has only been used
    const SourceCard *card; // that defines it
    unsigned kind;          // the assembler's own, as is `detail`
    void *detail;
    struct SymbolUse *first_use, *last_use;
} Symbol;

typedef struct SymbolUse {
    const SourceCard *card;
    struct SymbolUse *next;
} SymbolUse;

// A zeroed table is empty. Symbols never move.
typedef struct {
    PAGED_LIST(Symbol *) all; // in order of entry
    uint32_t *slots;
    size_t slot_count;
    uint32_t place_bits; // of a slot
    Arena arena;         // lasts as long as the table, so it suits `detail`
} SymbolTable;

Symbol *symbol_find(const SymbolTable *table, const char *name); // NULL if absent

// Finds the symbol, or adds it as undefined.
Symbol *symbol_enter(SymbolTable *table, const char *name);

// For a cross-reference. The same card twice running counts once.
void symbol_note_use(SymbolTable *table, Symbol *symbol, const SourceCard *card);

// The defined symbol that `name` is most likely a slip for, or NULL if none is close.
const Symbol *symbol_likely_meant(const SymbolTable *table, const char *name);

typedef struct {
    char key[8]; // the start of its name, so that sorting need not visit the symbol
    Symbol *symbol;
} SortedSymbol;

// All of them in order of name, for paged_free.
SortedSymbol *symbols_sorted(const SymbolTable *table);

void symbols_free(SymbolTable *table);

// A literal's value is `count` units of memory: words, or characters on the Series 200.
typedef struct {
    const uint64_t *units;
    size_t count;
    const SourceCard *card; // of its first use
    uint32_t address;       // the assembler's to set when it lays the pool down
} Literal;

// A zeroed pool is empty. Literals never move.
typedef struct {
    PAGED_LIST(Literal *) pending; // in order of first use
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
