// Pairs the records of two stretches of tape, in time proportional to their length.
#ifndef FORMATS_TAPE_MEND_READS_PAIRING_H
#define FORMATS_TAPE_MEND_READS_PAIRING_H

#include "formats/tape/mend/reads/copy.h"

typedef enum { EARLIER, LATER, SIDES } Side;

// The later side has one copy in each group.
typedef struct {
    CopyGroup *groups[SIDES];
    size_t sizes[SIDES];
    size_t wanted[SIDES]; // pairs that lie beyond both of these may be left out
    CopyLikeness *judge;
} Stretches;

typedef struct {
    size_t at[SIDES];
} Pair;

typedef LIST(Pair) PairList;

// In order on both sides; the caller frees the list. Loose groups of the earlier side are first
// put in the order that the later shows.
PairList pair_records(const Stretches *stretches);

int32_t group_likeness(const CopyGroup *group, const Copy *copy, CopyLikeness *judge);

#endif
