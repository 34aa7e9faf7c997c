#include "formats/card/card_sorter.h"

#include "formats/stream/spool.h"

enum { CARDS_READ_AHEAD = 32 }; // from each run

typedef struct {
    SequenceKey key;
    uint64_t arrival;
    Place place;
    Card card;
} Held;

typedef struct {
    uint64_t offset, end; // of what is still in the spool
    size_t next, count;   // in `ahead`
    Held ahead[CARDS_READ_AHEAD];
} Run;

struct CardSorter {
    ColumnRange field;
    size_t run_cards;
    SequenceKey latest_key;
    uint64_t arrivals;
    LIST(Held) held;
    Spool *spool;
    LIST(Run *) runs; // while merging, a heap of those with cards left
    bool merging;
};

CardSorter *card_sorter_new(ColumnRange field, size_t run_cards, Diag *diag) {
    CardSorter *sorter = allocate(1, sizeof *sorter);
    *sorter = (CardSorter){.field = field, .run_cards = run_cards, .spool = spool_new(diag)};
    return sorter;
}

void card_sorter_free(CardSorter *sorter) {
    if (!sorter) {
        return;
    }
    for (size_t i = 0; i < sorter->runs.count; i++) {
        free(sorter->runs.items[i]);
    }
    free(sorter->runs.items);
    free(sorter->held.items);
    spool_free(sorter->spool);
    free(sorter);
}

static int compare_held(const void *left, const void *right) {
    const Held *one = left;
    const Held *other = right;
    int order = memcmp(&one->key, &other->key, sizeof one->key);
    return order != 0 ? order : (one->arrival > other->arrival) - (one->arrival < other->arrival);
}

static bool finish_run(CardSorter *sorter) {
    size_t count = sorter->held.count;
    if (count == 0) {
        return true;
    }
    qsort(sorter->held.items, count, sizeof(Held), compare_held);
    Run *run = allocate(1, sizeof *run);
    run->offset = spool_size(sorter->spool);
    run->end = run->offset + count * sizeof(Held);
    LIST_ADD(&sorter->runs, run);
    sorter->held.count = 0;
    return spool_append(sorter->spool, sorter->held.items, count * sizeof(Held));
}

bool card_sorter_add(CardSorter *sorter, const Card *card, Place place) {
    sequence_key(card, sorter->field, &sorter->latest_key);
    LIST_ADD(&sorter->held, (Held){sorter->latest_key, sorter->arrivals++, place, *card});
    return sorter->held.count < sorter->run_cards || finish_run(sorter);
}

static bool read_ahead(CardSorter *sorter, Run *run) {
    uint64_t left = run->end - run->offset;
    size_t size = left < sizeof run->ahead ? (size_t)left : sizeof run->ahead;
    run->next = 0;
    run->count = size / sizeof(Held);
    run->offset += size;
    return size == 0 || spool_read(sorter->spool, run->offset - size, run->ahead, size);
}

static bool comes_first(const Run *one, const Run *other) {
    return compare_held(&one->ahead[one->next], &other->ahead[other->next]) < 0;
}

static void sift_down(CardSorter *sorter, size_t parent) {
    Run **heap = sorter->runs.items;
    for (size_t child = 0; (child = 2 * parent + 1) < sorter->runs.count; parent = child) {
        child += child + 1 < sorter->runs.count && comes_first(heap[child + 1], heap[child]);
        if (comes_first(heap[parent], heap[child])) {
            return;
        }
        Run *moved = heap[parent];
        heap[parent] = heap[child];
        heap[child] = moved;
    }
}

static bool begin_merging(CardSorter *sorter) {
    sorter->merging = true;
    bool sound = finish_run(sorter);
    for (size_t i = sorter->runs.count; sound && i-- > 0;) {
        sound = read_ahead(sorter, sorter->runs.items[i]);
        sift_down(sorter, i);
    }
    return sound;
}

ReadResult card_sorter_next(CardSorter *sorter, Card *card, Place *place) {
    if (!sorter->merging && !begin_merging(sorter)) {
        return READ_FAILED;
    }
    if (sorter->runs.count == 0) {
        return READ_END;
    }
    Run *run = sorter->runs.items[0];
    *card = run->ahead[run->next].card;
    *place = run->ahead[run->next].place;
    if (++run->next == run->count && !read_ahead(sorter, run)) {
        return READ_FAILED;
    }
    if (run->count == 0) {
        sorter->runs.items[0] = sorter->runs.items[--sorter->runs.count];
        free(run);
    }
    sift_down(sorter, 0);
    return READ_OK;
}
