// A record as it was read, beside a record that it may have been, row for row.
#ifndef FORMATS_TAPE_MEND_EVIDENCE_H
#define FORMATS_TAPE_MEND_EVIDENCE_H

#include "formats/tape/mend/profile.h"
#include "formats/tape/row_sums.h"

enum { ALL_CHANNELS = ROW_DATA | ROW_PARITY };

#define NO_ROW SIZE_MAX

typedef struct {
    size_t rows;
    Row *seen;    // a row that was lost is here as a doubted one
    Row *assumed; // as it is taken to have been written
    bool has_parity, end_word;
    const ReelProfile *profile;

    // Worked out by evidence_study. An error is a bit that is wrong in a row that is not doubted.
    size_t errors, first_error, last_error;
    unsigned error_channels;
    size_t doubted, first_doubted, last_doubted;
    size_t doubted_in[ROW_POSITIONS]; // one such row of each position, or NO_ROW
    size_t data_rows;                 // before the orthowords
    Tally own[ROWS_PER_WORD];         // the values of its good rows, by place in the word
} Evidence;

// Both rows start as the first `rows` of the record, and as zero beyond its end.
Evidence *evidence_new(const TapeRecord *record, size_t rows, const ReelProfile *profile);
void evidence_free(Evidence *evidence); // takes NULL

// Once the rows are filled in.
void evidence_study(Evidence *evidence);

// The assumed rows, as a record in the buffer.
void evidence_write(const Evidence *evidence, RecordBuffer *buffer);

static inline bool evidence_is_doubted(const Evidence *evidence, size_t row) {
    return evidence->seen[row] & ROW_DOUBT;
}

// The channels of a row that hold errors.
static inline unsigned evidence_errors_in(const Evidence *evidence, size_t row) {
    return evidence_is_doubted(evidence, row)
               ? 0
               : (evidence->seen[row] ^ evidence->assumed[row]) & ALL_CHANNELS;
}

// The chance that a row of this record was written with a value: by its number in the reel's other
// records, failing that by the record's own rows, failing that by all of the reel's.
double evidence_chance(const Evidence *evidence, size_t row, uint8_t value);

// The logarithm of the chance of all the assumed rows.
double evidence_log_chance(const Evidence *evidence);

#endif
