// Escapes, numbers and messages.
#include "formats/base/bytes.h"
#include "formats/text/escape.h"
#include "tests/unit/streams.h"

static void check_escaped(void (*escape)(Output *, const char *), const char *expected) {
    Output *memory = output_to_memory(unit_diag());
    escape(memory, "</a>&\"'\\\t\n\x1B¢\xFF");
    CHECK_TEXT(output_contents(memory, NULL), expected);
    output_discard(memory);
}

TEST(text_stays_text_in_markup_json_and_lines) {
    check_escaped(output_markup_text, "&lt;/a&gt;&amp;&quot;&#39;\\\t\n␛¢�");
    check_escaped(output_json_string, "\"\\u003c/a>&\\\"'\\\\\\u0009\\u000a\\u001b¢�\"");
    check_escaped(output_plain_text, "</a>&\"'\\\\\\t\\n\\x1b¢�");
}

TEST(a_number_is_all_digits_and_in_range) {
    static const char *const BAD[] = {"", "-1", "+1", " 1", "1 ", "0x1", "18446744073709551616"};
    uint64_t value = 0;
    for (size_t i = 0; i < COUNT_OF(BAD); i++) {
        CHECK(!parse_number(BAD[i], 10, UINT64_MAX, &value));
    }
    CHECK(parse_number("18446744073709551615", 10, UINT64_MAX, &value) && value == UINT64_MAX);
    CHECK(parse_number("fF", 16, 255, &value) && value == 255);
    CHECK(!parse_number("400", 8, 255, &value) && !parse_number("8", 8, 255, &value));
}

TEST(a_message_names_its_place_and_cannot_steer_a_terminal) {
    Diag *diag = unit_diag();
    diag->tool = "tool";
    diag_note(diag, at_card("a\nb", 3, 81), "%s", "\x1B[2J\xC2\x9B");
    diag_note(diag, at_record("reel", 4, 412), "x");
    diag_note(diag, NOWHERE, "y");
    CHECK_TEXT(unit_messages(), "tool: a?b:card 3, column 81: ?[2J??\n"
                                "tool: reel:record 4, offset 412: x\n"
                                "tool: y\n");
}

TEST(trouble_outranks_a_limit_and_a_limit_a_finding) {
    Diag diag = {.allow_loss = true};
    diag_loss(&diag, NOWHERE, "allowed");
    CHECK_EQUAL(diag.status, STATUS_CLEAN);
    diag_raise(&diag, STATUS_LIMIT);
    diag_raise(&diag, STATUS_FINDING);
    CHECK_EQUAL(diag.status, STATUS_LIMIT);
    diag_raise(&diag, STATUS_TROUBLE);
    diag_raise(&diag, STATUS_LIMIT);
    CHECK_EQUAL(diag.status, STATUS_TROUBLE);
}
