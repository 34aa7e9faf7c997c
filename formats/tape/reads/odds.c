// A choice can pass and be wrong in two ways. Bursts in different copies may overlap, so that no
// copy has some row right. Or a few stray bits may cancel, so that a slightly different record, a
// rival, passes too and explains the copies nearly as well.
#include "formats/tape/reads/odds.h"

enum {
    ODDS_NEEDED = 500,
    CHECK_BITS = ROW_POSITIONS * DATA_CHANNELS,
    NOISE_BITS = 4, // so many wrong within reach of a row make it part of a burst
};

// Overlapping damage.

// The copies that the choice takes to be wrong in a row, a bit for each.
static unsigned blamed(const Table *table, size_t row) {
    unsigned copies = 0;
    for (size_t i = 0; row < table->rows && i < table->copies; i++) {
        copies |= (unsigned)(table->lines[row].offered[i] != table->lines[row].chosen) << i;
    }
    return copies;
}

// Those that parity left open.
static unsigned disputed_channels(const Table *table, size_t row) {
    const Line *line = &table->lines[row];
    unsigned channels = 0;
    for (size_t i = 0; i < line->candidate_count; i++) {
        channels |= line->candidates[i] ^ line->candidates[0];
    }
    return channels & ROW_DATA;
}

// How many bits are likely to be wrong in two copies at once, where no difference shows it. The
// numbers of bad rows tell if they are strewn evenly, and how near they come if they are in bursts.
static double shared_errors_expected(const Table *table) {
    double bad_rows[MAX_READS] = {0};
    double near_misses = 0;
    for (size_t row = 0; row < table->rows; row++) {
        unsigned here = blamed(table, row);
        for (size_t i = 0; i < table->copies; i++) {
            bad_rows[i] += here >> i & 1;
        }
        for (size_t near = row + 1; here && near <= row + BURST_REACH && near < table->rows;
             near++) {
            unsigned there = blamed(table, near);
            near_misses += there && there != here &&
                           (disputed_channels(table, row) || disputed_channels(table, near));
        }
    }
    double if_even = 0;
    for (size_t i = 0; i < table->copies; i++) {
        for (size_t j = 0; j < i; j++) {
            if_even += bad_rows[i] * bad_rows[j] / (double)table->rows;
        }
    }
    double if_bursts = near_misses / (2 * BURST_REACH);
    return (if_even < if_bursts ? if_even : if_bursts) / DATA_CHANNELS;
}

// A vote is wrong unseen only if two shared errors cancel.
static double overlap_risk_of_vote(const Table *table) {
    double shared = shared_errors_expected(table);
    return shared * shared * DATA_CHANNELS / CHECK_BITS;
}

// A shared error passes unseen if it falls under a check bit that the choice has used up.
static double overlap_risk_of_choice(const Table *table) {
    int used = 0;
    for (size_t position = 0; position < ROW_POSITIONS; position++) {
        unsigned channels = 0;
        for (size_t i = position; i < table->rows; i += ROW_POSITIONS) {
            channels |= disputed_channels(table, i);
        }
        used += __builtin_popcount(channels);
    }
    return shared_errors_expected(table) * used / CHECK_BITS;
}

// Rivals.

static unsigned wrong_bits(const Table *table, size_t row, size_t copy) {
    const Line *line = &table->lines[row];
    return (line->offered[copy] ^ line->chosen) & table->stored[copy];
}

// Such a row is as likely whatever the tape held, and so speaks for no record.
static bool is_noise(const Table *table, size_t row, size_t copy) {
    if (table->lines[row].offered[copy] & (ABSENT | ROW_DOUBT)) {
        return true;
    }
    if (wrong_bits(table, row, copy) == 0) {
        return false;
    }
    int bits = 0;
    for (size_t near = row < BURST_REACH ? 0 : row - BURST_REACH;
         near <= row + BURST_REACH && near < table->rows; near++) {
        bits += __builtin_popcount(wrong_bits(table, near, copy));
    }
    return bits >= NOISE_BITS;
}

// How a copy errs outside its bursts, judged by the errors that the choice finds in it.
typedef struct {
    double rate;   // the chance that a given bit is wrong
    double spread; // the same, in a row that is bad already
} Strays;

static Strays strays_of(const Table *table, size_t copy) {
    double rows = 0.25; // to have shown none is no proof of having none
    bool several_bits = false;
    for (size_t row = 0; row < table->rows; row++) {
        unsigned wrong = wrong_bits(table, row, copy);
        if (wrong && !is_noise(table, row, copy)) {
            rows++;
            several_bits |= __builtin_popcount(wrong) > 1;
        }
    }
    return (Strays){rows / (double)table->rows / DATA_CHANNELS, several_bits ? 1.0 / 8 : 1.0 / 64};
}

// Beside that of a right row.
static double chance_of(unsigned wrong, Strays strays) {
    double chance = wrong ? strays.rate : 1;
    for (int bits = __builtin_popcount(wrong); bits > 1; bits--) {
        chance *= strays.spread;
    }
    return chance;
}

// How many times likelier the copies' rows would be, were `change` made to the chosen one.
static double support_for(const Table *table, size_t row, unsigned change, const Strays *strays) {
    double support = 1;
    for (size_t copy = 0; copy < table->copies; copy++) {
        if (!is_noise(table, row, copy)) {
            unsigned wrong = wrong_bits(table, row, copy);
            support *= chance_of(wrong ^ (change & table->stored[copy]), strays[copy]) /
                       chance_of(wrong, strays[copy]);
        }
    }
    return support;
}

// The nearest rivals invert the same two channels, of which parity may be one, in two rows of a
// position. Returns how likely they are together, beside the choice.
static double rival_risk(const Table *table) {
    Strays strays[MAX_READS];
    for (size_t copy = 0; copy < table->copies; copy++) {
        strays[copy] = strays_of(table, copy);
    }
    double risk = 0;
    for (unsigned high = 2; high <= ROW_PARITY; high <<= 1) {
        for (unsigned low = 1; low < high; low <<= 1) {
            double earlier[ROW_POSITIONS] = {0};
            for (size_t row = 0; row < table->rows; row++) {
                double support = support_for(table, row, high | low, strays);
                risk += support * earlier[row % ROW_POSITIONS];
                earlier[row % ROW_POSITIONS] += support;
            }
        }
    }
    return risk;
}

static const char *doubt(const Table *table, double overlap_risk) {
    if (overlap_risk * ODDS_NEEDED >= 1) {
        return "the reads may well be wrong in the same place";
    }
    return rival_risk(table) * ODDS_NEEDED >= 1 ? "another record fits the reads nearly as well"
                                                : NULL;
}

const char *doubt_of_vote(const Table *table) {
    return doubt(table, overlap_risk_of_vote(table));
}

const char *doubt_of_choice(const Table *table) {
    return doubt(table, overlap_risk_of_choice(table));
}
