#include "emu/job/difference.h"

#include "tests/unit/unit.h"

typedef bool Differ(Input *expected, Input *actual, Output *output);

static void check(Differ *differ, const char *expected, const char *actual, const char *shown) {
    Diag *diag = unit_diag();
    Output *output = output_to_memory(diag);
    CHECK_EQUAL(differ(input_from_memory("a", expected, strlen(expected), diag),
                       input_from_memory("b", actual, strlen(actual), diag), output),
                *shown != '\0');
    CHECK_TEXT(output_contents(output, NULL), shown);
    output_close(output);
}

TEST(text_differences_are_a_unified_hunk) {
    check(write_text_difference, "a\nb\n", "a\nb\n", "");
    check(write_text_difference, "1\n2\n3\n4\n5\n6\n", "1\n2\n3\n4\nV\n6\n",
          "@@ -2 +2 @@\n 2\n 3\n 4\n-5\n+V\n 6\n");
    check(write_text_difference, "a\nb\nc\n", "a\nc\n", "@@ -1 +1 @@\n a\n-b\n c\n");
    check(write_text_difference, "", "a\n", "@@ -1 +1 @@\n+a\n");
}

TEST(invisible_differences_are_shown) {
    check(write_text_difference, "a\n", "a", "@@ -1 +1 @@\n-a\n+a (no line end)\n");
    check(write_text_difference, "a\r\n", "a\n", "@@ -1 +1 @@\n-a\\x0d\n+a\n");
}

TEST(binary_differences_name_the_offset) {
    check(write_binary_difference, "abc", "abc", "");
    check(write_binary_difference, "abc", "ab",
          "first difference at offset 2; 3 bytes expected, 2 written\n");
}
