// Allocation that does not fail. Running out of memory is the one condition on which the library
// ends the process itself: with status 2, after removing unfinished output files.
#ifndef FORMATS_BASE_MEMORY_H
#define FORMATS_BASE_MEMORY_H

#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define NEVER_NULL __attribute__((returns_nonnull))

_Noreturn void memory_exhausted(void);

NEVER_NULL void *allocate(size_t count, size_t size); // zeroed
NEVER_NULL void *reallocate(void *items, size_t count, size_t size);

// Returns `items` with room for `needed` of them. The new room is not cleared.
NEVER_NULL void *reserve(void *items, size_t *capacity, size_t needed, size_t size);

NEVER_NULL char *copy_string(const char *text);
NEVER_NULL char *copy_text(const char *text, size_t length);
NEVER_NULL char *format_string(const char *format, ...) PRINTF_LIKE(1, 2);
NEVER_NULL char *format_string_list(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

// A growing array: `LIST(Symbol) symbols = {0}; LIST_ADD(&symbols, symbol); free(symbols.items);`
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, capacity;                                                                    \
    }

// The item is variadic so that a compound literal needs no extra brackets.
#define LIST_ADD(list, ...)                                                                        \
    do {                                                                                           \
        size_t item_size_ = sizeof *(list)->items; /* NOLINT(bugprone-sizeof-expression) */        \
        (list)->items = reserve((list)->items, &(list)->capacity, (list)->count + 1, item_size_);  \
        (list)->items[(list)->count] = (__VA_ARGS__);                                              \
        (list)->count++;                                                                           \
    } while (0)

typedef LIST(const char *) StringList;

// Has no NUL at its end.
typedef LIST(char) TextBuffer;

void text_buffer_append(TextBuffer *text, const char *bytes, size_t size);
size_t text_buffer_lines(const TextBuffer *text);

#endif
