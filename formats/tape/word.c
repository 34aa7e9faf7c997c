// Each 16 bits of a word make two rows: of every four bits, the first row takes the high two and
// the second row the low two.
#include "formats/tape/word.h"

#include "formats/tape/row_sums.h"

static unsigned spread_pairs(unsigned row) {
    row = (row | row << 4) & 0x0F0FU;
    return (row | row << 2) & 0x3333U;
}

static uint8_t gather_pairs(unsigned bits) {
    bits &= 0x3333U;
    bits = (bits | bits >> 2) & 0x0F0FU;
    return (uint8_t)(bits | bits >> 4);
}

Word word_from_rows(const uint8_t rows[ROWS_PER_WORD], RowLayout layout) {
    Word word = 0;
    for (size_t i = 0; i < ROWS_PER_WORD; i += 2) {
        word <<= 16;
        word |= layout == LAYOUT_STRAIGHT ? (unsigned)rows[i] << 8 | rows[i + 1]
                                          : spread_pairs(rows[i]) << 2 | spread_pairs(rows[i + 1]);
    }
    return word;
}

void word_to_rows(Word word, RowLayout layout, uint8_t rows[ROWS_PER_WORD]) {
    for (size_t i = 0; i < ROWS_PER_WORD; i += 2) {
        unsigned bits = (unsigned)(word >> (32 - 8 * i)) & 0xFFFFU;
        rows[i] = layout == LAYOUT_STRAIGHT ? (uint8_t)(bits >> 8) : gather_pairs(bits >> 2);
        rows[i + 1] = layout == LAYOUT_STRAIGHT ? (uint8_t)bits : gather_pairs(bits);
    }
}

Word record_word(const TapeRecord *record, size_t index, RowLayout layout) {
    uint8_t rows[ROWS_PER_WORD];
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        rows[i] = record_byte(record, index * ROWS_PER_WORD + i);
    }
    return word_from_rows(rows, layout);
}

static uint8_t *store_words(uint8_t *bytes, const Word *words, size_t count, RowLayout layout) {
    for (size_t i = 0; i < count; i++) {
        uint8_t rows[ROWS_PER_WORD];
        word_to_rows(words[i], layout, rows);
        for (size_t row = 0; row < ROWS_PER_WORD; row++, bytes += 2) {
            store_le16(bytes, row_with_parity(rows[row]));
        }
    }
    return bytes;
}

void record_from_words(RecordBuffer *buffer, const Word *words, size_t count, RowLayout layout) {
    store_words(record_buffer_prepare(buffer, ROWS_9_BIT, count * ROWS_PER_WORD), words, count,
                layout);
}

void compute_orthowords(const Word *words, size_t count, Word orthowords[ORTHOWORDS]) {
    orthowords[0] = orthowords[1] = WORD_MASK;
    for (size_t i = 0; i < count; i++) {
        orthowords[(count - i) % 2] ^= words[i] & WORD_MASK;
    }
}

void record_with_orthowords(RecordBuffer *buffer, const Word *words, size_t count,
                            RowLayout layout) {
    Word orthowords[ORTHOWORDS];
    compute_orthowords(words, count, orthowords);
    uint8_t *bytes =
        record_buffer_prepare(buffer, ROWS_9_BIT, (count + ORTHOWORDS) * ROWS_PER_WORD);
    store_words(store_words(bytes, words, count, layout), orthowords, ORTHOWORDS, layout);
}

// An H-400 record's last orthoword may happen to equal the end-of-record word.
bool record_has_end_word(const TapeRecord *record, RowLayout layout) {
    size_t words = record_word_count(record);
    if (words <= ORTHOWORDS || record->rows % ROWS_PER_WORD != 0 ||
        record_word(record, words - 1, layout) != END_OF_RECORD_WORD) {
        return false;
    }
    RowSums sums = sum_rows(record);
    return !syndrome_is_clear(&sums.syndrome);
}

size_t record_data_words(const TapeRecord *record, RowLayout layout) {
    size_t words = record_word_count(record) - record_has_end_word(record, layout);
    return words > ORTHOWORDS ? words - ORTHOWORDS : 0;
}

static bool has_bad_parity(const TapeRecord *record) {
    for (size_t i = 0; i < record->rows; i++) {
        if (!row_parity_is_good(record_row(record, i))) {
            return true;
        }
    }
    return false;
}

const char *record_fault(const TapeRecord *record, RowLayout layout) {
    RowSums sums = sum_rows(record);
    if (sums.suspect) {
        return has_bad_parity(record) ? "bad parity" : "a doubted row";
    }
    if (!rows_make_a_record(record->rows)) {
        return "a length that is not three or more whole words";
    }
    if (!syndrome_is_clear(&sums.syndrome)) {
        syndrome_remove_end_word(&sums.syndrome, record->rows, layout);
        if (!syndrome_is_clear(&sums.syndrome) ||
            end_word_rows_seen(record, layout) < ROWS_PER_WORD) {
            return "wrong orthowords";
        }
    }
    return record->flagged ? "an error flag" : NULL;
}
