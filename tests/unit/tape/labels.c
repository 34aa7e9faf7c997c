// Banner words, and labelled tapes as they are written and read. EASY II manual, Appendix C.
#include "formats/tape/convention/labelled_writer.h"
#include "formats/tape/tools/file_reader.h"
#include "tests/unit/streams.h"

static Word named(const char *text) {
    Word word = 0;
    REQUIRE(word_from_text(text, CHARACTERS_PER_WORD, &word));
    return word;
}

static unsigned bits_28_to_32(Word banner) {
    return (unsigned)(banner >> (48 - 32)) & 0x1F;
}

TEST(banners_have_the_bits_that_the_manual_lists) {
    static const struct {
        BannerType type;
        const char *bits;
    } BANNERS[] = {
        {BANNER_PRINT_OR_PUNCH, "00000"}, {BANNER_PROGRAM, "00010"},
        {BANNER_DATA, "00011"},           {BANNER_TAPE_LABEL, "00001"},
        {BANNER_BEGIN_FILE, "00101"},     {BANNER_END_FILE, "10101"},
        {BANNER_BEGIN_SEGMENT, "01001"},  {BANNER_END_SEGMENT, "11001"},
        {BANNER_BEGIN_OTHER, "01101"},    {BANNER_END_OF_INFORMATION, "10001"},
    };
    for (size_t i = 0; i < COUNT_OF(BANNERS); i++) {
        Word banner = make_banner(BANNERS[i].type);
        CHECK_EQUAL(bits_28_to_32(banner), strtoul(BANNERS[i].bits, NULL, 2));
        CHECK_EQUAL(banner_type(banner | 0xFFFF), BANNERS[i].type);
        CHECK_EQUAL(banner_count(banner | 0x1234), 0x1234);
    }
    CHECK_EQUAL(make_banner(BANNER_TAPE_LABEL) >> 12 & 07777, 00020);
}

TEST(control_bits_do_not_change_the_type_of_a_print_record) {
    CHECK_EQUAL(banner_type(0xFFFFFFFC0000), BANNER_PRINT_OR_PUNCH);
    CHECK_EQUAL(banner_type(0xFFFFFFFF0000), BANNER_DATA);
}

TEST(names_are_left_justified_and_filled_with_blanks) {
    CHECK_EQUAL(named("a1"), 02101151515151515);
    CHECK_TEXT(word_text(02101151515151515).text, "A1");
    CHECK_TEXT(word_text(0).text, "00000000");
    Word word = 0;
    CHECK(!word_from_text("PAYROLL", LABEL_NAME_LENGTH, &word));
    CHECK(!word_from_text("\t", LABEL_NAME_LENGTH, &word));
}

// Two files, ONE and 1962, whose data records hold 10 and 11, and 20.
static Output *write_reel(void) {
    Output *image = output_to_memory(unit_diag());
    TapeWriter *tape = tape_writer_new(output_into(image), NULL);
    LabelledWriter writer;
    labelled_begin(&writer, tape, LAYOUT_INTERLEAVED, named("REEL"));
    labelled_begin_file(&writer, named("ONE"), 0x631231620101);
    labelled_write(&writer, (Word[]){make_banner(BANNER_DATA), 10}, 2);
    labelled_write(&writer, (Word[]){make_banner(BANNER_DATA) | 0xFFFF, 11}, 2);
    labelled_end_file(&writer, named("ONE"));
    labelled_begin_file(&writer, named("1962"), 0);
    labelled_write(&writer, (Word[]){make_banner(BANNER_DATA), 20}, 2);
    labelled_end_file(&writer, named("1962"));
    labelled_end(&writer);
    tape_writer_close(tape);
    return image;
}

static TapeReader *read_image(Bytes bytes) {
    TapeReader *tape =
        tape_reader_new(input_from_memory("in", bytes.data, bytes.size, unit_diag()), NULL);
    REQUIRE(tape != NULL);
    return tape;
}

TEST(a_labelled_tape_has_the_records_of_the_manual_counted_from_one) {
    static const struct {
        unsigned type;
        size_t words;
    } RECORDS[] = {{001, 13}, {005, 6}, {003, 4}, {003, 4}, {025, 6},
                   {005, 6},  {003, 4}, {025, 6}, {021, 6}, {003, 6}};
    Output *image = write_reel();
    TapeReader *tape = read_image(bytes_written(image));
    TapeRecord record;
    for (size_t i = 0; i < COUNT_OF(RECORDS); i++) {
        REQUIRE(tape_read(tape, &record) == READ_OK);
        Word words[4];
        record_words(&record, COUNT_OF(words), LAYOUT_INTERLEAVED, words);
        CHECK(record_fault(&record, LAYOUT_INTERLEAVED) == NULL);
        CHECK_EQUAL(record.rows, RECORDS[i].words * ROWS_PER_WORD);
        CHECK_EQUAL(bits_28_to_32(words[0]), RECORDS[i].type);
        CHECK_EQUAL(words[0] & 0xFFFF, i);
        CHECK_EQUAL(record_is_tape_label(&record, LAYOUT_INTERLEAVED), i == 0);
        CHECK(i != 1 || (words[1] == named("ONE") && words[2] == 1 && words[3] == 0x631231620101));
        CHECK(i != 4 || (words[1] == named("ONE") && words[2] == 0xFF));
    }
    CHECK_EQUAL(tape_read(tape, &record), READ_END);
    tape_reader_close(tape);
    output_close(image);
}

// The second word of each record, as the digits of one number in base 100; 99 for a damaged one.
static uint64_t contents(Bytes image, const char *wanted) {
    TapeReader *tape = read_image(image);
    TapeFileReader files;
    tape_files_begin(&files, tape, wanted);
    FileRecord entry;
    uint64_t seen = 0;
    while (tape_files_read(&files, &entry) == READ_OK) {
        seen = seen * 100 + (entry.damaged ? 99 : entry.words[1]);
    }
    tape_files_end(&files);
    tape_reader_close(tape);
    return seen;
}

TEST(a_file_is_found_by_name_or_number) {
    Output *image = write_reel();
    CHECK_EQUAL(contents(bytes_written(image), NULL), 101120);
    CHECK_EQUAL(contents(bytes_written(image), "one"), 1011);
    CHECK_EQUAL(contents(bytes_written(image), "2"), 20);
    CHECK_EQUAL(contents(bytes_written(image), "1962"), 20);
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
    CHECK_EQUAL(contents(bytes_written(image), "3"), 0);
    CHECK_EQUAL(take_status(), STATUS_TROUBLE);
    CHECK_CONTAINS(unit_messages(), "no file 3 among its 2");
    output_close(image);
}

// The sizes of framed records of 13, 6 and 4 words.
enum { LABEL = 164, IDENTIFICATION = 80, DATA = 56 };

TEST(only_damage_in_the_wanted_file_is_a_finding) {
    Output *image = write_reel();
    Bytes sound = bytes_written(image);
    uint8_t *bytes = memcpy(allocate(sound.size, 1), sound.data, sound.size);
    bytes[LABEL + IDENTIFICATION + DATA + 20] ^= 3;
    CHECK_EQUAL(contents((Bytes){bytes, sound.size}, "1962"), 20);
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
    CHECK_EQUAL(contents((Bytes){bytes, sound.size}, "ONE"), 1099);
    CHECK_EQUAL(take_status(), STATUS_FINDING);
    CHECK_CONTAINS(unit_messages(), "record 4, offset 300: the record has wrong orthowords");
    free(bytes);
    output_close(image);
}

TEST(a_file_that_does_not_end_is_a_finding) {
    Output *image = write_reel();
    Bytes cut = {bytes_written(image).data, LABEL + IDENTIFICATION + DATA};
    CHECK_EQUAL(contents(cut, "ONE"), 10);
    CHECK_EQUAL(take_status(), STATUS_FINDING);
    CHECK_CONTAINS(unit_messages(), "file 1 (ONE) has no end-of-file record");
    output_close(image);
}
