// What a disk image holds, and whether it is damaged.
#ifndef FORMATS_DISK_SURVEY_H
#define FORMATS_DISK_SURVEY_H

#include "formats/disk/image.h"

typedef struct {
    char text[10 * 4 + 1]; // ten characters, as UTF-8
} DiskName;

// Zeroed, it is ready for the first track.
typedef struct {
    uint64_t tracks, records, damaged_tracks;

    // Of a pack that the MOD1 operating system has labelled.
    bool labelled;
    DiskName volume;
    LIST(DiskName) files;
    uint32_t directory; // its track's number
} DiskSurvey;

// Counts the track that was last read. Its damage is a finding.
void disk_survey_track(DiskSurvey *survey, const DiskReader *reader);

// The same for all that are left.
DiskSurvey disk_survey(DiskReader *reader);

void disk_survey_free(DiskSurvey *survey);

#endif
