#include <string.h>

#include "formats/base/arena.h"
#include "formats/base/stable_sort.h"
#include "tests/unit/unit.h"

TEST(strings_in_an_arena_never_move) {
    enum { COUNT = 500000 };
    Arena arena = {0};
    LIST(const char *) strings = {0};
    char text[32];
    for (size_t i = 0; i < COUNT; i++) {
        snprintf(text, sizeof text, "STRING %zu", i);
        LIST_ADD(&strings, arena_string(&arena, text));
    }
    size_t right = 0;
    for (size_t i = 0; i < strings.count; i++) {
        snprintf(text, sizeof text, "STRING %zu", i);
        right += strcmp(strings.items[i], text) == 0;
    }
    free(strings.items);
    arena_free(&arena);
    CHECK_EQUAL(right, COUNT);
}

typedef struct {
    uint32_t key, order, tie;
} Item;

static int by_key(const void *left, const void *right) {
    const Item *a = left;
    const Item *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

static int by_key_and_order(const void *left, const void *right) {
    int order = by_key(left, right);
    return order ? order : ((const Item *)left)->order < ((const Item *)right)->order ? -1 : 1;
}

TEST(a_stable_sort_is_as_qsort_with_ties_in_order) {
    uint64_t seed = 11;
    bool sound = true;
    for (size_t count = 0; count < 500000; count += count < 40 ? 1 : 2 * count) {
        Item *items = allocate(count, sizeof *items);
        Item *expected = allocate(count, sizeof *expected);
        for (uint32_t i = 0; i < count; i++) {
            uint32_t key = (uint32_t)(unit_random(&seed) % (1 + count / 3));
            items[i] = expected[i] = (Item){key, i, key ^ i};
        }
        stable_sort(items, count, sizeof *items, by_key);
        qsort(expected, count, sizeof *expected, by_key_and_order);
        sound &= memcmp(items, expected, count * sizeof *items) == 0;
        free(items);
        free(expected);
    }
    CHECK(sound);
}
