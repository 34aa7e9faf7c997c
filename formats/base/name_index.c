#include "formats/base/name_index.h"

#include <string.h>

#include "formats/base/memory.h"

enum { FIRST_PLACE_BITS = 0xF };

static uint64_t hash(const char *name) {
    uint64_t value = UINT64_C(0xCBF29CE484222325); // FNV-1a
    for (; *name; name++) {
        value = (value ^ (uint8_t)*name) * UINT64_C(0x100000001B3);
    }
    return (value ^ value >> 32) * UINT64_C(0x9E3779B97F4A7C15);
}

// A slot is 0, or has in its low bits a place, from 1. The other bits are of the name's hash.
typedef struct {
    uint32_t *slot;
    uint32_t check;
    size_t place; // NO_PLACE if the slot is free
} Search;

static Search search(const NameIndex *index, Names names, const char *name) {
    uint64_t hashed = hash(name);
    uint32_t check = (uint32_t)hashed & ~index->place_bits;
    size_t at = (size_t)((hashed >> 32) * index->slot_count >> 32);
    for (; index->slots[at] != 0; at = at + 1 < index->slot_count ? at + 1 : 0) {
        size_t place = (index->slots[at] & index->place_bits) - 1;
        if ((index->slots[at] & ~index->place_bits) == check &&
            strcmp(names.name_at(names.list, place), name) == 0) {
            return (Search){&index->slots[at], check, place};
        }
    }
    return (Search){&index->slots[at], check, NO_PLACE};
}

void name_index_reset(NameIndex *index, size_t room) {
    name_index_free(index);
    while (index->room == 0 || index->room < room) {
        if (index->place_bits == UINT32_MAX) {
            memory_exhausted();
        }
        index->place_bits = index->place_bits << 1 | FIRST_PLACE_BITS;
        index->slot_count = (size_t)index->place_bits + 1;
        index->room = index->slot_count / 5 * 4;
    }
    index->slots = allocate(index->slot_count, sizeof(uint32_t));
}

void name_index_free(NameIndex *index) {
    free(index->slots);
    *index = (NameIndex){0};
}

size_t name_index_put(NameIndex *index, Names names, size_t place) {
    Search found = search(index, names, names.name_at(names.list, place));
    *found.slot = found.check | (uint32_t)(place + 1);
    return found.place;
}

size_t name_index_find(const NameIndex *index, Names names, const char *name) {
    return index->slots ? search(index, names, name).place : NO_PLACE;
}
