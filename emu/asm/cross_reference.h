// The lines on which tags are mentioned. They are noted as they come, and sorted once.
#ifndef EMU_ASM_CROSS_REFERENCE_H
#define EMU_ASM_CROSS_REFERENCE_H

#include "emu/asm/symbols.h"

typedef struct {
    char tag[8]; // filled with NULs; no language here has a longer one
    uint64_t line;
} Mention;

typedef LIST(Mention) CrossReference;

void cross_reference_add(CrossReference *mentions, const Symbol *tag, uint64_t line);

// Whether the tag is among the mentions from `first` on.
bool cross_reference_has(const CrossReference *mentions, size_t first, const Symbol *tag);

// By tag, as symbols_sorted. Each tag's mentions stay in the order in which they came.
void cross_reference_sort(CrossReference *mentions);

typedef struct {
    Mention *items;
    size_t count;
} Mentions;

// Takes the tag's mentions from the front of those that are left of a sorted cross-reference.
Mentions mentions_take(Mentions *left, const Symbol *tag);

#endif
