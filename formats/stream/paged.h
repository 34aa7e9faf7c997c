// Paged memory, for what grows with the input and is full of pointers, such as a program that is
// being assembled. The first megabyte comes from the heap. The rest lies in mapped scratch files,
// where addresses never change, and only the pages in recent use stay in the process.
//
// Pages leave at steps. Allocating is a step, and so is each turn of a loop on PAGED_HAS. A long
// walk without steps is still right, but holds all that it has touched until the next one.
#ifndef FORMATS_STREAM_PAGED_H
#define FORMATS_STREAM_PAGED_H

#include <stdbool.h>

#include "formats/stream/memory.h"

// Until this call, and whenever no scratch file can be had, it all comes from the heap. The process
// must not fork afterwards, since the child would share the pages.
void paged_enable(void);

// A block takes a power of two, of which this much is not the caller's.
enum { PAGED_OVERHEAD = 16 };

NEVER_NULL void *paged_allocate(size_t count, size_t size); // zeroed

// For a table that is used at random. A large one stays on the heap, since it would otherwise cost
// a page fault for each use.
NEVER_NULL void *paged_allocate_index(size_t count, size_t size);

void paged_free(void *block); // takes NULL
void paged_step(void);

// As `reserve`; and a copy that takes steps, between places that do not overlap.
NEVER_NULL void *paged_reserve(void *items, size_t *room, size_t needed, size_t size);
void paged_copy(void *to, const void *from, size_t size);

// As LIST and LIST_ADD, but for PAGED_FREE. The capacity has another name, so that using one kind
// of list as the other does not compile.
#define PAGED_LIST(Type)                                                                           \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, room;                                                                        \
    }

#define PAGED_ADD(list, ...) LIST_ADD_WITH(paged_reserve, room, list, __VA_ARGS__)

#define PAGED_FREE(list) ((void)sizeof((list)->room), paged_free((list)->items))

// `for (size_t i = 0; PAGED_HAS(&list, i); i++)`
#define PAGED_HAS(list, index) (paged_step(), (index) < (list)->count)

// Has no NUL at its end.
typedef PAGED_LIST(char) PagedText;

void paged_append(PagedText *text, const char *bytes, size_t size);
size_t paged_count_lines(const PagedText *text);

// As qsort, but equal items keep their order, and it goes through memory from end to end.
void paged_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

#endif
