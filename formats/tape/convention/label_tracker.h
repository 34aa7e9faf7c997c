// Follows a tape's structure record by record: which file each belongs to, and on a labelled tape
// whether identification records and record counts are in order. EASY II manual, "Tape, File, and
// Record Identification". A zeroed LabelTracker, given its layout, is at the start of a tape.
#ifndef FORMATS_TAPE_CONVENTION_LABEL_TRACKER_H
#define FORMATS_TAPE_CONVENTION_LABEL_TRACKER_H

#include "formats/tape/label.h"

typedef enum {
    ROLE_CONTENT,
    ROLE_MARK,
    ROLE_TAPE_LABEL,
    ROLE_BEGIN_FILE,
    ROLE_END_FILE,
    ROLE_END_OF_INFORMATION,
    ROLE_DUMMY,
} RecordRole;

typedef enum {
    ORDER_KEPT,
    ORDER_MISSING,  // records before this one
    ORDER_REPEATED, // the count stands still or goes back
    ORDER_BANNER,   // a banner word without a count, or one that its record belies
    ORDER_LABEL,    // identification records that do not pair up
} OrderFault;

typedef enum {
    RECORD_TRUSTED, // passes its checks
    RECORD_DAMAGED,
    RECORD_FOREIGN, // of a tape that has no banner words
} RecordTrust;

typedef struct {
    RecordRole role;
    uint64_t file; // from 1; 0 for a record outside every file
    bool opens_file;
    bool counted;     // its banner should hold a record count
    OrderFault fault; // the tracker's `complaint` says more
    uint64_t missing; // how many records
} TrackedRecord;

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

const char *record_role_name(RecordRole role);

#endif
