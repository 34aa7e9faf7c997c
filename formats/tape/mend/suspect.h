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

#endif
