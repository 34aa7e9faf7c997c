#include "formats/base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "formats/base/diag.h"

void memory_exhausted(void) {
    fputs("orthotools: out of memory\n", stderr);
    exit(STATUS_TROUBLE);
}

void *allocate(size_t count, size_t size) {
    void *items = calloc(count ? count : 1, size ? size : 1);
    if (!items) {
        memory_exhausted();
    }
    return items;
}

void *reallocate(void *items, size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / size) {
        memory_exhausted();
    }
    size_t total = count * size;
    items = realloc(items, total ? total : 1);
    if (!items) {
        memory_exhausted();
    }
    return items;
}

void *reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) {
        return items;
    }
    size_t grown = *capacity + *capacity / 2 + 8;
    *capacity = grown > needed ? grown : needed;
    return reallocate(items, *capacity, size);
}

void text_buffer_append(TextBuffer *text, const char *bytes, size_t size) {
    if (size > 0) {
        text->items = reserve(text->items, &text->capacity, text->count + size, 1);
        memcpy(text->items + text->count, bytes, size);
        text->count += size;
    }
}

size_t text_buffer_lines(const TextBuffer *text) {
    size_t lines = 0;
    for (size_t i = 0; i < text->count; i++) {
        lines += text->items[i] == '\n';
    }
    return lines;
}

char *copy_string(const char *text) {
    return copy_text(text, strlen(text));
}

char *copy_text(const char *text, size_t length) {
    return memcpy(allocate(length + 1, 1), text, length);
}

char *format_string(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_string_list(format, arguments);
    va_end(arguments);
    return text;
}

char *format_string_list(const char *format, va_list arguments) {
    va_list trial;
    va_copy(trial, arguments);
    int length = vsnprintf(NULL, 0, format, trial);
    va_end(trial);
    if (length < 0) {
        memory_exhausted();
    }
    char *text = allocate((size_t)length + 1, 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}
