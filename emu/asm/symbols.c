#include "emu/asm/symbols.h"

#include <inttypes.h>

enum { FIRST_SLOTS = 16, LONGEST_COMPARED = 32, MOST_COMPARED = 20000 };

static uint64_t hash(const char *name) {
    uint64_t value = UINT64_C(0xCBF29CE484222325); // FNV-1a
    for (; *name; name++) {
        value = (value ^ (uint8_t)*name) * UINT64_C(0x100000001B3);
    }
    return (value ^ value >> 32) * UINT64_C(0x9E3779B97F4A7C15);
}

// A slot is 0, or has in its low bits a symbol's place in `all`, from 1. The other bits are of its
// name's hash, so that a search seldom touches the page of another symbol.
typedef struct {
    uint32_t *slot;
    uint32_t check;
    Symbol *symbol; // NULL if the slot is free
} Search;

static Search search(const SymbolTable *table, const char *name) {
    paged_step();
    uint64_t hashed = hash(name);
    uint32_t low_bits = table->place_bits;
    uint32_t check = (uint32_t)hashed & ~low_bits;
    size_t index = (size_t)((hashed >> 32) * table->slot_count >> 32);
    for (; table->slots[index] != 0; index = index + 1 < table->slot_count ? index + 1 : 0) {
        if ((table->slots[index] & ~low_bits) == check) {
            Symbol *symbol = table->all.items[(table->slots[index] & low_bits) - 1];
            if (strcmp(symbol->name, name) == 0) {
                return (Search){&table->slots[index], check, symbol};
            }
        }
    }
    return (Search){&table->slots[index], check, NULL};
}

Symbol *symbol_find(const SymbolTable *table, const char *name) {
    return table->slots ? search(table, name).symbol : NULL;
}

static void grow(SymbolTable *table) {
    paged_free(table->slots);
    table->place_bits = table->slot_count ? 2 * table->place_bits + 1 : FIRST_SLOTS - 1;
    // A few short of a power of two, so as to fill a block.
    table->slot_count = (size_t)table->place_bits + 1 - PAGED_OVERHEAD / sizeof(uint32_t);
    table->slots = paged_allocate_index(table->slot_count, sizeof(uint32_t));
    for (size_t i = 0; PAGED_HAS(&table->all, i); i++) {
        Search found = search(table, table->all.items[i]->name);
        *found.slot = found.check | (uint32_t)(i + 1);
    }
}

Symbol *symbol_enter(SymbolTable *table, const char *name) {
    if (5 * table->all.count >= 4 * table->slot_count) {
        grow(table);
    }
    Search found = search(table, name);
    if (!found.symbol) {
        found.symbol = arena_allocate(&table->arena, sizeof *found.symbol);
        found.symbol->name = arena_string(&table->arena, name);
        PAGED_ADD(&table->all, found.symbol);
        *found.slot = found.check | (uint32_t)table->all.count;
    }
    return found.symbol;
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
    for (size_t i = 0; PAGED_HAS(&table->all, i) && i < MOST_COMPARED && allowed > 0; i++) {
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

static int by_name(const void *left, const void *right) {
    const SortedSymbol *a = left;
    const SortedSymbol *b = right;
    int order = memcmp(a->key, b->key, sizeof a->key);
    return order ? order : strcmp(a->symbol->name, b->symbol->name);
}

SortedSymbol *symbols_sorted(const SymbolTable *table) {
    SortedSymbol *sorted = paged_allocate(table->all.count, sizeof *sorted);
    for (size_t i = 0; PAGED_HAS(&table->all, i); i++) {
        const char *name = table->all.items[i]->name;
        sorted[i].symbol = table->all.items[i];
        memcpy(sorted[i].key, name, strnlen(name, sizeof sorted[i].key));
    }
    paged_sort(sorted, table->all.count, sizeof *sorted, by_name);
    return sorted;
}

void symbols_free(SymbolTable *table) {
    PAGED_FREE(&table->all);
    paged_free(table->slots);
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
    PAGED_ADD(&pool->pending, literal);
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
    PAGED_FREE(&pool->pending);
    arena_free(&pool->arena);
    *pool = (LiteralPool){0};
}
