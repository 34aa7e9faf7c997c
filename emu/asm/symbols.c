#include "emu/asm/symbols.h"

#include <inttypes.h>

enum { FIRST_SLOTS = 64, LONGEST_COMPARED = 32, MOST_COMPARED = 20000 };

static size_t hash(const char *name) {
    uint64_t value = UINT64_C(0xCBF29CE484222325); // FNV-1a
    for (; *name; name++) {
        value = (value ^ (uint8_t)*name) * UINT64_C(0x100000001B3);
    }
    return (size_t)(value ^ value >> 32);
}

static Symbol **slot_for(const SymbolTable *table, const char *name) {
    size_t index = hash(name) & (table->slot_count - 1);
    while (table->slots[index] && strcmp(table->slots[index]->name, name) != 0) {
        index = (index + 1) & (table->slot_count - 1);
    }
    return &table->slots[index];
}

Symbol *symbol_find(const SymbolTable *table, const char *name) {
    return table->slots ? *slot_for(table, name) : NULL;
}

static void grow(SymbolTable *table) {
    free(table->slots);
    table->slot_count = table->slot_count ? 2 * table->slot_count : FIRST_SLOTS;
    table->slots = allocate(table->slot_count, sizeof(Symbol *));
    for (size_t i = 0; i < table->all.count; i++) {
        *slot_for(table, table->all.items[i]->name) = table->all.items[i];
    }
}

Symbol *symbol_enter(SymbolTable *table, const char *name) {
    if (2 * table->all.count >= table->slot_count) {
        grow(table);
    }
    Symbol **slot = slot_for(table, name);
    if (!*slot) {
        *slot = arena_allocate(&table->arena, sizeof **slot);
        (*slot)->name = arena_string(&table->arena, name);
        LIST_ADD(&table->all, *slot);
    }
    return *slot;
}

void symbol_note_use(SymbolTable *table, Symbol *symbol, const SourceCard *card) {
    if (symbol->last_use && symbol->last_use->card == card) {
        return;
    }
    SymbolUse *use = arena_allocate(&table->arena, sizeof *use);
    use->card = card;
    *(symbol->last_use ? &symbol->last_use->next : &symbol->first_use) = use;
    symbol->last_use = use;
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
    for (size_t i = 0; i < table->all.count && i < MOST_COMPARED && allowed > 0; i++) {
        const Symbol *symbol = table->all.items[i];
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

static int by_name(const void *a, const void *b) {
    return strcmp((*(Symbol *const *)a)->name, (*(Symbol *const *)b)->name);
}

void symbols_sort(SymbolTable *table) {
    if (table->all.count > 0) {
        qsort(table->all.items, table->all.count, sizeof(Symbol *), by_name);
    }
}

void symbols_free(SymbolTable *table) {
    free(table->all.items);
    free(table->slots);
    arena_free(&table->arena);
    *table = (SymbolTable){0};
}

static Symbol *entry_for_value(LiteralPool *pool, const uint64_t *units, size_t count) {
    enum { UNIT_TEXT = 18 };
    char *key = allocate(count + 1, UNIT_TEXT);
    for (size_t i = 0, length = 0; i < count; i++) {
        length += (size_t)snprintf(key + length, UNIT_TEXT, "%" PRIx64 ",", units[i]);
    }
    Symbol *entry = symbol_enter(&pool->by_value, key);
    free(key);
    return entry;
}

Literal *literal_add(LiteralPool *pool, const uint64_t *units, size_t count, bool shared,
                     const SourceCard *card) {
    Symbol *entry = shared ? entry_for_value(pool, units, count) : NULL;
    if (entry && entry->detail) {
        return entry->detail;
    }
    uint64_t *copy = arena_allocate(&pool->arena, count * sizeof *copy);
    for (size_t i = 0; i < count; i++) {
        copy[i] = units[i];
    }
    Literal *literal = arena_allocate(&pool->arena, sizeof *literal);
    *literal = (Literal){.units = copy, .count = count, .card = card};
    LIST_ADD(&pool->pending, literal);
    if (entry) {
        entry->detail = literal;
    }
    return literal;
}

void literals_restart(LiteralPool *pool) {
    pool->pending.count = 0;
    symbols_free(&pool->by_value);
}

void literals_free(LiteralPool *pool) {
    symbols_free(&pool->by_value);
    free(pool->pending.items);
    arena_free(&pool->arena);
    *pool = (LiteralPool){0};
}
