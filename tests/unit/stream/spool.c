#include "formats/stream/spool.h"

#include "tests/unit/streams.h"

enum { MOST = 2 * 1024 * 1024 }; // four times what a spool keeps in memory

TEST(a_spool_behaves_as_an_array) {
    uint8_t *model = allocate(MOST, 1);
    uint8_t *read = allocate(MOST, 1);
    size_t size = 0;
    uint64_t seed = 6;
    Spool *spool = spool_new(unit_diag());
    for (int round = 0; round < 300; round++) {
        size_t count = unit_random(&seed) % (1U << unit_random(&seed) % 21);
        if (count > MOST - size || round % 10 == 9) {
            size -= count < size ? count : size;
            spool_truncate(spool, size);
        } else {
            for (size_t i = 0; i < count; i++) {
                model[size + i] = (uint8_t)(i % 251 + round);
            }
            CHECK(spool_append(spool, model + size, count));
            size += count;
        }
        CHECK_EQUAL(spool_size(spool), size);
        size_t first = unit_random(&seed) % (size + 1);
        CHECK(spool_read(spool, first, read, size - first));
        CHECK(memcmp(read, model + first, size - first) == 0);
    }
    Output *copy = output_to_memory(unit_diag());
    CHECK(output_copy(copy, spool_input(spool, "spool")));
    CHECK(bytes_equal(bytes_written(copy), (Bytes){model, size}));
    CHECK(!spool_read(spool, size, read, 1));
    CHECK(!spool_read(spool, UINT64_MAX, read, 2));
    output_discard(copy);
    spool_free(spool);
    free(read);
    free(model);
}
