#include "formats/base/name_index.h"

#include "tests/unit/unit.h"

typedef struct {
    char text[8];
} Name;

static const char *name_at(const void *list, size_t place) {
    return ((const Name *)list)[place].text;
}

TEST(an_index_that_is_full_finds_each_name_and_no_other) {
    NameIndex index = {0};
    CHECK_EQUAL(name_index_find(&index, (Names){NULL, name_at}, "N0"), NO_PLACE);
    for (size_t asked = 0; asked < 50000; asked = index.room + 1) {
        name_index_reset(&index, asked);
        REQUIRE(index.room >= asked);
        Name *list = allocate(index.room, sizeof *list);
        Names names = {list, name_at};
        for (size_t i = 0; i < index.room; i++) {
            snprintf(list[i].text, sizeof list[i].text, "N%x", (uint16_t)i);
            REQUIRE(name_index_put(&index, names, i) == NO_PLACE);
        }
        for (size_t i = 0; i < index.room; i++) {
            Name name = list[i];
            REQUIRE(name_index_find(&index, names, name.text) == i);
            name.text[0] = 'M';
            REQUIRE(name_index_find(&index, names, name.text) == NO_PLACE);
        }
        free(list);
    }
    name_index_free(&index);
}

TEST(a_name_leads_to_the_place_that_was_put_last) {
    const Name list[] = {{"TWIN"}, {""}, {"TWIN"}};
    Names names = {list, name_at};
    NameIndex index = {0};
    name_index_reset(&index, COUNT_OF(list));
    CHECK_EQUAL(name_index_put(&index, names, 2), NO_PLACE);
    CHECK_EQUAL(name_index_put(&index, names, 1), NO_PLACE);
    CHECK_EQUAL(name_index_put(&index, names, 0), 2);
    CHECK_EQUAL(name_index_find(&index, names, "TWIN"), 0);
    CHECK_EQUAL(name_index_find(&index, names, ""), 1);
    name_index_free(&index);
}
