#include "emu/object/object_file.h"

#include "tests/unit/unit.h"

// Version 1, as orthotools-object(5) gives it. Every later release must open this.
static const char VERSION_1[] = "orthotools-object 1\n"
                                "machine \"h400\" \"h1400\"\n"
                                "property \"whole\" \"1\"\n"
                                "card 12 \"\" \"SAY \\22;\\A2;\\5C;\"\n"
                                "segment \"PROG\" \"ONE\"\n"
                                "property \"part\" \"2\"\n"
                                "start 300\n"
                                "tag 301 \"SUM\"\n"
                                "code 1 300 7700000000000000\n"
                                "data 0 301 17 0\n"
                                "faulty 1 400 0\n"
                                "end F4075A89\n";

static bool read_text(const char *text, size_t size, Object *object) {
    Input *input = input_from_memory("object", text, size, unit_diag());
    bool whole = object_read(input, object);
    input_close(input);
    return whole;
}

TEST(version_1_is_read_and_written_back) {
    Object object = {0};
    REQUIRE(read_text(VERSION_1, strlen(VERSION_1), &object));
    CHECK_TEXT(object.model, "h1400");
    CHECK_TEXT(object.cards.items[0].text, "SAY \"¢\\");
    const Segment *segment = object.segments.items[0];
    CHECK_EQUAL(segment->start, 300);
    CHECK_EQUAL(property_number(&segment->properties, "part", 9, 0), 2);
    REQUIRE(segment->words.count == 4);
    CHECK_EQUAL(segment->words.items[1].value, 15);
    CHECK_EQUAL(segment->words.items[2].address, 302);
    CHECK_EQUAL(segment->words.items[3].kind, WORD_FAULTY);

    Output *output = output_to_memory(unit_diag());
    object_write(&object, output);
    CHECK_TEXT(output_contents(output, NULL), VERSION_1);
    output_close(output);
    object_free(&object);
}

TEST(no_changed_or_missing_byte_passes) {
    char text[sizeof VERSION_1];
    for (size_t at = 0; at < sizeof text - 2; at++) {
        Object changed = {0};
        Object cut = {0};
        memcpy(text, VERSION_1, sizeof text);
        text[at] ^= 1;
        CHECK(!read_text(text, sizeof text - 1, &changed));
        CHECK(!read_text(VERSION_1, at, &cut));
        object_free(&changed);
        object_free(&cut);
    }
}
