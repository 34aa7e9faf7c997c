#include "formats/tape/word.h"

#include <string.h>

#include "formats/tape/row_sums.h"
#include "tests/unit/unit.h"

// H-1800 Programmers' Reference Manual, Figure XII-3: the word's bit in channels 8 to 1 of each
// row.
static const unsigned FIGURE_XII_3[ROWS_PER_WORD][DATA_CHANNELS] = {
    {1, 2, 5, 6, 9, 10, 13, 14},      {3, 4, 7, 8, 11, 12, 15, 16},
    {17, 18, 21, 22, 25, 26, 29, 30}, {19, 20, 23, 24, 27, 28, 31, 32},
    {33, 34, 37, 38, 41, 42, 45, 46}, {35, 36, 39, 40, 43, 44, 47, 48},
};

TEST(each_bit_lies_where_the_manual_draws_it) {
    RecordBuffer buffer = {0};
    for (size_t row = 0; row < ROWS_PER_WORD; row++) {
        for (size_t column = 0; column < DATA_CHANNELS; column++) {
            Word word = (Word)1 << (48 - FIGURE_XII_3[row][column]);
            uint8_t expected[ROWS_PER_WORD] = {0};
            expected[row] = (uint8_t)(0x80 >> column);
            uint8_t rows[ROWS_PER_WORD];
            word_to_rows(word, LAYOUT_INTERLEAVED, rows);
            CHECK(memcmp(rows, expected, sizeof rows) == 0);
            CHECK_EQUAL(word_from_rows(expected, LAYOUT_INTERLEAVED), word);
            record_from_words(&buffer, &word, 1, LAYOUT_INTERLEAVED);
            for (size_t i = 0; i < ROWS_PER_WORD; i++) {
                CHECK_EQUAL(record_row(&buffer.record, i), i == row ? expected[i] : ROW_PARITY);
            }
        }
    }
    record_buffer_free(&buffer);
}

TEST(straight_rows_are_the_bytes_in_order) {
    const uint8_t rows[ROWS_PER_WORD] = {0x01, 0x23, 0x45, 0x67, 0x89, 0xAB};
    CHECK_EQUAL(word_from_rows(rows, LAYOUT_STRAIGHT), 0x0123456789AB);
    TapeRecord narrow = {.form = ROWS_8_BIT, .bytes = rows, .rows = ROWS_PER_WORD};
    CHECK_EQUAL(record_word(&narrow, 0, LAYOUT_STRAIGHT), 0x0123456789AB);
}

TEST(every_row_is_written_with_odd_parity_and_reads_back) {
    uint64_t seed = 1;
    Word words[200];
    Word again[COUNT_OF(words)];
    RecordBuffer buffer = {0};
    for (RowLayout layout = LAYOUT_INTERLEAVED; layout <= LAYOUT_STRAIGHT; layout++) {
        for (size_t i = 0; i < COUNT_OF(words); i++) {
            words[i] = unit_random(&seed) & WORD_MASK;
        }
        record_from_words(&buffer, words, COUNT_OF(words), layout);
        for (size_t i = 0; i < buffer.record.rows; i++) {
            Row row = record_row(&buffer.record, i);
            CHECK(row < ROW_DOUBT && __builtin_popcount(row) % 2 == 1);
        }
        record_words(&buffer.record, COUNT_OF(words), layout, again);
        CHECK(memcmp(words, again, sizeof words) == 0);
    }
    record_buffer_free(&buffer);
}

// Figure B-2 of the same manual, whose words have 16 bits.
static const Word FIGURE_B_2[] = {0x1647, 0x3018, 0x8390, 0x3764, 0x0519, 0x4524, 0x2613, 0x74D4};

TEST(orthowords_are_those_of_the_manual) {
    Word orthowords[ORTHOWORDS];
    compute_orthowords(FIGURE_B_2, COUNT_OF(FIGURE_B_2), orthowords);
    CHECK_EQUAL(orthowords[0], 0xFFFFFFFF4922);
    CHECK_EQUAL(orthowords[1], 0xFFFFFFFFC973);
}

// EASY II manual, "Compute Orthocount".
TEST(after_an_odd_number_of_words_the_first_orthoword_is_for_the_even_ones) {
    Word orthowords[ORTHOWORDS];
    compute_orthowords((const Word[]){0x1, 0x20, 0x400}, 3, orthowords);
    CHECK_EQUAL(orthowords[0], 0xFFFFFFFFFFDF);
    CHECK_EQUAL(orthowords[1], 0xFFFFFFFFFBFE);
}

static const char *fault_with(RecordBuffer *buffer, size_t row, Row change) {
    Row was = record_row(&buffer->record, row);
    store_le16(buffer->bytes + 2 * row, was ^ change);
    const char *fault = record_fault(&buffer->record, LAYOUT_INTERLEAVED);
    store_le16(buffer->bytes + 2 * row, was);
    return fault ? fault : "none";
}

TEST(every_change_to_one_row_is_seen) {
    Word words[COUNT_OF(FIGURE_B_2) + ORTHOWORDS + 1];
    memcpy(words, FIGURE_B_2, sizeof FIGURE_B_2);
    compute_orthowords(words, COUNT_OF(FIGURE_B_2), words + COUNT_OF(FIGURE_B_2));
    words[COUNT_OF(words) - 1] = END_OF_RECORD_WORD;
    RecordBuffer buffer = {0};
    for (size_t end_word = 0; end_word <= 1; end_word++) {
        record_from_words(&buffer, words, COUNT_OF(words) - 1 + end_word, LAYOUT_INTERLEAVED);
        CHECK_TEXT(fault_with(&buffer, 0, 0), "none");
        CHECK_EQUAL(record_has_end_word(&buffer.record, LAYOUT_INTERLEAVED), end_word);
        CHECK_EQUAL(record_data_words(&buffer.record, LAYOUT_INTERLEAVED), COUNT_OF(FIGURE_B_2));
        for (size_t row = 0; row < buffer.record.rows; row++) {
            for (unsigned change = 1; change < ROW_DOUBT; change++) {
                CHECK_TEXT(fault_with(&buffer, row, (Row)change),
                           __builtin_parity(change) ? "bad parity" : "wrong orthowords");
            }
            CHECK_TEXT(fault_with(&buffer, row, ROW_DOUBT), "a doubted row");
        }
    }
    record_buffer_free(&buffer);
}

TEST(an_orthoword_that_equals_the_end_of_record_word_is_still_an_orthoword) {
    RecordBuffer buffer = {0};
    const Word words[] = {7, ~END_OF_RECORD_WORD & WORD_MASK};
    record_with_orthowords(&buffer, words, COUNT_OF(words), LAYOUT_INTERLEAVED);
    CHECK_EQUAL(record_word(&buffer.record, 3, LAYOUT_INTERLEAVED), END_OF_RECORD_WORD);
    CHECK(record_fault(&buffer.record, LAYOUT_INTERLEAVED) == NULL);
    CHECK_EQUAL(record_data_words(&buffer.record, LAYOUT_INTERLEAVED), 2);
    record_buffer_free(&buffer);
}

static RowSums sum_row_by_row(const TapeRecord *record) {
    RowSums sums = {0};
    memset(sums.syndrome.at, 0xFF, ROW_POSITIONS);
    for (size_t i = 0; i < record->rows; i++) {
        sums.syndrome.at[i % ROW_POSITIONS] ^= record_byte(record, i);
        sums.suspect |= row_is_suspect(record_row(record, i));
    }
    return sums;
}

static void check_both_paths(const TapeRecord *record) {
    RowSums expected = sum_row_by_row(record);
    const RowSums paths[] = {sum_rows(record), sum_rows_portably(record)};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        CHECK(memcmp(paths[i].syndrome.at, expected.syndrome.at, ROW_POSITIONS) == 0);
        CHECK_EQUAL(paths[i].suspect, expected.suspect);
    }
}

// Every length up to several strides, at every alignment, with each bit of each row wrong in turn.
TEST(the_vector_and_portable_sums_equal_the_plain_one) {
    enum { MOST_ROWS = 160, ALIGNMENTS = 32 };
    uint64_t seed = 2;
    for (size_t rows = 0; rows <= MOST_ROWS; rows++) {
        uint8_t *memory = allocate(2 * rows + rows % ALIGNMENTS + 1, 1);
        uint8_t *bytes = memory + rows % ALIGNMENTS + 1;
        for (size_t i = 0; i < rows; i++) {
            store_le16(bytes + 2 * i, row_with_parity((uint8_t)unit_random(&seed)));
        }
        TapeRecord record = {.form = ROWS_9_BIT, .bytes = bytes, .rows = rows};
        check_both_paths(&record);
        for (size_t bit = 0; bit < 16 * rows; bit++) {
            bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
            check_both_paths(&record);
            bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        }
        check_both_paths(&(TapeRecord){.form = ROWS_8_BIT, .bytes = bytes, .rows = rows});
        free(memory);
    }
}
