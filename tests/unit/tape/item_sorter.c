#include "formats/tape/tools/sort/item_sorter.h"

#include <string.h>

#include "tests/unit/unit.h"

// The plain way: a bit at a time, from the keys as written.
static int compare_plainly(const SortKeys *keys, const Word *a, const Word *b) {
    for (const SortKey *key = keys->items; key < keys->items + keys->count; key++) {
        int order = 0;
        if (key->is_number) {
            const Word *words[] = {&a[key->first_bit / 48], &b[key->first_bit / 48]};
            int64_t values[2];
            for (size_t i = 0; i < 2; i++) {
                values[i] = (int64_t)(*words[i] & 0xFFFFFFFFFFF) * (*words[i] >> 44 ? 1 : -1);
            }
            order = (values[0] > values[1]) - (values[0] < values[1]);
        }
        for (unsigned bit = key->first_bit; !key->is_number && !order && bit < key->end_bit;
             bit++) {
            unsigned shift = 47 - bit % 48;
            order = (int)(a[bit / 48] >> shift & 1) - (int)(b[bit / 48] >> shift & 1);
        }
        if (order != 0) {
            return key->descends ? -order : order;
        }
    }
    return 0;
}

// So few that keys are often equal.
#define FEW_BITS UINT64_C(0x800040008001)

// The last word numbers the item, and the others are random in the given bits.
static void make_item(uint64_t number, Word *words, size_t count, Word bits) {
    uint64_t seed = number;
    for (size_t i = 0; i + 1 < count; i++) {
        words[i] = unit_random(&seed) & bits;
    }
    words[count - 1] = number;
}

static void check_sort(const SortKeys *keys, size_t size, uint64_t count, Word bits) {
    ItemSorter *sorter = item_sorter_new(keys, SORT_LEAST_MEMORY, unit_diag());
    Word *before = allocate(size, sizeof *before);
    Word *made = allocate(size, sizeof *made);
    for (uint64_t number = 0; number < count; number++) {
        make_item(number, made, size, bits);
        REQUIRE(item_sorter_add(sorter, (SortItem){number << 16, made, size}));
    }
    uint64_t given = 0;
    uint64_t wrong = 0;
    for (SortItem item; item_sorter_next(sorter, &item) == READ_OK; given++) {
        make_item(item.banner >> 16, made, size, bits);
        wrong += item.count != size || memcmp(made, item.words, size * sizeof *made) != 0;
        int order = given == 0 ? -1 : compare_plainly(keys, before, made);
        wrong += order > 0 || (order == 0 && before[size - 1] >= made[size - 1]);
        memcpy(before, made, size * sizeof *made);
    }
    CHECK_EQUAL(given, count);
    CHECK_EQUAL(wrong, 0);
    free(before);
    free(made);
    item_sorter_free(sorter);
}

static SortKeys keys_of(const char *first, const char *second, const char *third) {
    SortKeys keys = {0};
    const char *texts[] = {first, second, third};
    for (size_t i = 0; i < COUNT_OF(texts) && texts[i]; i++) {
        REQUIRE(!sort_keys_add(&keys, texts[i]));
    }
    return keys;
}

TEST(a_key_names_its_bits) {
    SortKeys keys = keys_of("1.7-2.2", "3.5-3.12dr", "2");
    const unsigned bits[][2] = {{36, 60}, {112, 144}, {48, 96}};
    for (size_t i = 0; i < COUNT_OF(bits); i++) {
        CHECK_EQUAL(keys.items[i].first_bit, bits[i][0]);
        CHECK_EQUAL(keys.items[i].end_bit, bits[i][1]);
    }
    CHECK_EQUAL(keys.reach, 3);
}

TEST(any_number_of_items_comes_back_in_order_and_stably) {
    const SortKeys sets[] = {keys_of("1.1", NULL, NULL), keys_of("2.3-3.7r", "1n", "3.12d"),
                             keys_of("3nr", "1.9-1.12d", NULL), keys_of("1-2r", "2n", "3.2-3.8")};
    const uint64_t counts[] = {0, 1, 2, 777, 30000, 130000}; // the last needs two merge passes
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        for (size_t j = 0; j < COUNT_OF(counts); j++) {
            check_sort(&sets[i], 4, counts[j], FEW_BITS);
        }
    }
}

TEST(keys_may_differ_in_any_run_of_bits) {
    SortKeys keys = keys_of("1-2", NULL, NULL);
    const unsigned widths[] = {1, 7, 8, 9, 17, 48};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        for (unsigned shift = 0; shift + widths[i] <= 48; shift++) {
            check_sort(&keys, 3, 1000, WORD_MASK >> (48 - widths[i]) << shift);
        }
    }
}

TEST(the_longest_item_and_key_fit_the_least_memory) {
    SortKeys keys = keys_of("1-4095", "7n", NULL);
    check_sort(&keys, SORT_MAX_ITEM_WORDS, 200, FEW_BITS);
    CHECK(sort_keys_add(&keys, "1.1") != NULL);
}
