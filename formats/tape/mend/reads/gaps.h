// Gives out the records of one read with their gaps in the right places: records that were run
// together are parted, and the pieces of one are joined.
#ifndef FORMATS_TAPE_MEND_READS_GAPS_H
#define FORMATS_TAPE_MEND_READS_GAPS_H

#include "formats/tape/mend/reads/copy.h"
#include "formats/tape/mend/survey.h"

enum { MOST_PIECES = 3 }; // of a record that can be joined

typedef struct {
    // For the caller to set, with the rest zeroed.
    TapeSurvey *survey;
    const MendOptions *options;

    Copy *ahead[MOST_PIECES]; // as they were read
    size_t ahead_count;
    LIST(Copy *) ready; // the last comes first
    RecordBuffer joined;
    uint8_t cleared[PROFILE_MAX_WORDS + 1]; // by length, sound records that proved to be just one
} GapMender;

// NULL at the end. The copy is the caller's, and may be borrowed until the next call.
Copy *gaps_next(GapMender *gaps);
void gaps_end(GapMender *gaps);

// Sets ROW_MARKED on each side of every gap that was closed or put in. Takes nine-bit rows.
void seam_mark(const Seam *seam, RecordBuffer *record);

#endif
