#include "formats/tape/mend/profile.h"

#include "formats/tape/row_sums.h"

enum {
    ROWS_LEARNT_IN_FULL = 1 << 18,
    ONE_SAMPLE_IN = 512,
    LONG_RECORD_ROWS = 256,
    FEW_OF_A_LENGTH = 4,
    RECORDS_REMEMBERED = 4096,
    WORDS_THAT_CANCEL = 2 * ORTHOWORDS,
};

ReelProfile *profile_new(RowLayout layout) {
    ReelProfile *profile = allocate(1, sizeof *profile);
    profile->layout = layout;
    return profile;
}

void profile_free(ReelProfile *profile) {
    if (profile) {
        free(profile->rows.items);
        free(profile);
    }
}

static void halve_tally(Tally *tally) {
    tally->total = tally->distinct = 0;
    for (size_t value = 0; value < ROW_VALUES; value++) {
        tally->of[value] /= 2;
        tally->total += tally->of[value];
        tally->distinct += tally->of[value] > 0;
    }
}

// A later file may hold something else, so old counts fade.
static void halve_counts(ReelProfile *profile) {
    profile->records /= 2;
    profile->with_end_word /= 2;
    profile->cancelling /= 2;
    profile->lengths_seen_once = 0;
    for (size_t i = 0; i <= PROFILE_MAX_WORDS; i++) {
        profile->lengths[i] /= 2;
        profile->lengths_seen_once += profile->lengths[i] == 1;
    }
    for (size_t i = 0; i < profile->rows.count; i++) {
        halve_tally(&profile->rows.items[i]);
    }
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        halve_tally(&profile->in_word[i]);
    }
}

static void learn_word(ReelProfile *profile, const TapeRecord *record, size_t first) {
    bool repeats = first >= ROW_POSITIONS;
    Row usual_ones = 0;
    for (size_t row = first; row < first + ROWS_PER_WORD; row++) {
        if (row == profile->rows.count) {
            LIST_ADD(&profile->rows, (Tally){0});
        }
        uint8_t value = record_byte(record, row);
        Tally *tally = &profile->rows.items[row];
        tally_add(tally, value);
        tally_add(&profile->in_word[row - first], value);
        if (2 * tally->of[tally->commonest] > tally->total) {
            usual_ones |= row_with_parity(tally->commonest);
        }
        repeats = repeats && value == record_byte(record, row - ROW_POSITIONS);
    }
    profile->cancelling += repeats;
    profile->usual_ones[first / ROWS_PER_WORD] = usual_ones;
}

void profile_learn(ReelProfile *profile, const TapeRecord *record) {
    uint32_t *of_its_length = &profile->lengths[profile_length_class(record->rows)];
    // A long record's tallies overflow the cache, so fewer of those are sampled.
    uint64_t interval = ONE_SAMPLE_IN * (1 + profile->usual_rows / LONG_RECORD_ROWS);
    bool wanted = profile->shown++ % interval == 0 || *of_its_length < FEW_OF_A_LENGTH ||
                  profile->rows_learnt < ROWS_LEARNT_IN_FULL;
    if (!wanted || record->kind != TAPE_DATA || record_fault(record, profile->layout)) {
        return;
    }
    profile->records++;
    profile->with_end_word += record_has_end_word(record, profile->layout);
    profile->rows_learnt += record->rows;
    profile->lengths_seen_once += (*of_its_length == 0) - (*of_its_length == 1);
    if (++*of_its_length > profile_records_of(profile, profile->usual_rows)) {
        profile->usual_rows = record->rows;
    }
    size_t words = record_data_words(record, profile->layout);
    for (size_t i = 0; i < words && i < PROFILE_MAX_WORDS; i++) {
        learn_word(profile, record, i * ROWS_PER_WORD);
    }
    profile->usual_words = profile->rows.count / ROWS_PER_WORD;
    while (profile->usual_words > 0 && !profile->usual_ones[profile->usual_words - 1]) {
        profile->usual_words--;
    }
    if (profile->records == RECORDS_REMEMBERED) {
        halve_counts(profile);
    }
}

double profile_length_chance(const ReelProfile *profile, size_t rows) {
    enum { LIKELY_LENGTHS = 100 };
    if (!rows_make_a_record(rows)) {
        return 0;
    }
    if (!profile) {
        return 1.0 / LIKELY_LENGTHS;
    }
    // Lengths that came only once show how often a new one comes.
    double novel = profile->lengths_seen_once + 1.0;
    return (profile_records_of(profile, rows) + novel / LIKELY_LENGTHS) /
           (profile->records + novel);
}

double profile_ending_chance(const ReelProfile *profile, bool end_word) {
    static const double MIXED = 0.001; // one machine wrote all of nearly every reel
    if (!profile) {
        return 0.5;
    }
    uint32_t alike = end_word ? profile->with_end_word : profile->records - profile->with_end_word;
    return (alike + MIXED) / (profile->records + 2 * MIXED);
}

// Four words cancel if each pair repeats. Other numbers need zeros, or to be at the record's start.
double profile_unseen_loss_chance(const ReelProfile *profile, size_t rows) {
    static const double UNKNOWN = 0.1, OTHERWISE = 0.03;
    double repeating =
        profile ? (profile->cancelling + UNKNOWN) / (profile->in_word[0].total + 1) : UNKNOWN;
    return rows / ROWS_PER_WORD % WORDS_THAT_CANCEL == 0 ? repeating : repeating * OTHERWISE;
}
