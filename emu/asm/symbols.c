#include "emu/asm/symbols.h"

enum { LONGEST_COMPARED = 32, MOST_COMPARED = 20000 };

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

static unsigned lesser(unsigned a, unsigned b) {
    return a < b ? a : b;
}

// Edits that turn one name into the other: a character added, dropped or changed, or two exchanged.
static unsigned edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    unsigned cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (unsigned)(i + j);
                continue;
            }
            cost[i][j] = lesser(lesser(cost[i - 1][j], cost[i][j - 1]) + 1,
                                cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = lesser(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

const Symbol *symbol_likely_meant(const SymbolTable *table, const char *name) {
    size_t length = strlen(name);
    unsigned allowed = length < 3 ? 0 : length < 6 ? 1 : 2;
    const Symbol *best = NULL;
    for (size_t i = 0; i < table->count && i < MOST_COMPARED && allowed > 0; i++) {
        const Symbol *symbol = symbol_at(table, i);
        size_t other = strlen(symbol->name);
        if (!symbol->defined || other > LONGEST_COMPARED || length > LONGEST_COMPARED ||
            other + allowed < length || length + allowed < other) {
            continue;
        }
        unsigned distance = edit_distance(name, length, symbol->name, other);
        if (distance > 0 && distance <= allowed) {
            best = symbol;
            allowed = distance - 1;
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
