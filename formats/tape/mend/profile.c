#include "formats/tape/mend/profile.h"

#include "formats/tape/row_sums.h"

enum {
    ROWS_LEARNT_IN_FULL = 1 << 19,
    ONE_SAMPLE_IN = 128,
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
        free(profile->likeliest.items);
        free(profile);
    }
}

static size_t length_class(size_t rows) {
    size_t words = rows / ROWS_PER_WORD;
    return words < PROFILE_MAX_WORDS ? words : PROFILE_MAX_WORDS;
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
    for (size_t i = 0; i <= PROFILE_MAX_WORDS; i++) {
        profile->lengths[i] /= 2;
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
    for (size_t row = first; row < first + ROWS_PER_WORD; row++) {
        if (row == profile->rows.count) {
            LIST_ADD(&profile->rows, (Tally){0});
            LIST_ADD(&profile->likeliest, 0);
        }
        uint8_t value = record_byte(record, row);
        Tally *tally = &profile->rows.items[row];
        tally_add(tally, value);
        tally_add(&profile->in_word[row - first], value);
        if (tally->of[value] > tally->of[profile->likeliest.items[row]]) {
            profile->likeliest.items[row] = value;
        }
        repeats = repeats && value == record_byte(record, row - ROW_POSITIONS);
    }
    profile->cancelling += repeats;
}

void profile_learn(ReelProfile *profile, const TapeRecord *record) {
    uint32_t *of_its_length = &profile->lengths[length_class(record->rows)];
    bool wanted = profile->shown++ % ONE_SAMPLE_IN == 0 || *of_its_length < FEW_OF_A_LENGTH ||
                  profile->rows_learnt < ROWS_LEARNT_IN_FULL;
    if (!wanted || record->kind != TAPE_DATA || record_fault(record, profile->layout)) {
        return;
    }
    profile->records++;
    profile->with_end_word += record_has_end_word(record, profile->layout);
    profile->rows_learnt += record->rows;
    ++*of_its_length;
    size_t words = record_data_words(record, profile->layout);
    for (size_t i = 0; i < words && i < PROFILE_MAX_WORDS; i++) {
        learn_word(profile, record, i * ROWS_PER_WORD);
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
    unsigned novel = 1;
    for (size_t i = 0; i <= PROFILE_MAX_WORDS; i++) {
        novel += profile->lengths[i] == 1;
    }
    uint32_t seen = profile->lengths[length_class(rows)];
    return ((seen > 1 ? seen : 0) + (double)novel / LIKELY_LENGTHS) / (profile->records + 1);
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
