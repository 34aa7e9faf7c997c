#include "emu/asm/literals.h"

#include <inttypes.h>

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
