#include "emu/asm/symbols.h"

enum { FIRST_BLOCK_RECORDS = 8, LONGEST_COMPARED = 32, MOST_COMPARED = 20000 };

static size_t records_before(size_t block) {
    return ((size_t)FIRST_BLOCK_RECORDS << block) - FIRST_BLOCK_RECORDS;
}

Symbol *symbol_at(const SymbolTable *table, size_t place) {
    size_t block = (size_t)(63 - __builtin_clzll(place / FIRST_BLOCK_RECORDS + 1));
    size_t offset = (place - records_before(block)) * table->record_size;
    return (void *)(table->blocks.items[block] + offset);
}

static const char *name_at(const void *table, size_t place) {
    return symbol_at(table, place)->name;
}

Symbol *symbol_find(const SymbolTable *table, const char *name) {
    size_t place = name_index_find(&table->index, (Names){table, name_at}, name);
    return place == NO_PLACE ? NULL : symbol_at(table, place);
}

static void make_room(SymbolTable *table) {
    if (table->count == records_before(table->blocks.count)) {
        char *block = paged_allocate(table->count + FIRST_BLOCK_RECORDS, table->record_size);
        PAGED_ADD(&table->blocks, block);
    }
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
        table->record_size = record_size;
        make_room(table);
        symbol = symbol_at(table, table->count);
        size_t size = strlen(name) + 1;
        symbol->name = size <= sizeof symbol->short_name ? memcpy(symbol->short_name, name, size)
                                                         : arena_string(&table->arena, name);
        name_index_put(&table->index, (Names){table, name_at}, table->count++);
    }
    return symbol;
}

Symbol *symbol_enter(SymbolTable *table, const char *name) {
    return symbol_enter_record(table, name, sizeof(Symbol));
}

static unsigned lesser(unsigned a, unsigned b) {
    return a < b ? a : b;
}

// Edits that turn one name into the other: a character added, dropped or changed, or two exchanged.
static unsigned slips_between(const char *a, size_t a_length, const char *b, size_t b_length) {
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
    for (size_t i = 0; PAGED_HAS(table, i) && i < MOST_COMPARED && allowed > 0; i++) {
        const Symbol *symbol = symbol_at(table, i);
        size_t other = strlen(symbol->name);
        if (!symbol->defined || other > LONGEST_COMPARED || length > LONGEST_COMPARED ||
            other + allowed < length || length + allowed < other) {
            continue;
        }
        unsigned slips = slips_between(name, length, symbol->name, other);
        if (slips > 0 && slips <= allowed) {
            best = symbol;
            allowed = slips - 1;
        }
    }
    return best;
}

// A copy's `name` still points into the original, whose page may be far away.
static const char *own_name(const Symbol *copy) {
    return *copy->short_name ? copy->short_name : copy->name;
}

static int by_name(const void *left, const void *right) {
    return strcmp(own_name(left), own_name(right));
}

void *symbols_sorted(const SymbolTable *table) {
    size_t size = table->record_size;
    char *sorted = paged_allocate(table->count, size);
    for (size_t i = 0; PAGED_HAS(table, i); i++) {
        memcpy(sorted + i * size, symbol_at(table, i), size);
    }
    paged_sort(sorted, table->count, size, by_name);
    for (size_t i = 0; PAGED_HAS(table, i); i++) {
        Symbol *copy = (void *)(sorted + i * size);
        copy->name = own_name(copy);
    }
    return sorted;
}

void symbols_free(SymbolTable *table) {
    for (size_t i = 0; i < table->blocks.count; i++) {
        paged_free(table->blocks.items[i]);
    }
    PAGED_FREE(&table->blocks);
    name_index_free(&table->index);
    arena_free(&table->arena);
    *table = (SymbolTable){0};
}
