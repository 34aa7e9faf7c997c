#include "emu/asm/literals.h"

#include "tests/unit/unit.h"

TEST(equal_literals_are_shared_within_a_pool) {
    LiteralPool pool = {0};
    const uint64_t units[] = {7, 7};
    Literal *first = literal_add(&pool, units, 1, true, NULL);
    CHECK(literal_add(&pool, units + 1, 1, true, NULL) == first);
    CHECK(literal_add(&pool, units, 2, true, NULL) != first);
    CHECK(literal_add(&pool, units, 1, false, NULL) != first);
    CHECK_EQUAL(pool.pending.count, 3);
    literals_restart(&pool);
    CHECK(literal_add(&pool, units, 1, true, NULL) != first);
    literals_free(&pool);
}
