#include "formats/tape/mend/evidence.h"

#include <math.h>

Evidence *evidence_new(const TapeRecord *record, size_t rows, const ReelProfile *profile) {
    Evidence *evidence = allocate(1, sizeof *evidence + 2 * rows * sizeof(Row));
    evidence->rows = rows;
    evidence->seen = (Row *)(evidence + 1);
    evidence->assumed = evidence->seen + rows;
    evidence->has_parity = record->form == ROWS_9_BIT;
    evidence->profile = profile;
    for (size_t i = 0; i < rows && i < record->rows; i++) {
        evidence->seen[i] = record_row(record, i);
        evidence->assumed[i] = evidence->seen[i] & ALL_CHANNELS;
    }
    return evidence;
}

void evidence_free(Evidence *evidence) {
    free(evidence);
}

void evidence_study(Evidence *evidence) {
    evidence->data_rows = evidence->rows - (ORTHOWORDS + evidence->end_word) * ROWS_PER_WORD;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        evidence->doubted_in[i] = NO_ROW;
    }
    for (size_t row = 0; row < evidence->rows; row++) {
        unsigned errors = evidence_errors_in(evidence, row);
        if (evidence_is_doubted(evidence, row)) {
            evidence->first_doubted = evidence->doubted++ ? evidence->first_doubted : row;
            evidence->last_doubted = evidence->doubted_in[row % ROW_POSITIONS] = row;
        } else if (errors) {
            evidence->first_error = evidence->errors ? evidence->first_error : row;
            evidence->last_error = row;
            evidence->errors += (size_t)__builtin_popcount(errors);
            evidence->error_channels |= errors;
        } else if (row < evidence->data_rows && row_parity_is_good(evidence->seen[row])) {
            tally_add(&evidence->own[row % ROWS_PER_WORD], (uint8_t)evidence->seen[row]);
        }
    }
}

void evidence_write(const Evidence *evidence, RecordBuffer *buffer) {
    uint8_t *bytes = record_buffer_prepare(buffer, ROWS_9_BIT, evidence->rows);
    for (size_t i = 0; i < evidence->rows; i++) {
        store_le16(bytes + 2 * i, evidence->assumed[i] | (evidence->seen[i] & ROW_MARKED));
    }
}

double evidence_chance(const Evidence *evidence, size_t row, uint8_t value) {
    double chance = 1.0 / ROW_VALUES;
    if (row >= evidence->data_rows + ROW_POSITIONS) {
        return value ==
               (uint8_t)evidence->assumed[row]; // the end-of-record word is always the same
    }
    if (row >= evidence->data_rows) {
        return chance; // the orthowords follow from the rest
    }
    const ReelProfile *profile = evidence->profile;
    if (profile) {
        chance = tally_chance(&profile->in_word[row % ROWS_PER_WORD], value, chance);
    }
    chance = (chance + tally_chance(&evidence->own[row % ROWS_PER_WORD], value, chance)) / 2;
    return profile && row < profile->rows.count
               ? tally_chance(&profile->rows.items[row], value, chance)
               : chance;
}

double evidence_log_chance(const Evidence *evidence) {
    double sum = 0;
    for (size_t row = 0; row < evidence->data_rows; row++) {
        sum += log(evidence_chance(evidence, row, (uint8_t)evidence->assumed[row]));
    }
    return sum;
}
