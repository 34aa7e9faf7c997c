// The damaged copies of one record, side by side, and the rows that are chosen from them.
#ifndef FORMATS_TAPE_MEND_READS_TABLE_H
#define FORMATS_TAPE_MEND_READS_TABLE_H

#include "formats/tape/mend/reads/copy.h"

enum {
    ABSENT = 0x8000, // in place of a Row that a short copy lacks
    BURST_REACH = 3, // differences so near together belong to one burst
};

typedef struct {
    Row offered[MAX_READS];    // by each copy
    Row candidates[MAX_READS]; // the different ones that are not suspect
    size_t candidate_count;
    Row chosen;
} Line;

typedef struct {
    size_t copies, rows;
    Row stored[MAX_READS]; // the channels that each copy's container keeps
    Line *lines;           // one for each row of the record
    Syndrome wanted;       // that the rows leave when they are right
} Table;

#endif
