#include "formats/tape/mend/span.h"

#include <math.h>
#include <string.h>

// The first, which is the assumed row if that can be, is never displaced.
static void offer(Alternatives *alternatives, uint8_t change, double chance) {
    size_t place = alternatives->count;
    if (place == MOST_ALTERNATIVES) {
        place = 1;
        for (size_t i = 2; i < MOST_ALTERNATIVES; i++) {
            place = alternatives->chance[i] < alternatives->chance[place] ? i : place;
        }
        if (chance <= alternatives->chance[place]) {
            return;
        }
    } else {
        alternatives->count++;
    }
    alternatives->change[place] = change;
    alternatives->chance[place] = chance;
}

Alternatives row_alternatives(const Evidence *evidence, size_t row, unsigned channels,
                              double error_odds) {
    Alternatives alternatives = {0};
    Row assumed = evidence->assumed[row];
    unsigned data_channels = channels & ROW_DATA;
    unsigned change = 0;
    do {
        Row value = row_with_parity((uint8_t)(assumed ^ change));
        if (!evidence->has_parity || ((value ^ assumed) & ~channels) == 0) {
            double chance = evidence_chance(evidence, row, (uint8_t)value);
            unsigned wrong = error_odds < 1 ? (value ^ evidence->seen[row]) & channels : 0;
            for (; wrong; wrong &= wrong - 1) {
                chance *= error_odds;
            }
            offer(&alternatives, (uint8_t)change, chance);
        }
        change = (change - data_channels) & data_channels; // the next subset
    } while (change != 0);
    return alternatives;
}

Alternatives row_rivals(const Evidence *evidence, size_t row, unsigned channels,
                        double error_odds) {
    if (evidence_is_doubted(evidence, row)) {
        return (Alternatives){.count = 1, .chance = {1}}; // Span.absorbed accounts for it
    }
    Alternatives rivals = row_alternatives(evidence, row, channels, error_odds);
    for (size_t i = rivals.count; i-- > 0;) {
        rivals.chance[i] /= rivals.chance[0];
    }
    return rivals;
}

void span_begin(Span *span, const Evidence *evidence, unsigned channels) {
    unsigned data_channels = channels & ROW_DATA;
    span->evidence = evidence;
    span->changes = 0;
    unsigned change = 0;
    do {
        span->number[change] = (uint8_t)span->changes;
        span->change[span->changes++] = (uint8_t)change;
        change = (change - data_channels) & data_channels;
    } while (change != 0);
    for (size_t position = 0; position < ROW_POSITIONS; position++) {
        size_t row = evidence->doubted_in[position];
        for (size_t i = 0; row != NO_ROW && i < span->changes; i++) {
            uint8_t assumed = (uint8_t)evidence->assumed[row];
            span->absorbed[position][i] =
                evidence_chance(evidence, row, assumed ^ span->change[i]) /
                evidence_chance(evidence, row, assumed);
        }
    }
    span_clear(span);
}

void span_clear(Span *span) {
    for (size_t position = 0; position < ROW_POSITIONS; position++) {
        memset(span->by_change[position], 0, span->changes * sizeof(double));
        span->by_change[position][0] = span->passing[position] = 1;
    }
    span->log_scale = 0;
}

void span_add_row(Span *span, size_t row, const Alternatives *rivals) {
    static const double LARGE = 1e20;
    if (rivals->count == 1) {
        return;
    }
    size_t position = row % ROW_POSITIONS;
    double *sums = span->by_change[position];
    double before[ROW_VALUES];
    memcpy(before, sums, span->changes * sizeof *sums);
    double total = 0;
    for (size_t i = 1; i < rivals->count; i++) {
        size_t number = span->number[rivals->change[i]];
        for (size_t j = 0; j < span->changes; j++) {
            sums[j ^ number] += before[j] * rivals->chance[i];
            total += before[j] * rivals->chance[i];
        }
    }
    if (total > LARGE) {
        for (size_t j = 0; j < span->changes; j++) {
            sums[j] /= total;
        }
        span->log_scale += log(total);
    }
    double passing = sums[0];
    if (span->evidence->doubted_in[position] != NO_ROW) {
        for (size_t j = 1; j < span->changes; j++) {
            passing += sums[j] * span->absorbed[position][j];
        }
    }
    span->passing[position] = passing;
}

double span_odds(const Span *span) {
    double odds = 1;
    for (size_t position = 0; position < ROW_POSITIONS; position++) {
        odds *= span->passing[position];
    }
    return odds;
}
