// Output files and their names.
#include <unistd.h>

#include "formats/base/path.h"
#include "formats/stream/file_guard.h"
#include "tests/unit/streams.h"

typedef struct {
    char *path, *former;
} Folder;

static Folder enter_new_folder(void) {
    Folder folder = {path_joined(scratch_folder(), "unit.XXXXXX"), realpath(".", NULL)};
    REQUIRE(folder.former && mkdtemp(folder.path) && chdir(folder.path) == 0);
    return folder;
}

// Removes the names, which end with NULL. Anything else in the folder fails the test.
static void leave_folder(Folder folder, const char *const *names) {
    for (; *names; names++) {
        CHECK_TEXT(remove(*names) == 0 ? *names : "nothing", *names);
    }
    CHECK(chdir(folder.former) == 0 && rmdir(folder.path) == 0);
    free(folder.path);
    free(folder.former);
}

#define LEAVE(folder, ...) leave_folder(folder, (const char *const[]){__VA_ARGS__, NULL})

static void put_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    REQUIRE(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void check_file(const char *path, const char *expected) {
    char text[64] = "";
    FILE *file = fopen(path, "r");
    REQUIRE(file);
    CHECK_TEXT(fgets(text, sizeof text, file), expected);
    fclose(file);
}

static Output *begin_file(const char *path, const char *text) {
    Output *output = output_open(path, OUTPUT_TEXT, unit_diag());
    REQUIRE(output);
    output_string(output, text);
    output_flush(output);
    return output;
}

TEST(a_file_takes_its_name_only_when_whole) {
    Folder folder = enter_new_folder();
    put_file("deck", "old");
    Output *output = begin_file("deck", "new");
    check_file("deck", "old");
    diag_finding(unit_diag(), NOWHERE, "a finding does not undo the work");
    CHECK(output_close(output));
    check_file("deck", "new");

    output_discard(begin_file("deck", "discarded"));
    output = begin_file("deck", "troubled");
    diag_trouble(unit_diag(), NOWHERE, "trouble does");
    CHECK(!output_close(output));
    check_file("deck", "new");
    LEAVE(folder, "deck");
}

TEST(a_replaced_file_keeps_its_mode_and_a_link_stays_a_link) {
    Folder folder = enter_new_folder();
    put_file("deck", "old");
    REQUIRE(chmod("deck", 0640) == 0 && symlink("deck", "link") == 0);
    CHECK(output_close(begin_file("link", "new")));
    check_file("deck", "new");
    struct stat status;
    CHECK(stat("deck", &status) == 0 && (status.st_mode & 0777) == 0640);
    CHECK(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
    LEAVE(folder, "deck", "link");
}

TEST(no_file_serves_twice_whichever_use_comes_first) {
    Folder folder = enter_new_folder();
    put_file("read", "A");
    put_file("written", "B");
    input_close(input_open("read", unit_diag()));
    CHECK(!output_open("./read", OUTPUT_TEXT, unit_diag()));
    Output *output = begin_file("written", "C");
    CHECK(!input_open("written", unit_diag()));
    CHECK(!output_close(output));
    check_file("written", "B");

    output = begin_file("new", "D");
    CHECK(!output_open("./new", OUTPUT_TEXT, unit_diag()));
    CHECK_CONTAINS(unit_messages(), "./new: is named for two outputs");
    output_discard(output);
    LEAVE(folder, "read", "written");
}

TEST(writes_of_every_size_arrive_in_order) {
    Output *memory = output_to_memory(unit_diag());
    Output *output = output_into(memory);
    Output *expected = output_to_memory(unit_diag());
    for (int size = 1; size < 1000000; size *= 3) {
        char *text = format_string("%*d", size, size);
        output_printf(output, "%s", text);
        output_string(output, text);
        for (size_t i = 0; i < 2 * (size_t)size; i++) {
            output_byte(expected, (uint8_t)text[i % (size_t)size]);
        }
        free(text);
    }
    CHECK_EQUAL(output_offset(output), output_offset(expected));
    CHECK(output_close(output));
    CHECK(bytes_equal(bytes_written(memory), bytes_written(expected)));
    output_discard(expected);
    output_discard(memory);
}

static void check_made(char *text, const char *expected) {
    CHECK_TEXT(text ? text : "none", expected);
    free(text);
}

TEST(the_parts_of_a_path) {
    CHECK_TEXT(path_last_part("a/b.c"), "b.c");
    check_made(path_folder("b"), ".");
    check_made(path_folder("/b"), "/");
    check_made(path_folder("a/b/c"), "a/b");
    check_made(path_joined("a/", "b"), "a/b");
    check_made(path_joined(".", "b"), "b");
    check_made(path_joined(".", "-"), "./-");
    CHECK(has_suffix("a.xml", ".xml") && !has_suffix("xml", ".xml"));
}

TEST(names_that_can_climb) {
    static const char *const CLIMBING[] = {"/a", "..", "../a", "a/../../b", "a/.."};
    static const char *const STAYING[] = {"a", "..a", "a..", "a/..b/c", "./a", "..."};
    for (size_t i = 0; i < COUNT_OF(CLIMBING); i++) {
        CHECK(path_can_climb(CLIMBING[i]));
    }
    for (size_t i = 0; i < COUNT_OF(STAYING); i++) {
        CHECK(!path_can_climb(STAYING[i]));
    }
}

TEST(links_are_followed_to_tell_what_is_within_a_folder) {
    Folder folder = enter_new_folder();
    REQUIRE(make_folders("job/data") && make_folders("job/data") && make_folders("jobs"));
    REQUIRE(symlink("../jobs", "job/out") == 0 && symlink("../nothing", "job/dangling") == 0);
    check_made(path_within("job", "job/data/new"), "data/new");
    check_made(path_within("job", "jobs/../job/data"), "data");
    check_made(path_within("job", "jobs/new"), "none");
    check_made(path_within("job", "job/out/new"), "none");
    check_made(path_within("job", "job/dangling"), "none");
    LEAVE(folder, "job/out", "job/dangling", "job/data", "job", "jobs");
}

TEST(a_file_is_no_folder) {
    Folder folder = enter_new_folder();
    put_file("file", "A");
    CHECK(!make_folders("file"));
    CHECK(!make_folders("file/below"));
    LEAVE(folder, "file");
}
