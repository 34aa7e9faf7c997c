#include "formats/tape/mend/guess.h"

#include <math.h>
#include <string.h>

#include "formats/tape/mend/span.h"
#include "formats/tape/mend/weigh.h"

enum { MOST_IN_POSITION = LONGEST_DROPOUT / ROW_POSITIONS };

// Below this share of all the records that fit, a guess would only destroy what was read.
static const double LEAST_SHARE = 1e-4;

// Rows in which some channels tell nothing.
typedef struct {
    const Evidence *evidence;
    unsigned channels;
    size_t first, end;
    Alternatives alternatives[LONGEST_DROPOUT];
} Gap;

// The search for the rows of one position.
typedef struct {
    uint8_t trying[MOST_IN_POSITION], best[MOST_IN_POSITION];
    double best_chance, total;
} Search;

typedef struct {
    size_t first, end;
    uint8_t changes[LONGEST_DROPOUT];
    double log_odds; // against the rows as they were read
} Filling;

static bool is_allowed(const Gap *gap, size_t row, uint8_t change) {
    Row assumed = gap->evidence->assumed[row];
    return ((row_with_parity((uint8_t)(assumed ^ change)) ^ assumed) & ~gap->channels) == 0;
}

// The last row takes whatever change the orthowords still need.
static void try_rows(const Gap *gap, Search *search, size_t row, uint8_t needed, double chance) {
    size_t depth = (row - gap->first) / ROW_POSITIONS;
    if (row + ROW_POSITIONS < gap->end) {
        const Alternatives *alternatives = &gap->alternatives[row - gap->first];
        for (size_t i = 0; i < alternatives->count; i++) {
            search->trying[depth] = alternatives->change[i];
            try_rows(gap, search, row + ROW_POSITIONS, needed ^ alternatives->change[i],
                     chance * alternatives->chance[i]);
        }
    } else if (is_allowed(gap, row, needed)) {
        search->trying[depth] = needed;
        chance *=
            evidence_chance(gap->evidence, row, (uint8_t)(gap->evidence->assumed[row] ^ needed));
        search->total += chance;
        if (chance > search->best_chance) {
            search->best_chance = chance;
            memcpy(search->best, search->trying, sizeof search->best);
        }
    }
}

// The likeliest rows for a gap that pass the checks; their odds are minus infinity if none will do.
static Filling fill(Gap *gap, Syndrome needed) {
    const Evidence *evidence = gap->evidence;
    Filling filling = {.first = gap->first, .end = gap->end};
    for (size_t row = gap->first; row < gap->end; row++) {
        gap->alternatives[row - gap->first] = row_alternatives(evidence, row, gap->channels, 1);
        filling.log_odds -= log(evidence_chance(evidence, row, (uint8_t)evidence->assumed[row]));
    }
    double share = 1;
    for (size_t start = gap->first; start < gap->end && start < gap->first + ROW_POSITIONS;
         start++) {
        // Only the likeliest values of a row are tried, so where it may be anything, more fit.
        bool unlisted = gap->channels == ALL_CHANNELS && start + ROW_POSITIONS < gap->end;
        Search search = {.total = unlisted ? 1.0 / ROW_VALUES : 0};
        try_rows(gap, &search, start, needed.at[start % ROW_POSITIONS], 1);
        needed.at[start % ROW_POSITIONS] = 0;
        for (size_t row = start, depth = 0; row < gap->end; row += ROW_POSITIONS) {
            filling.changes[row - gap->first] = search.best[depth++];
        }
        filling.log_odds += log(search.best_chance);
        share *= search.best_chance > 0 ? search.best_chance / search.total : 0;
    }
    if (!syndrome_is_clear(&needed) || share < LEAST_SHARE) {
        filling.log_odds = -INFINITY;
    }
    return filling;
}

static void propose_filling(Proposals *proposals, const Symptoms *symptoms, const Filling *filling,
                            const char *doubt) {
    if (isinf(filling->log_odds)) {
        return;
    }
    Evidence *evidence = symptoms_evidence(symptoms);
    for (size_t row = filling->first; row < filling->end; row++) {
        evidence->assumed[row] = row_with_parity(
            (uint8_t)(evidence->seen[row] ^ filling->changes[row - filling->first]));
    }
    proposals_add(proposals, symptoms, (Proposal){mend_repair(MEND_BY_ROWS, doubt), evidence, 0});
}

// The bad rows lie from `first` to before `end`; if there are none, `first` is past `end`.
static Filling fill_dropout(Gap *gap, const Syndrome *needed, size_t first, size_t end) {
    const Evidence *evidence = gap->evidence;
    Filling best = {.log_odds = -INFINITY};
    size_t tried_to = 0;
    for (gap->first = 0; gap->first <= first && gap->first < evidence->rows; gap->first++) {
        for (gap->end = gap->first; gap->end < evidence->rows &&
                                    gap->end - gap->first < LONGEST_DROPOUT &&
                                    !(evidence->seen[gap->end] & gap->channels);) {
            gap->end++;
        }
        if (gap->end >= end && gap->end > tried_to && gap->end > gap->first) {
            tried_to = gap->end;
            Filling filling = fill(gap, *needed);
            best = filling.log_odds > best.log_odds ? filling : best;
        }
    }
    return best;
}

// A short burst may have spoiled rows on either side whose parity happens to be good.
static Filling fill_burst(Gap *gap, const Syndrome *needed, size_t first, size_t end) {
    size_t spare = end - first < ROW_POSITIONS ? ROW_POSITIONS - (end - first) : 0;
    gap->channels = ALL_CHANNELS;
    gap->first = first > spare / 2 ? first - spare / 2 : 0;
    gap->end = gap->first + end - first + spare;
    if (gap->end > gap->evidence->rows) {
        gap->first -= gap->end - gap->evidence->rows;
        gap->end = gap->evidence->rows;
    }
    return fill(gap, *needed);
}

void propose_guesses(Proposals *proposals, const Symptoms *symptoms) {
    if (symptoms->record->form != ROWS_9_BIT || symptoms->rows != symptoms->record->rows) {
        return;
    }
    Evidence *as_read = symptoms_evidence(symptoms);
    evidence_study(as_read);
    size_t first = NO_ROW;
    size_t end = 0;
    unsigned failing = 0;
    for (size_t row = 0; row < as_read->rows; row++) {
        if (row_is_suspect(as_read->seen[row])) {
            first = end > 0 ? first : row;
            end = row + 1;
        }
        failing |= symptoms->syndrome.at[row % ROW_POSITIONS];
    }
    Gap gap = {.evidence = as_read};
    while (!as_read->doubted && (gap.channels = next_dropout_channels(gap.channels))) {
        if ((failing & ~gap.channels) == 0) {
            Filling filling = fill_dropout(&gap, &symptoms->syndrome, first, end);
            propose_filling(proposals, symptoms, &filling,
                            "the checks cannot tell which ones a dropout took");
        }
    }
    if (end > 0 && end - first > 1 && end - first <= LONGEST_DROPOUT) {
        Filling filling = fill_burst(&gap, &symptoms->syndrome, first, end);
        propose_filling(proposals, symptoms, &filling, "the checks cannot tell what a burst hid");
    }
    evidence_free(as_read);
}
