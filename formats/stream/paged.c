// Blocks of paged memory. A large one has a mapping to itself; small ones are cut from shared
// mappings, and wait in a list for each size once they are freed.
#include "formats/stream/paged.h"

#include <stdalign.h>
#include <stdint.h>
#include <string.h>

#include "formats/stream/scratch_map.h"

enum {
    HEAP_ALLOWANCE = 1 << 20,
    LARGEST_PAGED_INDEX = 64 * 1024,
    SMALLEST_POWER = 6,
    LARGE_POWER = 19,
    COPIED_IN_A_STEP = 32 * 1024,
};

typedef struct Header {
    alignas(PAGED_OVERHEAD) struct Header *next_free;
    uint8_t power; // of two, that gives its size with this header
    bool is_mapped;
} Header;

_Static_assert(sizeof(Header) == PAGED_OVERHEAD, "the header keeps a block aligned");

static struct {
    bool may_map;
    size_t on_heap;
    size_t shared;   // the size of all shared mappings
    uint8_t *unused; // what is left of the newest
    size_t unused_size;
    Header *freed[LARGE_POWER];
} pool;

void paged_enable(void) {
    pool.may_map = true;
}

static size_t size_of(unsigned power) {
    return (size_t)1 << power;
}

static unsigned power_for(size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / 4 / size) {
        memory_exhausted();
    }
    unsigned power = SMALLEST_POWER;
    while (size_of(power) < count * size + sizeof(Header)) {
        power++;
    }
    return power;
}

static void *map(size_t size) {
    void *start = pool.may_map ? scratch_map(size) : NULL;
    pool.may_map = start != NULL;
    return start;
}

static Header *small_mapped_block(unsigned power) {
    Header *block = pool.freed[power];
    if (block) {
        pool.freed[power] = block->next_free;
        return memset(block, 0, size_of(power));
    }
    if (pool.unused_size < size_of(power)) {
        // Each is an eighth of those before it, so there are few, and little lies idle.
        size_t size = size_of(LARGE_POWER) * (2 + pool.shared / 8 / size_of(LARGE_POWER));
        uint8_t *start = map(size);
        if (!start) {
            return NULL;
        }
        pool.unused = start;
        pool.unused_size = size;
        pool.shared += size;
    }
    block = (Header *)(void *)pool.unused;
    pool.unused += size_of(power);
    pool.unused_size -= size_of(power);
    return block;
}

static void *take_block(size_t count, size_t size, size_t allowance) {
    paged_step();
    unsigned power = power_for(count, size);
    Header *block = NULL;
    if (pool.on_heap + size_of(power) > allowance) {
        block = power < LARGE_POWER ? small_mapped_block(power) : map(size_of(power));
    }
    if (block) {
        block->is_mapped = true;
    } else {
        block = allocate(1, sizeof *block + count * size);
        pool.on_heap += size_of(power);
    }
    block->power = (uint8_t)power;
    return block + 1;
}

void *paged_allocate(size_t count, size_t size) {
    return take_block(count, size, HEAP_ALLOWANCE);
}

void *paged_allocate_index(size_t count, size_t size) {
    return take_block(count, size, count * size > LARGEST_PAGED_INDEX ? SIZE_MAX : HEAP_ALLOWANCE);
}

void paged_free(void *block) {
    if (!block) {
        return;
    }
    paged_step();
    Header *header = (Header *)block - 1;
    if (!header->is_mapped) {
        pool.on_heap -= size_of(header->power);
        free(header);
    } else if (header->power >= LARGE_POWER) {
        scratch_unmap(header);
    } else {
        header->next_free = pool.freed[header->power];
        pool.freed[header->power] = header;
    }
}

void paged_step(void) {
    scratch_maps_trim();
}

void paged_copy(void *to, const void *from, size_t size) {
    for (size_t done = 0; done < size; done += COPIED_IN_A_STEP) {
        paged_step();
        size_t part = size - done < COPIED_IN_A_STEP ? size - done : COPIED_IN_A_STEP;
        memcpy((uint8_t *)to + done, (const uint8_t *)from + done, part);
    }
}

void *paged_reserve(void *items, size_t *room, size_t needed, size_t size) {
    paged_step();
    if (items && needed <= *room) {
        return items;
    }
    size_t grown_room = (size_of(power_for(needed, size)) - sizeof(Header)) / size;
    void *grown = paged_allocate(grown_room, size);
    if (items) {
        paged_copy(grown, items, *room * size);
        paged_free(items);
    }
    *room = grown_room;
    return grown;
}

void paged_append(PagedText *text, const char *bytes, size_t size) {
    text->items = paged_reserve(text->items, &text->room, text->count + size, 1);
    paged_copy(text->items + text->count, bytes, size);
    text->count += size;
}

size_t paged_count_lines(const PagedText *text) {
    size_t lines = 0;
    for (size_t i = 0; i < text->count; i++) {
        if (text->items[i] == '\n') {
            paged_step();
            lines++;
        }
    }
    return lines;
}
