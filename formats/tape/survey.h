// Tells whether a tape is Honeywell's by reading ahead, then hands out its records from the first.
// Judging by the first record alone would pass a reel that begins badly as somebody else's.
#ifndef FORMATS_TAPE_SURVEY_H
#define FORMATS_TAPE_SURVEY_H

#include "formats/tape/mend/suspect.h"
#include "formats/tape/tape.h"

enum { SURVEY_MAX_RECORDS = 256, SURVEY_MAX_BYTES = 1 << 20 };

typedef struct {
    TapeReader *tape; // stays the caller's
    bool honeywell;   // may turn true later, with a finding, if the survey was misled

    // After survey_learn.
    ReelProfile *profile;
    Suspicion suspicion; // of the record that was handed out last

    // Private.
    LIST(RecordBuffer) ahead;
    size_t next, bytes;
    TapeRecord last; // still in the reader's own buffer
    bool holds_last;
} TapeSurvey;

// `insist` takes any tape for Honeywell's.
void survey_begin(TapeSurvey *survey, TapeReader *tape, bool insist);

// Before the first survey_read: makes it keep a profile of the reel, and look out for suspects.
// It reads further ahead, so that the first records are judged as well as the later ones.
void survey_learn(TapeSurvey *survey);

ReadResult survey_read(TapeSurvey *survey, TapeRecord *record); // as tape_read
void survey_end(TapeSurvey *survey);

#endif
