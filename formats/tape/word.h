// The 48-bit word of Honeywell's three-quarter-inch tape, its six rows, and orthowords.
// H-1800 Programmers' Reference Manual, Figure XII-3 and Appendix B.
#ifndef FORMATS_TAPE_WORD_H
#define FORMATS_TAPE_WORD_H

#include "formats/tape/record.h"

typedef uint64_t Word; // in the low 48 bits; Honeywell's bit 1 is the highest of them

#define WORD_MASK UINT64_C(0xFFFFFFFFFFFF)

// What the H-800 writes after the orthowords.
#define END_OF_RECORD_WORD UINT64_C(0xAA00EEEEDDDD)

enum {
    ROWS_PER_WORD = 6,
    CHARACTERS_PER_WORD = 8,
    ORTHOWORDS = 2,
    ROW_POSITIONS = ORTHOWORDS * ROWS_PER_WORD,
    H400_MIN_RECORD_WORDS = 3,
    H400_MAX_RECORD_WORDS = 511,
};

typedef enum {
    LAYOUT_INTERLEAVED, // as the drives wrote
    LAYOUT_STRAIGHT,    // the word's bytes in order
} RowLayout;

Word word_from_rows(const uint8_t rows[ROWS_PER_WORD], RowLayout layout);
void word_to_rows(Word word, RowLayout layout, uint8_t rows[ROWS_PER_WORD]);

// Whole words only.
static inline size_t record_word_count(const TapeRecord *record) {
    return record->rows / ROWS_PER_WORD;
}

Word record_word(const TapeRecord *record, size_t index, RowLayout layout);

// The first `count` words.
void record_words(const TapeRecord *record, size_t count, RowLayout layout, Word *words);

// Makes the buffer a record of exactly these words, with good parity.
void record_from_words(RecordBuffer *buffer, const Word *words, size_t count, RowLayout layout);

// The two words that follow `count` words of data, in their order on tape.
void compute_orthowords(const Word *words, size_t count, Word orthowords[ORTHOWORDS]);

// The same as record_from_words, with the orthowords added.
void record_with_orthowords(RecordBuffer *buffer, const Word *words, size_t count,
                            RowLayout layout);

bool record_has_end_word(const TapeRecord *record, RowLayout layout);

// The number of words before the orthowords; 0 if the record is too short to have any.
size_t record_data_words(const TapeRecord *record, RowLayout layout);

// NULL if a Honeywell record passes every check of its own; else the first fault, as a phrase.
const char *record_fault(const TapeRecord *record, RowLayout layout);

// Six-bit characters are numbered from 0 at the left.
static inline unsigned word_character(Word word, unsigned position) {
    return (unsigned)(word >> 6 * (CHARACTERS_PER_WORD - 1 - position)) & 077U;
}

// `into`, with the bits of `from` where `mask` has ones.
static inline Word word_substituted(Word into, Word from, Word mask) {
    return (into & ~mask) | (from & mask);
}

#endif
