#ifndef FORMATS_BASE_STABLE_SORT_H
#define FORMATS_BASE_STABLE_SORT_H

#include <stddef.h>

// As qsort, but equal items keep their order.
void stable_sort(void *items, size_t count, size_t size,
                 int (*compare)(const void *, const void *));

#endif
