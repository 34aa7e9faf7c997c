// A stable sort of any number of items in fixed memory. What does not fit is spilled in sorted
// runs, which are then merged.
#ifndef FORMATS_TAPE_TOOLS_SORT_ITEM_SORTER_H
#define FORMATS_TAPE_TOOLS_SORT_ITEM_SORTER_H

#include "formats/tape/tools/sort/key.h"

enum { SORT_LEAST_MEMORY = 1 << 20 };

typedef struct {
    Word banner; // of its record; the count is not kept
    const Word *words;
    size_t count; // up to SORT_MAX_ITEM_WORDS, and no fewer than the keys reach
} SortItem;

typedef struct ItemSorter ItemSorter;

// `memory` is in bytes, less than 2 GB. `keys` must outlast the sorter.
ItemSorter *item_sorter_new(const SortKeys *keys, size_t memory, Diag *diag);
void item_sorter_free(ItemSorter *sorter); // takes NULL

// False after reporting.
bool item_sorter_add(ItemSorter *sorter, SortItem item);

// Once this has been called, nothing more may be added. The item lasts until the next call.
ReadResult item_sorter_next(ItemSorter *sorter, SortItem *item);

// Follows a sequence that should be in order already. Zeroed but for `keys` at the start of one.
typedef struct {
    const SortKeys *keys;
    LIST(uint64_t) latest, before;
} OrderWatch;

// False if the item belongs before the one before it.
bool order_watch_accepts(OrderWatch *watch, SortItem item);
void order_watch_restart(OrderWatch *watch); // also frees it

#endif
