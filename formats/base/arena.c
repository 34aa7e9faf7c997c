#include "formats/base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <string.h>

// Blocks double, so that an arena for a few tags stays small.
enum { FIRST_BLOCK = 512, LARGEST_BLOCK = 64 * 1024, ALIGNMENT = alignof(uint64_t) };

struct ArenaBlock {
    struct ArenaBlock *older;
    size_t used, size;
    alignas(ALIGNMENT) unsigned char bytes[];
};

void *arena_allocate(Arena *arena, size_t size) {
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct ArenaBlock *block = arena->newest;
    if (!block || block->size - block->used < size) {
        size_t room = block ? 2 * block->size : FIRST_BLOCK;
        room = room < LARGEST_BLOCK ? room : LARGEST_BLOCK;
        room = size > room ? size : room;
        block = allocate(1, sizeof *block + room);
        block->older = arena->newest;
        block->size = room;
        arena->newest = block;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

void *arena_copy(Arena *arena, const void *from, size_t size) {
    return memcpy(arena_allocate(arena, size), from, size);
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    return memcpy(arena_allocate(arena, length + 1), text, length);
}

char *arena_string(Arena *arena, const char *text) {
    return arena_text(arena, text, strlen(text));
}

void arena_free(Arena *arena) {
    while (arena->newest) {
        struct ArenaBlock *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
}
