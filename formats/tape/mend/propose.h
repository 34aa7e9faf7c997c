// The repairs that a record's own checks point to, before anything is known of its content.
#ifndef FORMATS_TAPE_MEND_PROPOSE_H
#define FORMATS_TAPE_MEND_PROPOSE_H

#include "formats/tape/mend/evidence.h"
#include "formats/tape/mend/mend.h"

// A record that passes every check. It is only a guess if `mend` has a reason for doubt.
typedef struct {
    Mend mend;
    Evidence *evidence; // studied
    size_t slip;        // the row that was lost or gained
} Proposal;

typedef struct {
    LIST(Proposal) list;
    const char *refusal; // why there is none, or none without doubt
} Proposals;

// What the damaged record shows, if it is taken to end one way.
typedef struct {
    const TapeRecord *record;
    const MendOptions *options;
    size_t rows; // that it should have: whole words, within one row of what it has
    bool end_word;
    Syndrome syndrome;
} Symptoms;

Symptoms symptoms_of(const TapeRecord *record, size_t rows, bool end_word,
                     const MendOptions *options);

// The record as it was read, to be changed and then given to proposals_add.
Evidence *symptoms_evidence(const Symptoms *symptoms);

// Takes over the evidence. Drops a proposal that fails a check, or has the wrong ending.
void proposals_add(Proposals *proposals, const Symptoms *symptoms, Proposal proposal);
void proposals_free(Proposals *proposals);

// One bad row in each row position; one bad channel; one row lost or gained.
void propose_repairs(Proposals *proposals, const Symptoms *symptoms);

#endif
