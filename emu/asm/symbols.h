// A table of tags. A program may refer to them in any order, so they lie side by side in paged
// memory, apart from the cards, and each holds all that a reference to it needs.
#ifndef EMU_ASM_SYMBOLS_H
#define EMU_ASM_SYMBOLS_H

#include "emu/asm/source.h"
#include "formats/stream/name_index.h"

typedef struct {
    const char *name;
    int64_t value;
    SourceCard *card; // that defines it
    void *detail;     // the assembler's own, as is `kind`
    unsigned kind;
    bool defined;        // false while it has only been used
    char short_name[11]; // where `name` is kept if it fits
} Symbol;

// A zeroed table is empty. Symbols never move.
typedef struct {
    size_t count, record_size;
    PAGED_LIST(char *) blocks; // each twice the size of the one before
    NameIndex index;
    Arena arena; // lasts as long as the table, so it suits `detail`
} SymbolTable;

Symbol *symbol_at(const SymbolTable *table, size_t place);       // in order of entry
Symbol *symbol_find(const SymbolTable *table, const char *name); // NULL if absent

// Finds the symbol, or adds it as undefined.
Symbol *symbol_enter(SymbolTable *table, const char *name);

// The same, for a table of some struct that begins with a Symbol.
void *symbol_enter_record(SymbolTable *table, const char *name, size_t record_size);

// The defined symbol that `name` is most likely a slip for, or NULL if none is close.
const Symbol *symbol_likely_meant(const SymbolTable *table, const char *name);

// Copies of all the records in order of name, for paged_free.
void *symbols_sorted(const SymbolTable *table);

void symbols_free(SymbolTable *table);

#endif
