// Watches the records that a merge makes, for what lining up cannot settle: an unknown order, a
// record that may be doubled or dropped, and reads that are not of one reel.
#ifndef FORMATS_TAPE_MEND_READS_AUDIT_H
#define FORMATS_TAPE_MEND_READS_AUDIT_H

#include "formats/tape/mend/reads/copy.h"

enum { LONGEST_REPEAT = 32 }; // in records

typedef struct {
    uint32_t digest;
    size_t rows;    // 0 for what equals nothing: a tape mark or a flagged record
    unsigned reads; // a bit for each that has it
    bool counted;
} PastRecord;

typedef struct {
    size_t lacked; // rows of the records that it has lacked since its last copy
    size_t excess; // rows of that copy that no record accounts for yet
    Place place;   // of that copy
} RowBalance;

typedef struct {
    // For the caller to set, with the rest zeroed.
    Diag *diag;
    size_t reads;
    RowLayout layout;

    bool was_loose;
    PastRecord past[LONGEST_REPEAT]; // a ring
    size_t seen, since_lacking;
    size_t repeating[LONGEST_REPEAT + 1]; // records in a row that repeat those so far back
    RowBalance balances[MAX_READS];
    uint64_t records[MAX_READS];
    uint64_t agreed[MAX_READS][MAX_READS], disputed[MAX_READS][MAX_READS];
} MergeAudit;

// Whether its record count shows that the group was written already, and a read took it twice.
bool audit_is_repeat(const MergeAudit *audit, const CopyGroup *group);

// Takes each group that is written, with the record made of it. Doubts are findings.
void audit_group(MergeAudit *audit, const CopyGroup *group, const TapeRecord *record);

// Returns the first read that has next to nothing in common with the first, or 0.
unsigned audit_end(MergeAudit *audit);

#endif
