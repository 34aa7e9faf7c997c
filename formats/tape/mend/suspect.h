// Records that pass every check, and yet are unlike their reel. Blanks and zeros repeat, so damage
// that is 24 rows long can cancel in the orthowords.
#ifndef FORMATS_TAPE_MEND_SUSPECT_H
#define FORMATS_TAPE_MEND_SUSPECT_H

#include "formats/tape/mend/profile.h"

typedef enum { SUSPICION_NONE, SUSPICION_WEAK, SUSPICION_STRONG } SuspicionLevel;

typedef struct {
    SuspicionLevel level; // only a strong one is a finding
    const char *reason;   // a constant
} Suspicion;

// Of a stretch where adjacent channels fall silent. None if the record fails a check.
Suspicion suspect_dropout(const TapeRecord *record, const ReelProfile *profile);

// Whether the reel has one usual length, and hardly any record has this one.
bool length_is_odd(const ReelProfile *profile, size_t rows);

// Of a record of odd length between two of the usual length. None if it fails a check.
Suspicion suspect_length(const TapeRecord *record, const ReelProfile *profile);

#endif
