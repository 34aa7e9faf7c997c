// Every sound record passes through here, so two cheap sieves come before the weighing.
#include "formats/tape/mend/suspect.h"

#include "formats/tape/label.h"
#include "formats/tape/mend/weigh.h"

enum { STRONG_ODDS = 10 };

// Each channel that is silent in a word together with the next, as the lower of the two.
static inline unsigned silent_pairs(const TapeRecord *record, size_t word) {
    const uint8_t *bytes = record->bytes;
    uint32_t ones = 0;
    if (record->form == ROWS_9_BIT) {
        bytes += 2 * ROWS_PER_WORD * word;
        ones = load_le32(bytes) | load_le32(bytes + 4) | load_le32(bytes + 8);
        ones |= ones >> 16;
    } else {
        bytes += ROWS_PER_WORD * word;
        ones = load_le32(bytes) | load_le16(bytes + 4);
        ones |= ones >> 16;
        ones |= ones >> 8 | ROW_PARITY;
    }
    return ~(ones | ones >> 1) & ROW_DATA;
}

// Whether the silence around a word is long enough to cancel, and lies where the reel's other
// records have far commoner rows that differ only in those channels and their neighbours.
static bool silence_is_odd(const TapeRecord *record, const ReelProfile *profile, size_t word,
                           unsigned pair) {
    static const double ODD = 1000;
    size_t first = word * ROWS_PER_WORD;
    size_t end = first + ROWS_PER_WORD;
    while (first > 0 && !(record_row(record, first - 1) & pair)) {
        first--;
    }
    while (end < record->rows && !(record_row(record, end) & pair)) {
        end++;
    }
    double odds = 1;
    for (size_t row = first; end - first > ROW_POSITIONS && row < end && row < profile->rows.count;
         row++) {
        const Tally *tally = &profile->rows.items[row];
        uint8_t value = record_byte(record, row);
        if (((tally->commonest ^ value) & ~(pair << 1 | pair >> 1)) == 0) {
            odds *= (tally->of[tally->commonest] + 1.0) / (tally->of[value] + 1.0);
        }
    }
    return odds >= ODD;
}

static bool has_odd_silence(const TapeRecord *record, const ReelProfile *profile) {
    size_t words = record_word_count(record);
    for (size_t word = 0; word + ORTHOWORDS < words && word < profile->usual_words; word += 2) {
        unsigned usual = profile->usual_ones[word];
        unsigned pairs = silent_pairs(record, word) & (usual | usual >> 1);
        for (; pairs; pairs &= pairs - 1) {
            if (silence_is_odd(record, profile, word, 3U << __builtin_ctz(pairs))) {
                return true;
            }
        }
    }
    return false;
}

// Labels are unlike the reel's other records by nature.
static bool is_exempt(const TapeRecord *record, RowLayout layout) {
    return record_fault(record, layout) || record_is_tape_label(record, layout) ||
           banner_has_bypass(record_word(record, 0, layout));
}

Suspicion suspect_dropout(const TapeRecord *record, const ReelProfile *profile) {
    enum { RECORDS_NEEDED = 16 };
    if (profile->records < RECORDS_NEEDED || !has_odd_silence(record, profile) ||
        is_exempt(record, profile->layout)) {
        return (Suspicion){SUSPICION_NONE, NULL};
    }
    Evidence *evidence = evidence_new(record, record->rows, profile);
    evidence->end_word = record_has_end_word(record, profile->layout);
    evidence_study(evidence);
    double odds = weigh(evidence, UNPROMPTED_FAULT).odds[RIVAL_DROPOUT];
    evidence_free(evidence);
    if (odds < 1) {
        return (Suspicion){SUSPICION_NONE, NULL};
    }
    // Without parity, words of zeros among blank ones look just like a dropout.
    return (Suspicion){odds >= STRONG_ODDS && record->form == ROWS_9_BIT ? SUSPICION_STRONG
                                                                         : SUSPICION_WEAK,
                       "adjacent channels fall silent where the reel's other records have ones"};
}

bool length_is_odd(const ReelProfile *profile, size_t rows) {
    enum { RECORDS_NEEDED = 100, USUAL_PERCENT = 98, RARE_ONE_IN = 200 };
    return rows != profile->usual_rows && profile->records >= RECORDS_NEEDED &&
           100 * profile_records_of(profile, profile->usual_rows) >=
               USUAL_PERCENT * profile->records &&
           profile_records_of(profile, rows) <= 1 + profile->records / RARE_ONE_IN;
}

Suspicion suspect_length(const TapeRecord *record, const ReelProfile *profile) {
    static const double PLAUSIBLE = 0.01;
    if (is_exempt(record, profile->layout)) {
        return (Suspicion){SUSPICION_NONE, NULL};
    }
    size_t lost = profile->usual_rows > record->rows ? profile->usual_rows - record->rows : 0;
    if (lost > 0 && lost <= LONGEST_DROPOUT &&
        profile_unseen_loss_chance(profile, lost) > PLAUSIBLE) {
        return (Suspicion){SUSPICION_STRONG, "it is shorter than the reel's other records, by "
                                             "words whose loss the orthowords would not show"};
    }
    return (Suspicion){SUSPICION_WEAK, "its length is unlike that of the reel's other records"};
}
