// What a reel's sound records teach: how long they are, how they end, and which values each row
// usually holds. Every chance is smoothed, so that nothing is impossible. A NULL profile, or one
// that has seen nothing, has no preferences.
#ifndef FORMATS_TAPE_MEND_PROFILE_H
#define FORMATS_TAPE_MEND_PROFILE_H

#include "formats/tape/word.h"

enum {
    ROW_VALUES = ROW_DATA + 1,
    // Longer records share one length, and their later rows are known only by place in the word.
    PROFILE_MAX_WORDS = H400_MAX_RECORD_WORDS + 1,
};

// How often each value was seen in some set of rows.
typedef struct {
    uint32_t of[ROW_VALUES];
    uint32_t total, distinct;
    uint8_t commonest;
} Tally;

static inline void tally_add(Tally *tally, uint8_t value) {
    tally->distinct += tally->of[value]++ == 0;
    tally->total++;
    tally->commonest = tally->of[value] > tally->of[tally->commonest] ? value : tally->commonest;
}

// The chance of a value, given its chance by wider evidence. One sighting of each value is passed
// to that evidence, so that a record cannot vouch for itself. The more varied the values, the more
// their counts are luck, and the more that evidence weighs besides. It always has a small share,
// since serial numbers and the like go on to values that no count foresees.
static inline double tally_chance(const Tally *tally, uint8_t value, double wider) {
    uint32_t seen = tally->of[value];
    uint32_t besides = 1 + tally->distinct * tally->distinct / 32 + tally->total / 32;
    return (seen - (seen > 0) + (tally->distinct + besides) * wider) / (tally->total + besides);
}

typedef struct {
    RowLayout layout;
    uint32_t records, with_end_word;
    uint32_t lengths[PROFILE_MAX_WORDS + 1]; // records, by their number of words
    uint32_t lengths_seen_once;
    size_t usual_rows;                 // the commonest length
    LIST(Tally) rows;                  // by number in the record
    Tally in_word[ROWS_PER_WORD];      // by place in the word
    uint32_t cancelling;               // words that equal the last but one, as blanks do
    Row usual_ones[PROFILE_MAX_WORDS]; // of each word, the channels in which most records have a
                                       // one
    size_t usual_words;                // up to the last that has any

    uint64_t shown, rows_learnt; // decide which records are sampled
} ReelProfile;

ReelProfile *profile_new(RowLayout layout);
void profile_free(ReelProfile *profile); // takes NULL

// Learns from the record if it is sound. A long reel is only sampled, and its start is forgotten.
void profile_learn(ReelProfile *profile, const TapeRecord *record);

static inline size_t profile_length_class(size_t rows) {
    return rows / ROWS_PER_WORD < PROFILE_MAX_WORDS ? rows / ROWS_PER_WORD : PROFILE_MAX_WORDS;
}

static inline uint32_t profile_records_of(const ReelProfile *profile, size_t rows) {
    return profile->lengths[profile_length_class(rows)];
}

// That a record has this many rows; 0 unless they are whole words.
double profile_length_chance(const ReelProfile *profile, size_t rows);

// That a record ends in the H-800's end-of-record word, or does not.
double profile_ending_chance(const ReelProfile *profile, bool end_word);

// That the loss of this many rows, a whole number of words, leaves the orthowords holding.
double profile_unseen_loss_chance(const ReelProfile *profile, size_t rows);

#endif
