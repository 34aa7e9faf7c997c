// Orthocorrection of one record. Almost any damage can be "repaired" into a record that passes
// every check, so a repair is made only if it outweighs all other explanations together.
// docs/mending.md gives the rule, and what it cannot see.
#ifndef FORMATS_TAPE_MEND_MEND_H
#define FORMATS_TAPE_MEND_MEND_H

#include "formats/tape/mend/profile.h"

// More than any Honeywell memory could hold; a longer record is refused.
enum { MEND_MAX_ROWS = 1 << 20 };

// Zeroed options make only the repairs that are proved.
typedef struct {
    RowLayout layout;
    bool guess;        // failing proof, take the likeliest answer and leave the error flag set
    bool trust_checks; // clear the error flag of a record in which no check finds a fault
    bool mark;         // set ROW_MARKED in each row that is changed
    const ReelProfile *profile; // may be NULL
} MendOptions;

// Among several reads, the odds by which a pairing or a choice of rows must lead.
enum { MEND_ODDS_NEEDED = 500 };

typedef enum { MEND_SOUND, MEND_PROVED, MEND_GUESSED, MEND_REFUSED } MendOutcome;

enum { MEND_OUTCOMES = MEND_REFUSED + 1 };

typedef enum {
    MEND_BY_NOTHING,
    MEND_BY_ROWS,      // at most one bad row in each row position
    MEND_BY_CHANNEL,   // one channel, along the record
    MEND_BY_INSERTING, // a lost row
    MEND_BY_REMOVING,  // a gained row
    MEND_BY_UNFLAGGING,
    MEND_BY_COPYING,   // from another read
    MEND_BY_COMBINING, // the rows of several reads
    MEND_BY_PARTING,   // records that were run together
    MEND_BY_JOINING,   // the pieces of a record
} MendMethod;

typedef struct {
    MendOutcome outcome;
    MendMethod method;
    unsigned channel;   // 1 to 9, for MEND_BY_CHANNEL
    const char *reason; // why there is no proof, for MEND_GUESSED and MEND_REFUSED
} Mend;

static inline Mend mend_refusal(const char *reason) {
    return (Mend){.outcome = MEND_REFUSED, .reason = reason};
}

// A repair is proved unless there is a reason to doubt it.
static inline Mend mend_repair(MendMethod method, const char *doubt) {
    return (Mend){.outcome = doubt ? MEND_GUESSED : MEND_PROVED, .method = method, .reason = doubt};
}

// For MEND_PROVED and MEND_GUESSED, `mended` receives the record in nine-bit rows, with the place
// of the original. Otherwise what it holds means nothing. `record` must not lie in `mended`.
Mend mend_record(const TapeRecord *record, const MendOptions *options, RecordBuffer *mended);

const char *mend_outcome_name(MendOutcome outcome);
const char *mend_method_name(MendMethod method); // one word
const char *mend_method_phrase(MendMethod method);

#endif
