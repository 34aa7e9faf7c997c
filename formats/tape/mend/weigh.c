// Chances are kept as logarithms, since a noisy channel in a long record is less likely than a
// double can say. Those of content are odds against the assumed record, which has 1.
#include "formats/tape/mend/weigh.h"

#include <math.h>

#include "formats/tape/label.h"
#include "formats/tape/mend/span.h"

// How the damaged records of a reel are taken to be shared among the kinds of damage. The figures
// are chosen, not measured; only their orders of magnitude matter.
static const double ONE_STRAY_BIT = 0.25;
static const double SEVERAL_STRAY_BITS = 0.15, EACH_FURTHER_BIT = 0.5;
static const double NOISY_CHANNEL = 0.05, STUCK_CHANNEL = 0.05;
static const double DROPOUT = 0.2, WIDE_DROPOUT = 0.02;
static const double BURST = 0.1, BURST_OUTRUNS_ITS_MARKS = 0.05;
static const double UNFORESEEN = 0.02, UNFORESEEN_ERROR_RATE = 0.15;

enum { DROPOUT_SHAPES = 24, NOISE_SHAPES = 7 };

typedef struct {
    const Evidence *evidence;
    double log_further;
    double log_channel;   // that one bad channel made all the errors
    unsigned bad_channel; // that channel, if it is the likeliest cause; else 0
    double own, rivals[RIVALS];
    Span span;
} Scales;

static double log_sum(double one, double other) {
    double larger = fmax(one, other);
    return isinf(larger) ? larger : larger + log1p(exp(-fabs(one - other)));
}

static double log_choose(size_t all, size_t some) {
    return lgamma((double)all + 1) - lgamma((double)some + 1) - lgamma((double)(all - some) + 1);
}

static void add_weights(Scales *scales, Rival rival, double log_own, double log_rival) {
    scales->own = log_sum(scales->own, log_own);
    scales->rivals[rival] = log_sum(scales->rivals[rival], log_rival);
}

// Stray bits and bad channels.

// That just these bits, and no others, are wrong.
static double log_stray(const Evidence *evidence, size_t bits) {
    size_t all = CHANNELS * evidence->rows;
    double of_count = bits == 1 ? log(ONE_STRAY_BIT)
                                : log(SEVERAL_STRAY_BITS * (1 - EACH_FURTHER_BIT)) +
                                      (double)(bits - 2) * log(EACH_FURTHER_BIT);
    return of_count - log_choose(all, bits < all ? bits : all);
}

// The channels that are all zeros in these rows; with `either_way`, or all ones.
static unsigned steady_channels(const Evidence *evidence, size_t first, size_t last,
                                bool either_way) {
    unsigned zeros = ALL_CHANNELS;
    unsigned ones = either_way ? ALL_CHANNELS : 0;
    for (size_t row = first; row <= last; row++) {
        if (!evidence_is_doubted(evidence, row)) {
            zeros &= ~(unsigned)evidence->seen[row];
            ones &= evidence->seen[row];
        }
    }
    return (zeros | ones) & (evidence->has_parity ? ALL_CHANNELS : ROW_DATA);
}

// That a channel which errs at an unknown rate has just these errors in so many rows.
static double log_noisy(size_t rows, size_t errors) {
    return log(NOISY_CHANNEL / CHANNELS / (double)(rows + 1)) - log_choose(rows, errors);
}

// Noisy throughout the record, noisy for a stretch, or stuck.
static double log_bad_channel(const Evidence *evidence, unsigned stuck) {
    if (__builtin_popcount(evidence->error_channels) != 1) {
        return -INFINITY;
    }
    size_t stretch = evidence->last_error - evidence->first_error + 1;
    double noisy = log_sum(log_noisy(evidence->rows, evidence->errors),
                           log_noisy(stretch, evidence->errors) - 2 * log((double)evidence->rows));
    return stuck & evidence->error_channels ? log_sum(noisy, log(STUCK_CHANNEL / CHANNELS)) : noisy;
}

// The odds that two rows of a position both differ from those assumed, in the same two channels.
static double pair_odds(const Evidence *evidence, size_t position, unsigned pair, double two_more) {
    double of_one = 0;
    double of_two = 0;
    for (size_t row = position; row < evidence->rows; row += ROW_POSITIONS) {
        uint8_t assumed = (uint8_t)evidence->assumed[row];
        double odds = evidence_chance(evidence, row, (uint8_t)(assumed ^ pair)) /
                      evidence_chance(evidence, row, assumed);
        unsigned errors = evidence_errors_in(evidence, row) & pair;
        if (!evidence_is_doubted(evidence, row)) {
            odds *= errors == 0 ? two_more : errors == pair ? 1 / two_more : 1;
        }
        of_two += of_one * odds;
        of_one += odds;
    }
    return of_two;
}

// Only a position that is damaged can hide further bits cheaply.
static void weigh_stray_bits(Scales *scales) {
    const Evidence *evidence = scales->evidence;
    unsigned damaged[ROW_POSITIONS] = {0};
    for (size_t row = 0; row < evidence->rows; row++) {
        damaged[row % ROW_POSITIONS] |=
            evidence_is_doubted(evidence, row) ? ALL_CHANNELS : evidence_errors_in(evidence, row);
    }
    double own = evidence->errors ? log_stray(evidence, evidence->errors) : 0;
    double two_more = exp(log_stray(evidence, evidence->errors + 2) -
                          (evidence->errors ? own : -scales->log_further));
    double log_all = 0;
    for (size_t position = 0; position < ROW_POSITIONS; position++) {
        double odds = 0;
        for (unsigned one = 1; one <= ROW_PARITY; one <<= 1) {
            for (unsigned other = 1; other < one; other <<= 1) {
                if (damaged[position] & (one | other)) {
                    odds += pair_odds(evidence, position, one | other, two_more);
                }
            }
        }
        log_all += log1p(odds);
    }
    // Stray bits are a lesser rival only to other stray bits.
    add_weights(scales, scales->bad_channel ? RIVAL_NOISE : RIVAL_STRAY_BITS, own,
                own + log(expm1(log_all)));
}

// Damage to a span of rows.

// That some other fault made the errors which a span leaves unexplained.
static double log_rest(const Scales *scales, size_t errors) {
    if (errors == 0) {
        return scales->evidence->errors ? 0 : scales->log_further;
    }
    return scales->log_further + fmax(log_stray(scales->evidence, errors), scales->log_channel);
}

static size_t errors_within(const Evidence *evidence, size_t first, size_t last,
                            unsigned channels) {
    size_t errors = 0;
    for (size_t row = first; row <= last; row++) {
        errors += (size_t)__builtin_popcount(evidence_errors_in(evidence, row) & channels);
    }
    return errors;
}

static void weigh_span(Scales *scales, Rival rival, double log_own, size_t first, size_t last,
                       unsigned channels, double error_odds) {
    Span *span = &scales->span;
    span_begin(span, scales->evidence, channels);
    // Without a second row in some position, nothing can cancel.
    if (last - first >= ROW_POSITIONS || scales->evidence->doubted) {
        for (size_t row = first; row <= last; row++) {
            Alternatives rivals = row_rivals(scales->evidence, row, channels, error_odds);
            span_add_row(span, row, &rivals);
        }
    }
    double others = fmax(span_odds(span) - exp(-span->log_scale), 0);
    add_weights(scales, rival, log_own, log_own + span->log_scale + log(others));
}

// Any number of channels, over any length: all that are steady where the errors are, or throughout.
static void weigh_wide_dropouts(Scales *scales, unsigned stuck) {
    const Evidence *evidence = scales->evidence;
    size_t first = evidence->first_error;
    size_t last = evidence->last_error;
    double rows = (double)evidence->rows;
    unsigned silent = steady_channels(evidence, first, last, false);
    if ((evidence->error_channels & ~silent) == 0) {
        weigh_span(scales, RIVAL_DROPOUT, log(WIDE_DROPOUT / DROPOUT_SHAPES / rows / rows), first,
                   last, silent, 1);
    }
    if (stuck & ~scales->bad_channel) {
        weigh_span(scales, RIVAL_DROPOUT,
                   log(STUCK_CHANNEL / CHANNELS) + log_rest(scales, evidence->errors), 0,
                   evidence->rows - 1, stuck | scales->bad_channel, 1);
    }
}

// Whether much likelier rows could have been silenced into these. If not, no sum is worth making.
static bool content_invites(const Alternatives *rivals, size_t count) {
    static const double INVITING = 1000;
    double odds = 1;
    for (size_t i = 0; i < count && odds < INVITING; i++) {
        double best = 0;
        for (size_t j = 1; j < rivals[i].count; j++) {
            best = fmax(best, rivals[i].chance[j]);
        }
        // Rows far apart do not lie in one dropout.
        odds = best > 1 ? odds * best : fmax(odds / 2, 1);
    }
    return odds >= INVITING;
}

// Every dropout that begins with the first of `count` rows, in which the channels are silent.
static void weigh_dropouts_from(Scales *scales, size_t first, size_t count, unsigned silent,
                                const Alternatives *rivals) {
    const Evidence *evidence = scales->evidence;
    double log_shape = log(DROPOUT / DROPOUT_SHAPES / LONGEST_DROPOUT / (double)evidence->rows);
    Span *span = &scales->span;
    span_clear(span);
    size_t errors = evidence->errors;
    // The spans that leave the same errors unexplained are summed together.
    for (size_t end = 0; end < count;) {
        errors -= errors_within(evidence, first + end, first + end, silent);
        double spans = 0;
        double odds = 0;
        do {
            span_add_row(span, first + end, &rivals[end]);
            spans++;
            odds += span_odds(span) * (span->log_scale > 0 ? exp(span->log_scale) : 1) - 1;
            end++;
        } while (end < count && !(evidence_errors_in(evidence, first + end) & silent));
        double log_each = log_shape + log_rest(scales, errors);
        add_weights(scales, RIVAL_DROPOUT, log_each + log(spans), log_each + log(odds));
    }
}

// The channels are silent in `count` rows from `first`, and in neither neighbour.
static void weigh_silence(Scales *scales, size_t first, size_t count, unsigned silent) {
    const Evidence *evidence = scales->evidence;
    bool explains_all = evidence->errors && (evidence->error_channels & ~silent) == 0 &&
                        evidence->first_error >= first && evidence->last_error < first + count &&
                        evidence->last_error - evidence->first_error < LONGEST_DROPOUT;
    if (!explains_all && count <= ROW_POSITIONS && !evidence->doubted) {
        return;
    }
    // A dropout beside a bad channel is blamed on that channel, where it spoils the parity.
    unsigned channels = silent | scales->bad_channel;
    Alternatives *rivals = reallocate(NULL, count, sizeof *rivals);
    for (size_t i = 0; i < count; i++) {
        rivals[i] = row_rivals(evidence, first + i, channels, 1);
    }
    bool begun = false;
    for (size_t i = 0; i < count; i++) {
        size_t row = first + i;
        size_t most = count - i < LONGEST_DROPOUT ? count - i : LONGEST_DROPOUT;
        if ((explains_all && row <= evidence->first_error && row + most > evidence->last_error) ||
            content_invites(rivals + i, most)) {
            if (!begun) {
                span_begin(&scales->span, evidence, channels);
            }
            begun = true;
            weigh_dropouts_from(scales, row, most, silent, rivals + i);
        }
    }
    free(rivals);
}

unsigned next_dropout_channels(unsigned channels) {
    if (channels != 0 && !(channels & ROW_PARITY)) {
        return channels << 1;
    }
    int width = __builtin_popcount(channels) + 1;
    return width <= WIDEST_DROPOUT ? (1U << width) - 1 : 0;
}

static void weigh_dropouts(Scales *scales) {
    const Evidence *evidence = scales->evidence;
    unsigned unknown = evidence->has_parity ? 0 : ROW_PARITY;
    for (unsigned silent = 0; (silent = next_dropout_channels(silent));) {
        size_t first = 0;
        for (size_t row = 0; row <= evidence->rows; row++) {
            if (row == evidence->rows ||
                (evidence->seen[row] & silent & ~unknown && !evidence_is_doubted(evidence, row))) {
                if (row > first) {
                    weigh_silence(scales, first, row - first, silent);
                }
                first = row + 1;
            }
        }
    }
}

// For damage that nobody foresaw: any bits wrong in three adjacent channels, around the errors.
static void weigh_unforeseen(Scales *scales, size_t first, size_t last) {
    enum { REACHES = 3, ADJACENT = 3 };
    const Evidence *evidence = scales->evidence;
    double error_odds = UNFORESEEN_ERROR_RATE / (1 - UNFORESEEN_ERROR_RATE);
    double log_errors = log(UNFORESEEN / NOISE_SHAPES / REACHES / REACHES * ROW_POSITIONS /
                            (double)evidence->rows) +
                        (double)evidence->errors * log(error_odds) + log_rest(scales, 0);
    for (unsigned channels = (1U << ADJACENT) - 1; channels <= ALL_CHANNELS; channels <<= 1) {
        for (size_t i = 0; i < REACHES * REACHES && !(evidence->error_channels & ~channels); i++) {
            size_t before = i / REACHES * ROW_POSITIONS;
            size_t after = i % REACHES * ROW_POSITIONS;
            if (before <= first && last + after < evidence->rows) {
                size_t rows = before + last - first + 1 + after;
                weigh_span(scales, RIVAL_NOISE,
                           log_errors + ADJACENT * (double)rows * log(1 - UNFORESEEN_ERROR_RATE),
                           first - before, last + after, channels, error_odds);
            }
        }
    }
}

// A burst turns rows into noise. Its reader may have doubted only some of them.
static void weigh_bursts(Scales *scales) {
    const Evidence *evidence = scales->evidence;
    double log_noise = -CHANNELS * log(2);
    if (evidence->errors) {
        double rows = (double)(evidence->last_error - evidence->first_error + 1);
        scales->own = log_sum(scales->own, log(BURST / LONGEST_DROPOUT / (double)evidence->rows) +
                                               rows * log_noise);
    }
    double log_one_more = scales->own + log(BURST_OUTRUNS_ITS_MARKS) + log_noise;
    size_t beside[] = {evidence->first_doubted - 1, evidence->last_doubted + 1};
    for (size_t i = 0; i < COUNT_OF(beside) && evidence->doubted; i++) {
        if (beside[i] < evidence->rows &&
            evidence->doubted_in[beside[i] % ROW_POSITIONS] != NO_ROW) {
            weigh_span(scales, RIVAL_NOISE, log_one_more, beside[i], beside[i], ALL_CHANNELS, 1);
        }
    }
}

Weights weigh(const Evidence *evidence, double further_fault) {
    unsigned stuck = steady_channels(evidence, 0, evidence->rows - 1, true);
    Scales *scales = reallocate(NULL, 1, sizeof *scales);
    scales->evidence = evidence;
    scales->log_further = log(further_fault);
    scales->own = scales->log_channel = log_bad_channel(evidence, stuck);
    bool by_channel = evidence->errors && scales->own > log_stray(evidence, evidence->errors);
    scales->bad_channel = by_channel ? evidence->error_channels : 0;
    for (Rival rival = 0; rival < RIVALS; rival++) {
        scales->rivals[rival] = -INFINITY;
    }
    weigh_stray_bits(scales);
    weigh_dropouts(scales);
    if (evidence->errors) {
        weigh_wide_dropouts(scales, stuck);
        weigh_unforeseen(scales, evidence->first_error, evidence->last_error);
    } else if (evidence->doubted) {
        weigh_unforeseen(scales, evidence->first_doubted, evidence->last_doubted);
    }
    weigh_bursts(scales);

    Weights weights = {.log_own = scales->own};
    for (Rival rival = 0; rival < RIVALS; rival++) {
        weights.odds[rival] = exp(scales->rivals[rival] - scales->own);
    }
    free(scales);
    return weights;
}

// Lost rows.

// Such a record is unlike the rest of its reel by right.
static bool is_identification(const Evidence *evidence) {
    uint8_t rows[ROWS_PER_WORD];
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        rows[i] = (uint8_t)evidence->assumed[i];
    }
    Word banner = word_from_rows(rows, evidence->profile->layout);
    return evidence->data_rows == IDENTIFICATION_WORDS * ROWS_PER_WORD &&
           banner_has_bypass(banner) && banner_is_identification(banner);
}

double lost_rows_odds(const Evidence *evidence) {
    // Up to so many, each number of rows is lost a hundredth as often as one row; then less.
    enum { PLATEAU = 24, MOST_LOST = 120 };
    static const double AS_OFTEN = 0.01;
    const ReelProfile *profile = evidence->profile;
    if (profile && is_identification(evidence)) {
        return 0;
    }
    double by_chance = pow(ROW_VALUES, (double)evidence->doubted - ROW_POSITIONS);
    double odds = 0;
    for (size_t lost = ROWS_PER_WORD; lost <= MOST_LOST; lost += ROWS_PER_WORD) {
        odds += AS_OFTEN * fmin(pow((double)PLATEAU / (double)lost, 2), 1) *
                fmax(profile_unseen_loss_chance(profile, lost), by_chance) *
                profile_length_chance(profile, evidence->rows + lost);
    }
    return odds / profile_length_chance(profile, evidence->rows);
}

const char *weights_doubt(const Weights *weights) {
    static const char *const DOUBTS[] = {
        [RIVAL_STRAY_BITS] = "other stray bits would leave the same evidence",
        [RIVAL_DROPOUT] = "a dropout would leave the same evidence in another record",
        [RIVAL_NOISE] = "errors in other channels would leave the same evidence",
        [RIVAL_LOST_ROWS] = "it may have lost whole words as well",
    };
    double sum = 0;
    Rival heaviest = RIVAL_DROPOUT;
    for (Rival rival = RIVAL_DROPOUT; rival < RIVALS; rival++) {
        sum += weights->odds[rival];
        heaviest = weights->odds[rival] > weights->odds[heaviest] ? rival : heaviest;
    }
    if (sum * ODDS_NEEDED <= 1) {
        bool outweighed = weights->odds[RIVAL_STRAY_BITS] * ODDS_NEEDED_OVER_STRAY_BITS <= 1;
        return outweighed ? NULL : DOUBTS[RIVAL_STRAY_BITS];
    }
    return DOUBTS[heaviest];
}
