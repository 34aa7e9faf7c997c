// All the records that damage to some channels, over a span of rows, could have turned into what
// was read. Each row position has its own check bits, so the sum over them is a product of twelve
// small sums, and can be brought up to date as the span grows.
#ifndef FORMATS_TAPE_MEND_SPAN_H
#define FORMATS_TAPE_MEND_SPAN_H

#include "formats/tape/mend/evidence.h"

enum { MOST_ALTERNATIVES = 8 }; // all that four channels allow; of more, the likeliest

// The values that one row may have had.
typedef struct {
    size_t count;
    uint8_t change[MOST_ALTERNATIVES]; // to the assumed row
    double chance[MOST_ALTERNATIVES];
} Alternatives;

// Those with good parity that differ from the assumed row only in `channels`. A bit that is wrong
// is `error_odds` times as likely as one that is right: 1 where the channels tell nothing.
Alternatives row_alternatives(const Evidence *evidence, size_t row, unsigned channels,
                              double error_odds);

// The same, as odds against the assumed row, which must have good parity.
Alternatives row_rivals(const Evidence *evidence, size_t row, unsigned channels, double error_odds);

typedef struct {
    const Evidence *evidence;
    // The changes that the channels allow are numbered, so that the sums are as short as can be.
    size_t changes;
    uint8_t change[ROW_VALUES], number[ROW_VALUES];
    double absorbed[ROW_POSITIONS][ROW_VALUES]; // odds that a doubted row makes up for a change

    double by_change[ROW_POSITIONS][ROW_VALUES]; // odds that the rows so far add up to each
    double passing[ROW_POSITIONS];               // odds that they pass the orthowords
    double log_scale;                            // taken out of the sums, lest they overflow
} Span;

void span_begin(Span *span, const Evidence *evidence, unsigned channels);
void span_clear(Span *span);
void span_add_row(Span *span, size_t row, const Alternatives *rivals);

// The odds of all records that pass the checks, the assumed one among them, against that one. They
// are to be multiplied by the exponential of `log_scale`.
double span_odds(const Span *span);

#endif
