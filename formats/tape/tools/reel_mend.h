// Mends a whole reel from one read of it or several, and writes every record in order.
#ifndef FORMATS_TAPE_TOOLS_REEL_MEND_H
#define FORMATS_TAPE_TOOLS_REEL_MEND_H

#include "formats/tape/container/tape.h"
#include "formats/tape/mend/reads/resolve.h"

typedef struct {
    MendOptions mend;
    bool insist; // on orthowords, whatever the tape looks like
    bool quiet;  // no note of a record that was read twice and is written once
} ReelOptions;

// A record that is not simply the first read's sound copy.
typedef struct {
    uint64_t index; // in the output
    const CopyGroup *group;
    Resolution resolution;
} MendedRecord;

// What it is given lasts until it returns.
typedef struct {
    void (*record)(void *context, const MendedRecord *record); // may be NULL
    void *context;
} MendObserver;

typedef struct {
    uint64_t by_outcome[MEND_OUTCOMES]; // records; tape marks are not counted
} MendSummary;

// Takes 1 to MAX_READS readers. A guess or a refusal is written with its error flag set, is told
// only to the observer, and raises the Diag's status to a finding, as does anything else for which
// the output would not pass a check. Reads of different reels are trouble.
MendSummary reel_mend(TapeReader *const *readers, size_t count, TapeWriter *writer,
                      const ReelOptions *options, MendObserver observer);

static inline uint64_t mend_summary_records(const MendSummary *summary) {
    const uint64_t *counts = summary->by_outcome;
    return counts[MEND_SOUND] + counts[MEND_PROVED] + counts[MEND_GUESSED] + counts[MEND_REFUSED];
}

#endif
