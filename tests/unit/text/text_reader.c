#include "formats/text/text_reader.h"

#include "formats/text/transcoder.h"
#include "tests/unit/streams.h"

// Each line followed by |, and then FAILED if it ended so.
static void check_lines(Bytes bytes, TextOptions options, const char *expected) {
    static const size_t STEPS[] = {1, 3, SIZE_MAX};
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        Input *input = trickled_input(bytes, STEPS[i]);
        Output *lines = output_to_memory(unit_diag());
        TextReader *reader = text_reader_open(input, &options);
        ReadResult result = reader ? READ_OK : READ_FAILED;
        for (TextLine line; reader && (result = text_read_line(reader, &line)) == READ_OK;) {
            for (size_t column = 0; column < line.length; column++) {
                output_code_point(lines, line.code_points[column]);
            }
            output_byte(lines, '|');
        }
        output_string(lines, result == READ_FAILED ? "FAILED" : "");
        CHECK_TEXT(output_contents(lines, NULL), expected);
        output_discard(lines);
        text_reader_close(reader);
        input_close(input);
    }
}

static const TextOptions USUAL = {0};

TEST(every_way_of_saving_gives_the_same_lines) {
    static const Bytes SAVED[] = {
        BYTES_OF("X Y\n\n¢\n"),
        BYTES_OF("X Y\n\n¢"),
        BYTES_OF("X Y\r\n\r\n¢\r\n"),
        BYTES_OF("X Y\r\r¢\r"),
        BYTES_OF("X Y\r\r\n\r\r\n¢\r\r\n"),
        BYTES_OF("X Y\r\n\n¢\r"),
        BYTES_OF("X Y\xC2\x85\xE2\x80\xA8¢\n"),
        BYTES_OF("\xEF\xBB\xBFX Y\n\n\xEF\xBB\xBF¢\n"),
        BYTES_OF("X Y\r\n\r\n¢\r\n\x1A"),
        BYTES_OF("X Y\n\n¢\x1A\x1A\x1A\r\n"),
        BYTES_OF("X\xC2\xA0Y\n\n¢\n"),
        BYTES_OF("X\xE2\x80\xAFY\n\n¢\n"),
        BYTES_OF("X\xA0Y\n\n\xA2\n"),
        BYTES_OF("\xFF\xFEX\0 \0Y\0\r\0\n\0\r\0\n\0\xA2\0"),
        BYTES_OF("\xFF\xFEX\0 \0Y\0\n\0\n\0\xA2\0\n\0\x1A"),
        BYTES_OF("\xFE\xFF\0X\0 \0Y\0\n\0\n\0\xA2\0\n\0\x1A"),
        BYTES_OF("X\0 \0Y\0\n\0\n\0\xA2\0\n\0"),
        BYTES_OF("\0X\0 \0Y\0\n\0\n\0\xA2\0\n"),
        BYTES_OF("\xFF\xFE\0\0X\0\0\0 \0\0\0Y\0\0\0\n\0\0\0\n\0\0\0\xA2\0\0\0"),
    };
    for (size_t i = 0; i < COUNT_OF(SAVED); i++) {
        CHECK(text_sniff((Sample){SAVED[i].data, SAVED[i].size, true}));
        check_lines(SAVED[i], USUAL, "X Y||¢|");
    }
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
}

TEST(nothing_but_marks_is_no_line) {
    check_lines(BYTES(""), USUAL, "");
    check_lines(BYTES("\xEF\xBB\xBF"), USUAL, "");
    check_lines(BYTES("\xFF\xFE"), USUAL, "");
    check_lines(BYTES("\x1A"), USUAL, "");
}

TEST(a_ctrl_z_before_the_end_hides_nothing) {
    check_lines(BYTES("X\n\x1AY\n"), USUAL, "X|\x1AY|");
}

TEST(tabs_go_to_the_next_stop) {
    check_lines(BYTES("\tA\n1234567\tB\n12345678\tC\n¢\tD\n"), USUAL,
                "        A|1234567 B|12345678        C|¢       D|");
    check_lines(BYTES("A\tB\t\tC\n"), (TextOptions){.tab_width = 3}, "A  B     C|");
    check_lines(BYTES("AB\f\tC\n"), USUAL, "AB\f        C|");
    check_lines(BYTES("A\tB\n"), (TextOptions){.keep_tabs = true}, "A\tB|");
}

TEST(a_guess_at_latin_1_is_told) {
    check_lines(BYTES("A\n\x93X\x94\n"), USUAL, "A|“X”|");
    CHECK_CONTAINS(unit_messages(), "in:2:1: byte 93 is not UTF-8, so the text is read as Latin-1");
}

TEST(text_that_changes_its_encoding_is_refused) {
    check_lines(BYTES("¢\nX\xA2\n"), USUAL, "¢|FAILED");
    CHECK_CONTAINS(unit_messages(), "in:2:2: byte A2 is not UTF-8");
    CHECK_EQUAL(take_status(), STATUS_TROUBLE);
}

TEST(broken_utf_16_is_refused_after_the_lines_before_it) {
    check_lines(BYTES("\xFF\xFEX\0\n\0\0\xDCY\0"), USUAL, "X|FAILED");
    CHECK_CONTAINS(unit_messages(), "in:offset 6: not valid UTF-16LE text");
    check_lines(BYTES("\xFF\xFEX\0\n\0Y\0Z"), USUAL, "X|FAILED");
    CHECK_CONTAINS(unit_messages(), "in:offset 8: the UTF-16LE text ends in the middle");
}

TEST(a_named_code_page) {
    check_lines(BYTES("\x9B\xFE\r\n"), (TextOptions){.encoding = "CP437"}, "¢■|");
    check_lines(BYTES("\xC1\x25\xF1\x15"), (TextOptions){.encoding = "IBM037"}, "A|1|");
}

TEST(the_last_character_is_not_left_inside_iconv) {
    check_lines(BYTES("XA"), (TextOptions){.encoding = "CP1258"}, "XA|");
}

TEST(names_that_would_let_iconv_drop_or_guess_are_refused) {
    check_lines(BYTES("A\n"), (TextOptions){.encoding = "ASCII//IGNORE"}, "FAILED");
    check_lines(BYTES("A\n"), (TextOptions){.encoding = ""}, "FAILED");
    check_lines(BYTES("A\n"), (TextOptions){.encoding = "hollerith"}, "FAILED");
    CHECK_CONTAINS(unit_messages(), "no text encoding is named 'hollerith'");
}

TEST(long_text_is_transcoded_across_every_buffer_boundary) {
    Output *wide = output_to_memory(unit_diag());
    Output *expected = output_to_memory(unit_diag());
    for (int i = 0; i < 50000; i++) {
        output_write(wide, "\xA0\x25\x3D\xD8\xC3\xDDX\0\xA2\0", 10);
        output_string(expected, "■🗃X¢");
    }
    Input *stored = trickled_input(bytes_written(wide), 4099);
    Input *text = input_transcoded(stored, "UTF-16LE");
    Sample sample = input_sample(text);
    CHECK(memcmp(sample.bytes, bytes_written(expected).data, sample.size) == 0);
    Output *actual = output_to_memory(unit_diag());
    CHECK(output_copy(actual, text));
    CHECK(bytes_equal(bytes_written(actual), bytes_written(expected)));
    input_close(stored);
    output_discard(actual);
    output_discard(expected);
    output_discard(wide);
}

TEST(the_longest_line) {
    char *text = memset(allocate(TEXT_MAX_COLUMNS + 2, 1), 'X', TEXT_MAX_COLUMNS + 1);
    check_lines(bytes_of_text(text), USUAL, "FAILED");
    CHECK_CONTAINS(unit_messages(), "in:1: the line is longer than 65536 characters");
    text[TEXT_MAX_COLUMNS] = '|';
    check_lines((Bytes){text, TEXT_MAX_COLUMNS}, USUAL, text);
    memset(text, '\t', TEXT_MAX_COLUMNS / 8 + 1);
    check_lines((Bytes){text, TEXT_MAX_COLUMNS / 8 + 1}, USUAL, "FAILED");
    free(text);
}

TEST(only_a_spreadsheets_quotation_marks_are_stripped) {
    check_lines(BYTES("\"A,B\"\n\"5\"\" DISC\"\nC\n\"D\" \"E\"\n\"\n\"\"\n"),
                (TextOptions){.quotes = QUOTES_STRIP}, "A,B|5\" DISC|C|\"D\" \"E\"|\"||");
}

TEST(utf_8_takes_every_character_and_no_malformed_one) {
    size_t faults = 0;
    for (CodePoint code_point = 0; code_point <= 0x10FFFF; code_point++) {
        char bytes[UTF8_MAX_BYTES];
        size_t size = utf8_encode(code_point, bytes);
        CodePoint back = code_point;
        bool surrogate = code_point >= 0xD800 && code_point <= 0xDFFF;
        faults += utf8_decode((uint8_t *)bytes, size, &back) != (surrogate ? 0 : size);
        faults += back != code_point || utf8_decode((uint8_t *)bytes, size - 1, &back) != 0;
    }
    CHECK_EQUAL(faults, 0);
    static const char *const MALFORMED[] = {"\x80", "\xC0\x80", "\xE0\x9F\xBF", "\xF4\x90\x80\x80"};
    for (size_t i = 0; i < COUNT_OF(MALFORMED); i++) {
        const char *text = MALFORMED[i];
        CHECK_EQUAL(utf8_next(&text), CODE_POINT_REPLACEMENT);
    }
}
