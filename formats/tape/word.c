// Each 16 bits of a word make two rows: of every four bits, the first row takes the high two and
// the second row the low two.
#include "formats/tape/word.h"

#include "formats/tape/row_sums.h"

// A word is worked on as three 16-bit thirds at once. Its rows are "packed" in the same shape, the
// first row in the highest byte, which is the word itself in the straight layout.
#define IN_EACH_THIRD(bits) (UINT64_C(0x000100010001) * (bits))

// Exchanges the bits under the mask with those `distance` above them.
static inline uint64_t swap_bits(uint64_t bits, uint64_t mask, unsigned distance) {
    uint64_t differing = (bits ^ bits >> distance) & mask;
    return bits ^ differing ^ differing << distance;
}

static inline Word unpack(uint64_t rows, RowLayout layout) {
    return layout == LAYOUT_STRAIGHT
               ? rows
               : swap_bits(swap_bits(rows, IN_EACH_THIRD(0x00F0), 4), IN_EACH_THIRD(0x0C0C), 2);
}

static inline uint64_t pack(Word word, RowLayout layout) {
    return layout == LAYOUT_STRAIGHT
               ? word
               : swap_bits(swap_bits(word, IN_EACH_THIRD(0x0C0C), 2), IN_EACH_THIRD(0x00F0), 4);
}

// The rows lie `step` bytes apart.
static inline Word load_word(const uint8_t *bytes, size_t step, RowLayout layout) {
    uint64_t rows = 0;
#pragma GCC unroll 6
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        rows = rows << 8 | bytes[i * step];
    }
    return unpack(rows, layout);
}

static inline uint8_t packed_row(uint64_t rows, size_t row) {
    return (uint8_t)(rows >> 8 * (ROWS_PER_WORD - 1 - row));
}

Word word_from_rows(const uint8_t rows[ROWS_PER_WORD], RowLayout layout) {
    return load_word(rows, 1, layout);
}

void word_to_rows(Word word, RowLayout layout, uint8_t rows[ROWS_PER_WORD]) {
    uint64_t packed = pack(word, layout);
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        rows[i] = packed_row(packed, i);
    }
}

Word record_word(const TapeRecord *record, size_t index, RowLayout layout) {
    return record->form == ROWS_9_BIT
               ? load_word(record->bytes + 2 * index * ROWS_PER_WORD, 2, layout)
               : load_word(record->bytes + index * ROWS_PER_WORD, 1, layout);
}

void record_words(const TapeRecord *record, size_t count, RowLayout layout, Word *words) {
    const uint8_t *bytes = record->bytes;
    bool wide = record->form == ROWS_9_BIT;
    for (size_t i = 0; i < count; i++) {
        words[i] = wide ? load_word(bytes + 2 * i * ROWS_PER_WORD, 2, layout)
                        : load_word(bytes + i * ROWS_PER_WORD, 1, layout);
    }
}

static uint8_t *store_words(uint8_t *bytes, const Word *words, size_t count, RowLayout layout) {
    for (size_t i = 0; i < count; i++) {
        uint64_t packed = pack(words[i], layout);
        uint64_t folded = packed ^ packed >> 4;
        folded ^= folded >> 2;
        uint64_t parities = ~(folded ^ folded >> 1);
        uint64_t firsts =
            (packed >> 8 & IN_EACH_THIRD(ROW_DATA)) | (parities & IN_EACH_THIRD(ROW_PARITY));
        uint64_t seconds =
            (packed & IN_EACH_THIRD(ROW_DATA)) | (parities << 8 & IN_EACH_THIRD(ROW_PARITY));
#pragma GCC unroll 3
        for (int shift = 32; shift >= 0; shift -= 16, bytes += 4) {
            store_le16(bytes, (uint16_t)(firsts >> shift));
            store_le16(bytes + 2, (uint16_t)(seconds >> shift));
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
