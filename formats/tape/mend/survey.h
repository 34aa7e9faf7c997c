// Tells a tape's convention by reading ahead, then hands out its records from the first.
// Judging by the first record alone would pass a reel that begins badly as somebody else's.
#ifndef FORMATS_TAPE_MEND_SURVEY_H
#define FORMATS_TAPE_MEND_SURVEY_H

#include "formats/tape/container/tape.h"
#include "formats/tape/convention/convention.h"
#include "formats/tape/frame_tally.h"
#include "formats/tape/mend/suspect.h"

enum { SURVEY_MAX_RECORDS = 256, SURVEY_MAX_BYTES = 1 << 20 };

// What a record can be checked by.
typedef enum {
    NATURE_FOREIGN,   // no more than its container stores: an error flag, and perhaps parity
    NATURE_FRAMES,    // seven-track parity, in bit 6 of each row
    NATURE_HONEYWELL, // orthowords
    NATURE_SOUND,     // it is Honeywell's, and is known to pass
} RecordNature;

typedef struct {
    TapeReader *tape; // stays the caller's
    bool honeywell;   // may turn true later, with a finding, if the survey was misled
    bool frames;      // of seven-track tape with their parity, in whatever container
    bool has_record;
    Recording recording;

    // After survey_learn.
    ReelProfile *profile;
    Suspicion suspicion; // of the record that was handed out last

    // Private.
    LIST(RecordBuffer) ahead;
    size_t next, bytes;
    TapeRecord last; // still in the reader's own buffer
    bool holds_last;
    RecordBuffer held;
    size_t previous_rows;
    FrameTally tally;
} TapeSurvey;

// `insist` takes any tape for Honeywell's.
void survey_begin(TapeSurvey *survey, TapeReader *tape, bool insist);

// Before the first survey_read: makes it keep a profile of the reel, and look out for suspects.
// It reads further ahead, so that the first records are judged as well as the later ones.
void survey_learn(TapeSurvey *survey);

ReadResult survey_read(TapeSurvey *survey, TapeRecord *record); // as tape_read
void survey_end(TapeSurvey *survey);

// Takes the rows for seven-track frames. Returns NULL, or why they cannot be, as a clause.
const char *survey_insist_on_frames(TapeSurvey *survey);

static inline RecordNature survey_nature(const TapeSurvey *survey) {
    return survey->honeywell ? NATURE_HONEYWELL : survey->frames ? NATURE_FRAMES : NATURE_FOREIGN;
}

// Whether this record alone, sound or damaged, shows its tape to be Honeywell's.
bool record_shows_honeywell(const TapeRecord *record, RowLayout layout);

#endif
