#include "formats/card/card_sorter.h"

#include "formats/base/arena.h"
#include "formats/base/stable_sort.h"

typedef struct {
    Place place;
    Card card;
} Held;

typedef struct {
    SequenceKey key;
    const Held *held;
} Entry;

struct CardSorter {
    ColumnRange field;
    Diag *diag;
    SequenceKey latest_key;
    Arena arena;
    LIST(Entry) entries;
    size_t taken;
};

CardSorter *card_sorter_new(ColumnRange field, Diag *diag) {
    CardSorter *sorter = allocate(1, sizeof *sorter);
    *sorter = (CardSorter){.field = field, .diag = diag};
    return sorter;
}

void card_sorter_free(CardSorter *sorter) {
    if (sorter) {
        arena_free(&sorter->arena);
        free(sorter->entries.items);
        free(sorter);
    }
}

bool card_sorter_add(CardSorter *sorter, const Card *card, Place place) {
    if (sorter->entries.count == SORT_MAX_CARDS) {
        diag_trouble(sorter->diag, place, "no more than %d cards can be sorted", SORT_MAX_CARDS);
        return false;
    }
    sequence_key(card, sorter->field, &sorter->latest_key);
    const Held *held = arena_copy(&sorter->arena, &(Held){place, *card}, sizeof(Held));
    LIST_ADD(&sorter->entries, (Entry){sorter->latest_key, held});
    return true;
}

static int by_key(const void *left, const void *right) {
    return memcmp(&((const Entry *)left)->key, &((const Entry *)right)->key, sizeof(SequenceKey));
}

bool card_sorter_next(CardSorter *sorter, Card *card, Place *place) {
    if (sorter->taken == sorter->entries.count) {
        return false;
    }
    if (sorter->taken == 0) {
        stable_sort(sorter->entries.items, sorter->entries.count, sizeof(Entry), by_key);
    }
    const Held *held = sorter->entries.items[sorter->taken++].held;
    *card = held->card;
    *place = held->place;
    return true;
}
