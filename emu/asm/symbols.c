#include "emu/asm/symbols.h"

#include "emu/asm/spelling.h"

enum { MOST_COMPARED = 20000 };

Symbol *symbol_at(const SymbolTable *table, size_t place) {
    return table->items[place];
}

static const char *name_at(const void *table, size_t place) {
    return symbol_at(table, place)->name;
}

Symbol *symbol_find(const SymbolTable *table, const char *name) {
    size_t place = name_index_find(&table->index, (Names){table, name_at}, name);
    return place == NO_PLACE ? NULL : symbol_at(table, place);
}

static void make_room(SymbolTable *table) {
    if (table->count == table->index.room) {
        name_index_reset(&table->index, table->count + 1);
        for (size_t i = 0; i < table->count; i++) {
            name_index_put(&table->index, (Names){table, name_at}, i);
        }
    }
}

void *symbol_enter_record(SymbolTable *table, const char *name, size_t record_size) {
    Symbol *symbol = symbol_find(table, name);
    if (!symbol) {
        make_room(table);
        symbol = arena_allocate(&table->arena, record_size);
        symbol->name = arena_string(&table->arena, name);
        LIST_ADD(table, symbol);
        name_index_put(&table->index, (Names){table, name_at}, table->count - 1);
    }
    return symbol;
}

Symbol *symbol_enter(SymbolTable *table, const char *name) {
    return symbol_enter_record(table, name, sizeof(Symbol));
}

bool symbol_give_label(SymbolTable *taken, const char **label, const char *name) {
    if (*label || symbol_find(taken, name)) {
        return false;
    }
    *label = symbol_enter(taken, name)->name;
    return true;
}

const Symbol *symbol_likely_meant(const SymbolTable *table, const char *name) {
    const Symbol *best = NULL;
    unsigned least = SPELLING_UNLIKE;
    for (size_t i = 0; i < table->count && i < MOST_COMPARED; i++) {
        const Symbol *symbol = symbol_at(table, i);
        unsigned cost = symbol->defined ? spelling_cost(name, symbol->name) : SPELLING_UNLIKE;
        if (cost < least) {
            best = symbol;
            least = cost;
        }
    }
    return best;
}

static int by_name(const void *left, const void *right) {
    return strcmp((*(Symbol *const *)left)->name, (*(Symbol *const *)right)->name);
}

Symbol **symbols_sorted(const SymbolTable *table) {
    Symbol **sorted = allocate(table->count, sizeof(Symbol *));
    for (size_t i = 0; i < table->count; i++) {
        sorted[i] = table->items[i];
    }
    qsort(sorted, table->count, sizeof(Symbol *), by_name);
    return sorted;
}

void symbols_free(SymbolTable *table) {
    free(table->items);
    name_index_free(&table->index);
    arena_free(&table->arena);
    *table = (SymbolTable){0};
}
