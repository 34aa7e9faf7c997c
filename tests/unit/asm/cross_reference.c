#include "emu/asm/cross_reference.h"

#include "tests/unit/unit.h"

TEST(each_tag_gets_its_own_mentions_in_the_order_that_they_came) {
    const Symbol sum = {.name = "SUM"};
    const Symbol sums = {.name = "SUMS"};
    const Symbol unused = {.name = "SUMMARY"};
    CrossReference mentions = {0};
    cross_reference_add(&mentions, &sums, 9);
    cross_reference_add(&mentions, &sum, 7);
    cross_reference_add(&mentions, &sums, 2);
    CHECK(cross_reference_has(&mentions, 1, &sum));
    CHECK(!cross_reference_has(&mentions, 2, &sum));

    cross_reference_sort(&mentions);
    Mentions left = {mentions.items, mentions.count};
    Mentions taken = mentions_take(&left, &sum);
    CHECK(taken.count == 1 && taken.items[0].line == 7);
    CHECK_EQUAL(mentions_take(&left, &unused).count, 0);
    taken = mentions_take(&left, &sums);
    CHECK(taken.count == 2 && taken.items[0].line == 9 && taken.items[1].line == 2);
    CHECK_EQUAL(left.count, 0);
    free(mentions.items);
}
