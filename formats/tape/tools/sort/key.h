// Sort keys. An item's keys are packed end to end into one string of bits, so that comparing two
// items is comparing two rows of unsigned numbers.
#ifndef FORMATS_TAPE_TOOLS_SORT_KEY_H
#define FORMATS_TAPE_TOOLS_SORT_KEY_H

#include "formats/tape/word.h"

enum {
    SORT_MAX_KEYS = 32,
    SORT_MAX_ITEM_WORDS = 4096,
    SORT_MAX_KEY_BITS = 48 * SORT_MAX_ITEM_WORDS
};

typedef struct {
    unsigned first_bit, end_bit; // within the item, from 0 at the left
    bool is_number;              // one signed decimal word
    bool descends;
    bool needs_words; // it has a place, d or n
} SortKey;

// With no keys, the whole item is the key.
typedef struct {
    SortKey items[SORT_MAX_KEYS];
    size_t count;
    size_t bits;  // of all together
    size_t reach; // the words that an item needs
} SortKeys;

// Adds WORD[.PLACE][-WORD[.PLACE]][dnr]. Returns NULL, or what it takes instead.
const char *sort_keys_add(SortKeys *keys, const char *text);

// The same keys for items of characters, six to a word, with columns for word numbers. False if one
// cannot be taken so.
bool sort_keys_as_columns(const SortKeys *keys, SortKeys *columns);

static inline size_t sort_key_units(const SortKeys *keys) {
    return (keys->bits + 63) / 64;
}

void sort_keys_pack(const SortKeys *keys, const Word *item, uint64_t *units);

#endif
