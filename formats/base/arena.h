// Many small allocations that are freed together.
#ifndef FORMATS_BASE_ARENA_H
#define FORMATS_BASE_ARENA_H

#include "formats/base/memory.h"

// A zeroed Arena is empty.
typedef struct {
    struct ArenaBlock *newest;
} Arena;

NEVER_NULL void *arena_allocate(Arena *arena, size_t size); // zeroed
NEVER_NULL void *arena_copy(Arena *arena, const void *from, size_t size);
NEVER_NULL char *arena_text(Arena *arena, const char *text, size_t length);
NEVER_NULL char *arena_string(Arena *arena, const char *text);
void arena_free(Arena *arena);

#endif
