// A table of tags.
#ifndef EMU_ASM_SYMBOLS_H
#define EMU_ASM_SYMBOLS_H

#include "emu/asm/source.h"
#include "formats/base/name_index.h"

typedef struct {
    const char *name;
    int64_t value;
    SourceCard *card; // that defines it
    void *detail;     // the assembler's own, as is `kind`
    unsigned kind;
    bool defined; // false while it has only been used
} Symbol;

// A zeroed table is empty. Symbols never move.
typedef struct {
    Symbol **items;
    size_t count, capacity;
    NameIndex index;
    Arena arena; // lasts as long as the table, so it suits `detail`
} SymbolTable;

Symbol *symbol_at(const SymbolTable *table, size_t place);       // in order of entry
Symbol *symbol_find(const SymbolTable *table, const char *name); // NULL if absent

// Finds the symbol, or adds it as undefined.
Symbol *symbol_enter(SymbolTable *table, const char *name);

// The same, for a table of some struct that begins with a Symbol.
void *symbol_enter_record(SymbolTable *table, const char *name, size_t record_size);

// For disassemblers: gives a place the name, unless it has a label or another place has the name.
bool symbol_give_label(SymbolTable *taken, const char **label, const char *name);

// The defined symbol that `name` is most likely a misspelling of, or NULL if none is close.
const Symbol *symbol_likely_meant(const SymbolTable *table, const char *name);

// The symbols in order of name. The caller frees the array.
Symbol **symbols_sorted(const SymbolTable *table);

void symbols_free(SymbolTable *table);

#endif
