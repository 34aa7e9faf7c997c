// Whether chosen rows that pass every check can be believed.
#ifndef FORMATS_TAPE_MEND_READS_ODDS_H
#define FORMATS_TAPE_MEND_READS_ODDS_H

#include "formats/tape/mend/reads/table.h"

// Each returns NULL, or the reason for doubt.
const char *doubt_of_vote(const Table *table);
const char *doubt_of_choice(const Table *table); // one that the orthowords made

#endif
