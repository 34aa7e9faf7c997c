// The two checks of a Honeywell record, row parity and orthowords, made in one pass over its bytes.
#ifndef FORMATS_TAPE_ROW_SUMS_H
#define FORMATS_TAPE_ROW_SUMS_H

#include "formats/tape/word.h"

enum { DATA_CHANNELS = 8, CHANNELS = 9 }; // channel 9 is parity

// For each row position, the channels that hold an even number of ones: all zero in a sound record.
typedef struct {
    uint8_t at[ROW_POSITIONS];
} Syndrome;

typedef struct {
    Syndrome syndrome; // of all rows, as if there were no end-of-record word
    bool suspect;      // some row has bad parity or is doubted
    bool marked;       // some row has the mark of a repair
} RowSums;

// Uses the processor's vector instructions if it has them.
RowSums sum_rows(const TapeRecord *record);
RowSums sum_rows_portably(const TapeRecord *record);

bool syndrome_is_clear(const Syndrome *syndrome);

// Takes out the share of an end-of-record word that ends a record of `rows` rows.
void syndrome_remove_end_word(Syndrome *syndrome, size_t rows, RowLayout layout);

// The syndrome of the rows that the orthowords cover.
Syndrome record_syndrome(const TapeRecord *record, RowLayout layout);

// How many of the last six rows are those of the end-of-record word, and not suspect.
unsigned end_word_rows_seen(const TapeRecord *record, RowLayout layout);

// So many rows in their places are no accident.
enum { END_WORD_RECOGNISED = 3 };

static inline bool rows_make_a_record(size_t rows) {
    return rows % ROWS_PER_WORD == 0 && rows / ROWS_PER_WORD >= H400_MIN_RECORD_WORDS;
}

#endif
