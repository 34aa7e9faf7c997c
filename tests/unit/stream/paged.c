#include "formats/stream/paged.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/stream/arena.h"
#include "tests/unit/unit.h"

// Other tests fork, so mapping is enabled only in a child.
static bool holds_when_mapped(bool (*property)(void)) {
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        paged_enable();
        _exit(property() ? 0 : 1);
    }
    int status = -1;
    return waitpid(child, &status, 0) == child && status == 0;
}

static bool is_filled_with(const uint8_t *bytes, size_t size, uint8_t value) {
    return size == 0 || (bytes[0] == value && memcmp(bytes, bytes + 1, size - 1) == 0);
}

static bool blocks_are_zeroed_and_apart(void) {
    enum { PLACES = 200 };
    uint8_t *blocks[PLACES] = {0};
    size_t sizes[PLACES] = {0};
    uint64_t seed = 10;
    bool sound = true;
    for (int round = 0; round < 3000; round++) {
        uint8_t place = (uint8_t)(unit_random(&seed) % PLACES);
        sound &= is_filled_with(blocks[place], sizes[place], place + 1);
        paged_free(blocks[place]);
        // On both sides of each size at which a block doubles.
        size_t whole = (size_t)32 << unit_random(&seed) % 16;
        sizes[place] = whole - PAGED_OVERHEAD - 1 + unit_random(&seed) % 3;
        blocks[place] = (round % 2 ? paged_allocate : paged_allocate_index)(sizes[place], 1);
        sound &= is_filled_with(blocks[place], sizes[place], 0);
        memset(blocks[place], place + 1, sizes[place]);
    }
    for (size_t place = 0; place < PLACES; place++) {
        sound &= is_filled_with(blocks[place], sizes[place], (uint8_t)(place + 1));
        paged_free(blocks[place]);
    }
    return sound;
}

TEST(paged_blocks_are_zeroed_and_apart) {
    CHECK(blocks_are_zeroed_and_apart());
    CHECK(holds_when_mapped(blocks_are_zeroed_and_apart));
}

static bool a_list_of_strings_survives(void) {
    enum { COUNT = 500000 };
    Arena arena = {0};
    PAGED_LIST(const char *) strings = {0};
    char text[32];
    for (size_t i = 0; i < COUNT; i++) {
        snprintf(text, sizeof text, "STRING %zu", i);
        PAGED_ADD(&strings, arena_string(&arena, text));
    }
    size_t right = 0;
    for (size_t i = 0; PAGED_HAS(&strings, i); i++) {
        snprintf(text, sizeof text, "STRING %zu", i);
        right += strcmp(strings.items[i], text) == 0;
    }
    PAGED_FREE(&strings);
    arena_free(&arena);
    return right == COUNT;
}

TEST(pointers_outlast_the_pages_leaving) {
    CHECK(holds_when_mapped(a_list_of_strings_survives));
}

typedef struct {
    uint32_t key, order, tie; // of 12 bytes, which divides no block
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

static bool sorts_as_qsort_does_with_ties_in_order(void) {
    uint64_t seed = 11;
    bool sound = true;
    for (size_t count = 0; count < 500000; count += count < 40 ? 1 : 2 * count) {
        Item *items = paged_allocate(count, sizeof *items);
        Item *expected = allocate(count, sizeof *expected);
        for (uint32_t i = 0; i < count; i++) {
            uint32_t key = (uint32_t)(unit_random(&seed) % (1 + count / 3));
            items[i] = expected[i] = (Item){key, i, key ^ i};
        }
        paged_sort(items, count, sizeof *items, by_key);
        qsort(expected, count, sizeof *expected, by_key_and_order);
        sound &= memcmp(items, expected, count * sizeof *items) == 0;
        paged_free(items);
        free(expected);
    }
    return sound;
}

TEST(a_paged_sort_is_stable) {
    CHECK(holds_when_mapped(sorts_as_qsort_does_with_ties_in_order));
}
