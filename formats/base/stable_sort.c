// A merge sort.
#include "formats/base/stable_sort.h"

#include <stdint.h>
#include <string.h>

#include "formats/base/memory.h"

typedef struct {
    size_t size;
    int (*compare)(const void *, const void *);
    uint8_t *spare; // for half of the items
} Sort;

// NOLINTNEXTLINE(misc-no-recursion): to the logarithm of the count
static void sort_range(const Sort *sort, uint8_t *items, size_t count) {
    if (count < 2) {
        return;
    }
    size_t size = sort->size;
    size_t half = count / 2;
    uint8_t *right = items + half * size;
    sort_range(sort, items, half);
    sort_range(sort, right, count - half);
    if (sort->compare(right - size, right) <= 0) {
        return;
    }
    memcpy(sort->spare, items, half * size);
    uint8_t *left = sort->spare;
    const uint8_t *end = items + count * size;
    for (uint8_t *out = items; out < right; out += size) {
        uint8_t **lesser = right < end && sort->compare(right, left) < 0 ? &right : &left;
        memcpy(out, *lesser, size);
        *lesser += size;
    }
}

void stable_sort(void *items, size_t count, size_t size,
                 int (*compare)(const void *, const void *)) {
    Sort sort = {size, compare, allocate(count / 2, size)};
    sort_range(&sort, items, count);
    free(sort.spare);
}
