#include "formats/listing/listing.h"

#include "tests/unit/streams.h"

// The caller frees the result. `from` may be NULL.
static char *converted_on(const char *listing, const char *from, const char *to, Form form) {
    ListingOptions reading = {.format = from ? listing_format_named(from) : NULL,
                              .verbatim = strcmp(to, "xml") == 0};
    ListingOptions writing = {.format = listing_format_named(to), .form = form};
    Output *memory = output_to_memory(unit_diag());
    ListingReader *reader = listing_reader_new(trickled_input(bytes_of_text(listing), 5), &reading);
    ListingWriter *writer = listing_writer_new(output_into(memory), &writing);
    for (PrintLine line; reader && listing_read(reader, &line) == READ_OK;) {
        listing_write(writer, &line);
    }
    listing_writer_close(writer);
    listing_reader_close(reader);
    char *text = copy_string(output_contents(memory, NULL));
    output_discard(memory);
    return text;
}

static char *converted(const char *listing, const char *from, const char *to) {
    return converted_on(listing, from, to, (Form){0});
}

static void check(const char *listing, const char *from, const char *to, const char *expected) {
    char *actual = converted(listing, from, to);
    CHECK_TEXT(actual, expected);
    free(actual);
}

static void check_there_and_back(const char *listing, const char *format, const char *through) {
    char *between = converted(listing, format, through);
    check(between, through, format, listing);
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
    free(between);
}

TEST(asa_acts_before_its_line) {
    const char *asa = " A\n0B\n-C\n+_\n1D\n";
    const char *text = "A\n\nB\n\n\nC\r_\n\fD\n";
    check(asa, "asa", "text", text);
    check(text, "text", "asa", asa);
    check("A\n\n\n\n\n\n\nB\n", "text", "asa", " A\n-\n-\n B\n");
    check(" A\n\n B\n", "asa", "text", "A\n\nB\n");
}

TEST(two_motions_in_a_row_both_count) {
    check(" A\n1\n0B\n", "asa", "text", "A\n\f\n\nB\n");
    check(" A\n1\n1B\n", "asa", "text", "A\n\f\n\fB\n");
    check("A\f\fB\n", "text", "asa", " A\n1\n1B\n");
}

TEST(an_overprint_on_the_first_line_is_printed) {
    check("+A\n B\n", "asa", "text", "A\nB\n");
}

TEST(a_line_as_wide_as_the_printer_does_not_wrap) {
    for (int width = 119; width <= 133; width++) {
        char *asa = format_string(" %0*d\n %0*d\n", width, 1, width, 2);
        char *text = format_string("%0*d\n%0*d\n", width, 1, width, 2);
        check(asa, "asa", "text", text);
        check_there_and_back(text, "text", "html");
        free(text);
        free(asa);
    }
}

TEST(a_backspace_becomes_an_overprint_where_it_must) {
    check("A\b_B C\bC\b_\n", "text", "asa", " AB C\n+_  C\n+   _\n");
    check("A\b_\n", "text", "text", "A\b_\n");
}

TEST(only_a_file_without_line_feeds_has_lines_ended_by_returns) {
    check("A\rB\r", "text", "asa", " A\n B\n");
    check("A\rB\r\n", "text", "asa", " A\n+B\n");
}

TEST(a_channel_needs_its_stop) {
    char *text = converted_on(" A\n2B\n2C\n", "asa", "text", (Form){.stops[2] = 3});
    CHECK_TEXT(text, "A\n\nB\n\f\n\nC\n");
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
    free(text);
    check(" A\nCB\n", "asa", "text", "A\nB\n");
    CHECK_CONTAINS(unit_messages(), "in:2: each skip to channel 12 is written as one line");
    CHECK_EQUAL(take_status(), STATUS_FINDING);
}

TEST(an_unknown_control_loses_no_text) {
    check(" A\nXB\n", "asa", "text", "A\nXB\n");
    CHECK_CONTAINS(unit_messages(), "in:2:1: 'X' is no carriage control");
    CHECK_EQUAL(take_status(), STATUS_FINDING);
}

TEST(asa_is_never_chosen_in_silence) {
    check("1TITLE\n0HEAD\n ROW\n", NULL, "text", "\fTITLE\n\nHEAD\nROW\n");
    CHECK_CONTAINS(unit_messages(), "read as asa");
    check("1042 17\n0311 12\n 250 10\n", NULL, "text", "1042 17\n0311 12\n 250 10\n");
    CHECK_CONTAINS(unit_messages(), "read as text");
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
    check(" A\n1B\n", NULL, "text", "");
    CHECK_CONTAINS(unit_messages(), "fits both text and asa");
    CHECK_EQUAL(take_status(), STATUS_TROUBLE);
}

static size_t count_in_converted(const char *listing, const char *to, const char *part) {
    char *text = converted_on(listing, "text", to, (Form){.page_length = 3});
    size_t count = 0;
    for (const char *at = text; (at = strstr(at, part)); at++) {
        count++;
    }
    free(text);
    return count;
}

TEST(no_feed_makes_an_empty_first_or_last_sheet) {
    CHECK_EQUAL(count_in_converted("\fA\n", "xml", "<page"), 1);
    CHECK_EQUAL(count_in_converted("\fA\n", "html", "<pre "), 1);
    CHECK_EQUAL(count_in_converted("A\nB\nC\n\fD\n", "html", "<pre "), 2);
    CHECK_EQUAL(count_in_converted("A\nB\nC\nD\n", "html", "<pre "), 2);
    CHECK_EQUAL(count_in_converted("A\n\f", "html", " hidden>"), 1);
}

static char *random_text(const char *const *pieces, size_t count, const char *last,
                         uint64_t *seed) {
    Output *memory = output_to_memory(unit_diag());
    for (uint64_t length = unit_random(seed) % 14; length > 0; length--) {
        output_string(memory, pieces[unit_random(seed) % count]);
    }
    output_string(memory, last);
    char *text = copy_string(output_contents(memory, NULL));
    output_discard(memory);
    return text;
}

TEST(text_goes_through_xml_byte_for_byte) {
    static const char *const PIECES[] = {"\n", "\n", "\f",  "\r_", "\r ", "A",    " ",  "\t",
                                         "\b", "\\", "<&>", "]]>", "¢",   "\x1B", "\"", "\\u0041"};
    static const char *const ENDS[] = {"\n", "\nA", "\n\f", "\nA\r"};
    uint64_t seed = 17;
    for (size_t round = 0; round < 1000; round++) {
        char *text = random_text(PIECES, COUNT_OF(PIECES), ENDS[round % COUNT_OF(ENDS)], &seed);
        check_there_and_back(text, "text", "xml");
        free(text);
    }
}

TEST(asa_goes_through_xml_byte_for_byte) {
    static const char *const LINES[] = {"\n",  " \n", " A  \n", "0\n",  "0B\n",   "-\n", "+_\n",
                                        "+\n", "1\n", "1T\n",   "2C\n", "C<D>\n", "9\n"};
    uint64_t seed = 18;
    for (int round = 0; round < 500; round++) {
        char *asa = random_text(LINES, COUNT_OF(LINES), "", &seed);
        check_there_and_back(asa, "asa", "xml");
        free(asa);
    }
}

TEST(lines_pages_and_overprints_survive_asa_and_html) {
    static const char *const LINES[] = {"\n",   "\n\n\n\n", "A\n",       " B \n",     "\fC\n",
                                        "\f\n", "D\r_\n",   "</pre>¢\n", "&amp;\r=\n"};
    uint64_t seed = 19;
    for (unsigned round = 0; round < 500; round++) {
        char *text = random_text(LINES, COUNT_OF(LINES), round % 2 ? "Z\n" : "Z\n\f", &seed);
        check_there_and_back(text, "text", "asa");
        char *html = converted_on(text, "text", "html", (Form){.page_length = 1 + round % 5});
        check(html, NULL, "text", text);
        free(html);
        free(text);
    }
}

TEST(thousands_of_blank_lines_are_all_kept) {
    for (size_t count = PRINT_MAX_ADVANCE - 1; count <= PRINT_MAX_ADVANCE + 1; count++) {
        char *text = memset(allocate(2 * count + 3, 1), '\n', 2 * count + 2);
        text[count] = 'A';
        check_there_and_back(text, "text", "xml");
        check_there_and_back(text, "text", "asa");
        free(text);
    }
}

TEST(html_of_any_shape_is_read_in_bounded_time) {
    static const char *const SHAPES[][2] = {{"<b>", "nested more than 1000 deep"},
                                            {"<!-- ", "longer than 131072 bytes"}};
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        Output *html = output_to_memory(unit_diag());
        output_string(html, "<html><body><pre>");
        for (int count = 0; count < 40000; count++) {
            output_string(html, SHAPES[i][0]);
        }
        check(output_contents(html, NULL), "html", "text", "");
        CHECK_CONTAINS(unit_messages(), SHAPES[i][1]);
        output_discard(html);
    }
}
