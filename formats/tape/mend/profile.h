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
} Tally;

static inline void tally_add(Tally *tally, uint8_t value) {
    tally->distinct += tally->of[value]++ == 0;
    tally->total++;
}

// The chance of a value, given its chance by wider evidence. One sighting of each value is passed
// to that evidence, so a record cannot vouch for itself and random rows stay equally likely.
static inline double tally_chance(const Tally *tally, uint8_t value, double wider) {
    uint32_t seen = tally->of[value];
    return (seen - (seen > 0) + (tally->distinct + 1) * wider) / (tally->total + 1);
}

typedef struct {
    RowLayout layout;
    uint32_t records, with_end_word;
    uint32_t lengths[PROFILE_MAX_WORDS + 1]; // by words, with the orthowords and any end word
    LIST(Tally) rows;                        // by number in the record
    LIST(uint8_t) likeliest;                 // value of each of those
    Tally in_word[ROWS_PER_WORD];            // by place in the word
    uint32_t cancelling;                     // words that equal the last but one, as blanks do

    uint64_t shown, rows_learnt; // decide which records are sampled
} ReelProfile;

ReelProfile *profile_new(RowLayout layout);
void profile_free(ReelProfile *profile); // takes NULL

// Learns from the record if it is sound. A long reel is only sampled, and its start is forgotten.
void profile_learn(ReelProfile *profile, const TapeRecord *record);

// That a record has this many rows; 0 unless they are whole words.
double profile_length_chance(const ReelProfile *profile, size_t rows);

// That a record ends in the H-800's end-of-record word, or does not.
double profile_ending_chance(const ReelProfile *profile, bool end_word);

// That the loss of this many rows, a whole number of words, leaves the orthowords holding.
double profile_unseen_loss_chance(const ReelProfile *profile, size_t rows);

#endif
