// A choice can pass and be wrong in two ways. Bursts in different copies may overlap, so that no
// copy has some row right. Or a few stray bits may cancel, so that a slightly different record, a
// rival, passes too and explains the copies nearly as well.
#include "formats/tape/mend/reads/odds.h"

enum {
    CHECK_BITS = ROW_POSITIONS * DATA_CHANNELS,
    CHANNEL_PAIRS = CHANNELS * (CHANNELS - 1) / 2,
    NOISE_BITS = 4, // so many wrong within reach of a row make it part of a burst
};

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

// Overlapping damage.

// The copies that the choice takes to be wrong in a row, a bit for each.
static unsigned blamed(const Table *table, size_t row) {
    unsigned copies = 0;
    for (size_t i = 0; i < table->copies; i++) {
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

// The share of the check bits that the choice has used up.
static double checks_used(const Table *table) {
    unsigned channels[ROW_POSITIONS] = {0};
    int used = 0;
    for (size_t row = 0; row < table->rows; row++) {
        unsigned disputed = disputed_channels(table, row);
        used += __builtin_popcount(disputed & ~channels[row % ROW_POSITIONS]);
        channels[row % ROW_POSITIONS] |= disputed;
    }
    return used / (double)CHECK_BITS;
}

// Rows are chosen whole, so only a slight difference can make up for a bit or two that are shared.
static unsigned slight_dispute(const Table *table, size_t row) {
    unsigned channels = disputed_channels(table, row);
    return __builtin_popcount(channels) <= 2 ? channels : 0;
}

// Of a position: the channels that are in a slight dispute in one of its rows, and in a second.
typedef struct {
    unsigned once, twice;
} Disputes;

// The share of its check bits that other rows have used up, for the worst of some rows.
static double checks_used_elsewhere(const Table *table, const Disputes *disputes, size_t first,
                                    size_t last) {
    int most = 0;
    for (size_t row = first; row <= last; row++) {
        Disputes all = disputes[row % ROW_POSITIONS];
        int used = __builtin_popcount(all.twice | (all.once & ~slight_dispute(table, row)));
        most = used > most ? used : most;
    }
    return most / (double)DATA_CHANNELS;
}

// False if the blame comes back to a copy, as when a row of noise has passed by chance.
static bool copies_err_in_turn(const Table *table) {
    unsigned before = 0;
    unsigned latest = 0;
    for (size_t row = 0; row < table->rows; row++) {
        unsigned here = blamed(table, row);
        if (here && here != latest && (here & before)) {
            return false;
        }
        before |= here;
        latest = here ? here : latest;
    }
    return true;
}

static bool is_burst_of(const Table *table, size_t row, unsigned copies) {
    return is_noise(table, row, (size_t)__builtin_ctz(copies));
}

// Bits that are likely to be wrong in two copies at once, where no difference shows it.
typedef struct {
    double expected;
    double hidden; // of those, under a check bit that the choice has used up
} SharedErrors;

// If errors are strewn evenly, the numbers of bad rows tell.
static SharedErrors shared_if_even(const Table *table, double used) {
    double bad_rows[MAX_READS] = {0};
    for (size_t row = 0; row < table->rows; row++) {
        unsigned here = blamed(table, row);
        for (size_t i = 0; i < table->copies; i++) {
            bad_rows[i] += here >> i & 1;
        }
    }
    double bits = 0;
    for (size_t i = 0; i < table->copies; i++) {
        for (size_t j = 0; j < i; j++) {
            bits += bad_rows[i] * bad_rows[j] / (double)table->rows / DATA_CHANNELS;
        }
    }
    return (SharedErrors){bits, bits * used};
}

// If they are in bursts, how near they come tells. Two bursts share errors only where they meet.
static SharedErrors shared_if_bursts(const Table *table, double used) {
    Disputes disputes[ROW_POSITIONS] = {{0}};
    for (size_t row = 0; row < table->rows; row++) {
        Disputes *position = &disputes[row % ROW_POSITIONS];
        unsigned channels = slight_dispute(table, row);
        position->twice |= position->once & channels;
        position->once |= channels;
    }
    bool in_turn = copies_err_in_turn(table);
    const double bits = 1.0 / (2 * BURST_REACH) / DATA_CHANNELS;
    SharedErrors shared = {0};
    for (size_t row = 0; row < table->rows; row++) {
        unsigned here = blamed(table, row);
        for (size_t near = row + 1; here && near <= row + BURST_REACH && near < table->rows;
             near++) {
            unsigned there = blamed(table, near);
            if (there && there != here &&
                (disputed_channels(table, row) || disputed_channels(table, near))) {
                bool meet =
                    in_turn && is_burst_of(table, row, here) && is_burst_of(table, near, there);
                shared.expected += bits;
                shared.hidden +=
                    bits * (meet ? checks_used_elsewhere(table, disputes, row, near) : used);
            }
        }
    }
    return shared;
}

static SharedErrors shared_errors(const Table *table) {
    double used = checks_used(table);
    SharedErrors even = shared_if_even(table, used);
    SharedErrors bursts = shared_if_bursts(table, used);
    return (SharedErrors){even.expected < bursts.expected ? even.expected : bursts.expected,
                          even.hidden < bursts.hidden ? even.hidden : bursts.hidden};
}

// Rivals.

// How a copy errs outside its bursts, judged by the errors that the choice finds in it.
typedef struct {
    double rate;   // the chance that a given bit is wrong
    double found;  // the same, for a row that the choice finds bad
    double spread; // the same, in a row that is bad already
} Strays;

static Strays strays_of(const Table *table, size_t copy) {
    double rows = 0.25; // to have shown none is no proof of having none
    bool several_bits = false;
    bool has_burst = false;
    for (size_t row = 0; row < table->rows; row++) {
        unsigned wrong = wrong_bits(table, row, copy);
        if (wrong && is_noise(table, row, copy)) {
            has_burst = true;
        } else if (wrong) {
            rows++;
            several_bits |= __builtin_popcount(wrong) > 1;
        }
    }
    // A damaged copy without a burst must have some stray bit. One with a burst need have none, so
    // a bit that is blamed on it is no evidence for itself.
    double bits = (double)table->rows * DATA_CHANNELS;
    return (Strays){rows / bits, (rows - has_burst) / bits, several_bits ? 1.0 / 8 : 1.0 / 64};
}

// Beside that of a right row.
static double chance_of(unsigned wrong, bool was_counted, Strays strays) {
    double chance = !wrong ? 1 : was_counted ? strays.found : strays.rate;
    for (int bits = __builtin_popcount(wrong); bits > 1; bits--) {
        chance *= strays.spread;
    }
    return chance;
}

// How many times likelier the copies' rows would be, were `change` made to the chosen one.
static double support_for(const Table *table, size_t row, unsigned change, const Strays *strays,
                          unsigned noisy_copies) {
    double support = 1;
    for (size_t copy = 0; copy < table->copies; copy++) {
        if (!(noisy_copies >> copy & 1)) {
            unsigned wrong = wrong_bits(table, row, copy);
            bool counted = wrong != 0;
            support *= chance_of(wrong ^ (change & table->stored[copy]), counted, strays[copy]) /
                       chance_of(wrong, counted, strays[copy]);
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
    double earlier[ROW_POSITIONS][CHANNEL_PAIRS] = {{0}};
    for (size_t row = 0; row < table->rows; row++) {
        unsigned noisy_copies = 0;
        for (size_t copy = 0; copy < table->copies; copy++) {
            noisy_copies |= (unsigned)is_noise(table, row, copy) << copy;
        }
        double *sum = earlier[row % ROW_POSITIONS];
        for (unsigned high = 2; high <= ROW_PARITY; high <<= 1) {
            for (unsigned low = 1; low < high; low <<= 1, sum++) {
                double support = support_for(table, row, high | low, strays, noisy_copies);
                risk += support * *sum;
                *sum += support;
            }
        }
    }
    return risk;
}

static const char *doubt(const Table *table, double overlap_risk) {
    if (overlap_risk * MEND_ODDS_NEEDED >= 1) {
        return "the reads may well be wrong in the same place";
    }
    return rival_risk(table) * MEND_ODDS_NEEDED >= 1
               ? "another record fits the reads nearly as well"
               : NULL;
}

// A vote is wrong unseen only if two shared errors cancel.
const char *doubt_of_vote(const Table *table) {
    double shared = shared_errors(table).expected;
    return doubt(table, shared * shared * DATA_CHANNELS / CHECK_BITS);
}

const char *doubt_of_choice(const Table *table) {
    return doubt(table, shared_errors(table).hidden);
}
