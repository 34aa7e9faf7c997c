// Follows a tape's structure record by record: which file each belongs to, and on a labelled tape
// whether identification records and record counts are in order. EASY II manual, "Tape, File, and
// Record Identification". A zeroed LabelTracker, given its layout, is at the start of a tape.
#ifndef FORMATS_TAPE_CONVENTION_LABEL_TRACKER_H
#define FORMATS_TAPE_CONVENTION_LABEL_TRACKER_H

#include "formats/tape/convention/role.h"
#include "formats/tape/label.h"

typedef struct {
    RowLayout layout;
    bool labelled;
    WordText reel_name, file_name;
    uint64_t files;
    bool in_file;
    char complaint[192];

    // Private.
    enum { AT_START, IN_INFORMATION, BEFORE_DUMMY, PAST_INFORMATION, UNLABELLED } stage;
    Counting counting;
    unsigned last_count;
    uint64_t uncounted; // records since last_count whose own count is not known
    bool countless;     // the last banner had no count
    bool blind;         // an identification record may have passed unseen
    bool name_trusted;
} LabelTracker;

TrackedRecord label_track(LabelTracker *tracker, const TapeRecord *record, RecordTrust trust);

// What is wrong with the tape ending here, or NULL.
const char *label_track_end(LabelTracker *tracker);

#endif
