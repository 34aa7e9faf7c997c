// An item is held, in memory and in the spool alike, as 64-bit units: its banner with its length in
// place of the record count, its packed keys, and its words.
#include "formats/tape/tools/sort/item_sorter.h"

#include "formats/base/progress.h"
#include "formats/stream/spool.h"
#include "formats/tape/label.h"

typedef uint64_t Unit;

// A run's share of memory while merging. It holds the longest item twice over.
enum { LEAST_RUN_UNITS = 4 * SORT_MAX_ITEM_WORDS, PROGRESS_ITEMS = 1 << 16 };

// `part` is one unit of the key, so that comparing seldom needs a look at the item.
typedef struct {
    uint64_t part;
    const Unit *held;
} Entry;

typedef struct {
    uint64_t offset, end; // in the spool, in bytes
} Run;

typedef struct {
    Run left; // what is still in the spool
    Unit *buffer;
    size_t next, filled, capacity;
} Cursor;

// The cursors lie in the order of their runs, and so do their buffers.
typedef struct {
    Entry entry;
    Cursor *cursor;
} Head;

struct ItemSorter {
    const SortKeys *keys;
    size_t key_units;
    Diag *diag;
    uint64_t total, given;
    bool giving;

    // Items fill `memory` from the bottom, and leave room above for two Entries each.
    Unit *memory;
    size_t capacity, used, count;
    const Entry *sorted; // if nothing was spilled

    Spool *spool;
    LIST(Run) runs;
    Cursor *cursors;
    Head *heap;
    size_t heads;
    bool top_is_taken;
};

static size_t words_held(const Unit *held) {
    return banner_count(held[0]);
}

static size_t units_held(const ItemSorter *sorter, const Unit *held) {
    return 1 + sorter->key_units + words_held(held);
}

static void hold(const SortKeys *keys, SortItem item, Unit *held) {
    held[0] = (item.banner & ~(Word)BANNER_COUNT_MASK) | item.count;
    sort_keys_pack(keys, item.words, held + 1);
    memcpy(held + 1 + sort_key_units(keys), item.words, item.count * sizeof(Word));
}

// Without keys, a short item comes before one that it begins.
static int compare_held(const Unit *a, const Unit *b, size_t key_units) {
    size_t a_length = key_units ? key_units : words_held(a);
    size_t b_length = key_units ? key_units : words_held(b);
    for (size_t i = 1; i <= a_length && i <= b_length; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return (a_length > b_length) - (a_length < b_length);
}

// Without keys the parts are the item's words, and 0 is for those that it lacks.
static uint64_t part_of(const Unit *held, size_t index, size_t key_units) {
    return key_units > 0 ? held[1 + index] : index < words_held(held) ? held[1 + index] + 1 : 0;
}

// Sorting in memory: by the first part of the key, then each group that ties by the next, and so
// on.

static void sort_few(Entry *entries, size_t count) {
    for (size_t i = 1; i < count; i++) {
        Entry entry = entries[i];
        size_t at = i;
        for (; at > 0 && entry.part < entries[at - 1].part; at--) {
            entries[at] = entries[at - 1];
        }
        entries[at] = entry;
    }
}

// As a card sorter does: into pockets by the first eight bits that tell any apart, and then each
// pocket in turn. Equal parts keep their order.
static void sort_by_part(Entry *entries, size_t count, Entry *spare) {
    enum { FEW = 24, POCKET_BITS = 8, POCKETS = 1 << POCKET_BITS };
    if (count <= FEW) {
        sort_few(entries, count);
        return;
    }
    uint64_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        differing |= entries[i].part ^ entries[0].part;
    }
    if (differing == 0) {
        return;
    }
    int shift = 64 - POCKET_BITS - __builtin_clzll(differing | (POCKETS - 1));
    size_t next[POCKETS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        next[(entries[i].part >> shift) % POCKETS + 1]++;
        spare[i] = entries[i];
    }
    for (size_t pocket = 1; pocket < POCKETS; pocket++) {
        next[pocket] += next[pocket - 1];
    }
    for (size_t i = 0; i < count; i++) {
        entries[next[(spare[i].part >> shift) % POCKETS]++] = spare[i];
    }
    for (size_t pocket = 0, first = 0; first < count; first = next[pocket++]) {
        if (next[pocket] - first > 1) {
            sort_by_part(entries + first, next[pocket] - first, spare);
        }
    }
}

// Passes over the parts that all share, with one visit to each item instead of one for each part.
static size_t first_part_to_sort(const Entry *entries, size_t count, size_t index,
                                 size_t key_units) {
    const Unit *first = entries[0].held;
    size_t end = key_units > 0 ? key_units - 1 : words_held(first);
    for (size_t i = 1; i < count && end > index; i++) {
        size_t at = index;
        while (at < end &&
               part_of(entries[i].held, at, key_units) == part_of(first, at, key_units)) {
            at++;
        }
        end = at;
    }
    return end;
}

static void sort_entries(Entry *entries, size_t count, size_t index, size_t key_units,
                         Entry *spare) {
    if (count < 2) {
        return;
    }
    index = first_part_to_sort(entries, count, index, key_units);
    for (size_t i = 0; i < count; i++) {
        entries[i].part = part_of(entries[i].held, index, key_units);
    }
    sort_by_part(entries, count, spare);
    for (size_t first = 0, end = 0; first < count && index + 1 != key_units; first = end) {
        while (end < count && entries[end].part == entries[first].part) {
            end++;
        }
        if (key_units > 0 || entries[first].part != 0) {
            sort_entries(entries + first, end - first, index + 1, key_units, spare);
        }
    }
}

static const Entry *sort_memory(ItemSorter *sorter) {
    Entry *entries = (Entry *)(sorter->memory + sorter->used);
    const Unit *held = sorter->memory;
    for (size_t i = 0; i < sorter->count; i++, held += units_held(sorter, held)) {
        entries[i].held = held;
    }
    sort_entries(entries, sorter->count, 0, sorter->key_units, entries + sorter->count);
    return entries;
}

// Sorted entries point all over memory, so the item that is due soon is asked for early.
static const Unit *held_at(const Entry *sorted, size_t index, size_t count) {
    enum { AHEAD = 8, UNITS_A_CACHE_LINE = 8 };
    if (index + AHEAD < count) {
        __builtin_prefetch(sorted[index + AHEAD].held);
        __builtin_prefetch(sorted[index + AHEAD].held + UNITS_A_CACHE_LINE);
    }
    return sorted[index].held;
}

static bool spill(ItemSorter *sorter) {
    const Entry *sorted = sort_memory(sorter);
    Run run = {.offset = spool_size(sorter->spool)};
    for (size_t i = 0; i < sorter->count; i++) {
        const Unit *held = held_at(sorted, i, sorter->count);
        if (!spool_append(sorter->spool, held, units_held(sorter, held) * sizeof(Unit))) {
            return false;
        }
    }
    run.end = spool_size(sorter->spool);
    LIST_ADD(&sorter->runs, run);
    sorter->used = sorter->count = 0;
    return true;
}

ItemSorter *item_sorter_new(const SortKeys *keys, size_t memory, Diag *diag) {
    ItemSorter *sorter = allocate(1, sizeof *sorter);
    *sorter = (ItemSorter){.keys = keys,
                           .key_units = sort_key_units(keys),
                           .diag = diag,
                           .memory = reallocate(NULL, memory / sizeof(Unit), sizeof(Unit)),
                           .capacity = memory / sizeof(Unit),
                           .spool = spool_new(diag)};
    return sorter;
}

void item_sorter_free(ItemSorter *sorter) {
    if (sorter) {
        free(sorter->memory);
        free(sorter->runs.items);
        free(sorter->cursors);
        free(sorter->heap);
        spool_free(sorter->spool);
        free(sorter);
    }
}

bool item_sorter_add(ItemSorter *sorter, SortItem item) {
    size_t units = 1 + sorter->key_units + item.count;
    size_t entry_units = (sorter->count + 1) * 2 * sizeof(Entry) / sizeof(Unit);
    if (sorter->used + units + entry_units > sorter->capacity && !spill(sorter)) {
        return false;
    }
    hold(sorter->keys, item, sorter->memory + sorter->used);
    sorter->used += units;
    sorter->count++;
    sorter->total++;
    return true;
}

// Merging runs.

// Of equal items, the one from the earlier run lies lower in memory.
static bool precedes(Entry a, Entry b, size_t key_units) {
    if (a.part != b.part) {
        return a.part < b.part;
    }
    int order = compare_held(a.held, b.held, key_units);
    return order != 0 ? order < 0 : a.held < b.held;
}

// Makes the cursor's next item its head.
static ReadResult advance(const ItemSorter *sorter, Head *head) {
    Cursor *cursor = head->cursor;
    size_t ready = cursor->filled - cursor->next;
    if (ready == 0 || ready < units_held(sorter, cursor->buffer + cursor->next)) {
        uint64_t size = cursor->left.end - cursor->left.offset;
        size_t room = (cursor->capacity - ready) * sizeof(Unit);
        size = size < room ? size : room;
        if (size == 0) {
            return READ_END;
        }
        memmove(cursor->buffer, cursor->buffer + cursor->next, ready * sizeof(Unit));
        if (!spool_read(sorter->spool, cursor->left.offset, cursor->buffer + ready, (size_t)size)) {
            return READ_FAILED;
        }
        cursor->left.offset += size;
        cursor->next = 0;
        cursor->filled = ready + (size_t)size / sizeof(Unit);
    }
    const Unit *held = cursor->buffer + cursor->next;
    head->entry = (Entry){part_of(held, 0, sorter->key_units), held};
    cursor->next += units_held(sorter, held);
    return READ_OK;
}

static void sift_down(ItemSorter *sorter, size_t at) {
    Head *heap = sorter->heap;
    Head sinking = heap[at];
    for (size_t child = 2 * at + 1; child < sorter->heads; at = child, child = 2 * at + 1) {
        child += child + 1 < sorter->heads &&
                 precedes(heap[child + 1].entry, heap[child].entry, sorter->key_units);
        if (precedes(sinking.entry, heap[child].entry, sorter->key_units)) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = sinking;
}

static bool begin_merge(ItemSorter *sorter, const Run *runs, size_t count) {
    sorter->cursors = reallocate(sorter->cursors, count, sizeof(Cursor));
    sorter->heap = reallocate(sorter->heap, count, sizeof(Head));
    sorter->heads = count;
    sorter->top_is_taken = false;
    size_t share = sorter->capacity / count;
    for (size_t i = count; i-- > 0;) {
        sorter->cursors[i] = (Cursor){runs[i], sorter->memory + i * share, .capacity = share};
        sorter->heap[i].cursor = &sorter->cursors[i];
        if (advance(sorter, &sorter->heap[i]) != READ_OK) {
            return false;
        }
        sift_down(sorter, i);
    }
    return true;
}

static ReadResult next_merged(ItemSorter *sorter, const Unit **held) {
    if (sorter->top_is_taken && sorter->heads > 0) {
        ReadResult result = advance(sorter, &sorter->heap[0]);
        if (result == READ_FAILED) {
            return READ_FAILED;
        }
        if (result == READ_END) {
            sorter->heap[0] = sorter->heap[--sorter->heads];
        }
        sift_down(sorter, 0);
    }
    sorter->top_is_taken = true;
    *held = sorter->heap[0].entry.held;
    return sorter->heads > 0 ? READ_OK : READ_END;
}

// Merges every `ways` runs into one, in a new spool.
static bool merge_pass(ItemSorter *sorter, size_t ways) {
    Spool *merged = spool_new(sorter->diag);
    size_t made = 0;
    ReadResult result = READ_END;
    for (size_t first = 0; first < sorter->runs.count && result == READ_END; first += ways) {
        size_t left = sorter->runs.count - first;
        uint64_t offset = spool_size(merged);
        bool sound = begin_merge(sorter, sorter->runs.items + first, left < ways ? left : ways);
        const Unit *held = NULL;
        while (sound && (result = next_merged(sorter, &held)) == READ_OK) {
            sound = spool_append(merged, held, units_held(sorter, held) * sizeof(Unit));
        }
        result = sound ? result : READ_FAILED;
        sorter->runs.items[made++] = (Run){offset, spool_size(merged)};
    }
    sorter->runs.count = made;
    spool_free(sorter->spool);
    sorter->spool = merged;
    return result == READ_END;
}

static bool begin_giving(ItemSorter *sorter) {
    sorter->giving = true;
    if (sorter->runs.count == 0) {
        sorter->sorted = sort_memory(sorter);
        return true;
    }
    bool sound = spill(sorter);
    size_t ways = sorter->capacity / LEAST_RUN_UNITS;
    while (sound && sorter->runs.count > ways) {
        sound = merge_pass(sorter, ways);
    }
    return sound && begin_merge(sorter, sorter->runs.items, sorter->runs.count);
}

ReadResult item_sorter_next(ItemSorter *sorter, SortItem *item) {
    if (!sorter->giving && !begin_giving(sorter)) {
        return READ_FAILED;
    }
    if (sorter->given == sorter->total) {
        return READ_END;
    }
    const Unit *held = NULL;
    if (sorter->sorted) {
        held = held_at(sorter->sorted, (size_t)sorter->given, sorter->count);
    } else if (next_merged(sorter, &held) != READ_OK) {
        return READ_FAILED;
    }
    if (++sorter->given % PROGRESS_ITEMS == 0) {
        progress_update(sorter->diag, sorter->given, sorter->total, "items");
    }
    *item = (SortItem){held[0] & ~(Word)BANNER_COUNT_MASK, held + 1 + sorter->key_units,
                       words_held(held)};
    return READ_OK;
}

// Checking order.

bool order_watch_accepts(OrderWatch *watch, SortItem item) {
    OrderWatch was = *watch;
    size_t key_units = sort_key_units(watch->keys);
    watch->before = was.latest;
    watch->latest = was.before;
    watch->latest.count = 1 + key_units + item.count;
    watch->latest.items =
        reserve(watch->latest.items, &watch->latest.capacity, watch->latest.count, sizeof(Unit));
    hold(watch->keys, item, watch->latest.items);
    return watch->before.count == 0 ||
           compare_held(watch->before.items, watch->latest.items, key_units) <= 0;
}

void order_watch_restart(OrderWatch *watch) {
    free(watch->latest.items);
    free(watch->before.items);
    *watch = (OrderWatch){.keys = watch->keys};
}
