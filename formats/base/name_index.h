// Finds an item of a list by its name. The index holds only the items' places, in 5 to 10 bytes
// each, and a search seldom looks at any item but the one that it finds.
#ifndef FORMATS_BASE_NAME_INDEX_H
#define FORMATS_BASE_NAME_INDEX_H

#include <stddef.h>
#include <stdint.h>

#define NO_PLACE SIZE_MAX

// A zeroed index is empty, and has no room.
typedef struct {
    uint32_t *slots;
    size_t slot_count;
    uint32_t place_bits; // of a slot
    size_t room;         // every place is less than this
} NameIndex;

typedef struct {
    const void *list;
    const char *(*name_at)(const void *list, size_t place);
} Names;

// Empties it, and gives it at least that much room.
void name_index_reset(NameIndex *index, size_t room);
void name_index_free(NameIndex *index);

// Returns the place that the item's name led to until now, or NO_PLACE.
size_t name_index_put(NameIndex *index, Names names, size_t place);

size_t name_index_find(const NameIndex *index, Names names, const char *name); // or NO_PLACE

#endif
