// Whether a reel was read with the right wiring, and if not, with which.
#ifndef FORMATS_TAPE_MEND_WIRING_OPINION_H
#define FORMATS_TAPE_MEND_WIRING_OPINION_H

#include "formats/tape/mend/wiring/evidence.h"

typedef enum {
    WIRING_UNTOLD,    // nothing speaks against the image as it is, and too little for it
    WIRING_RIGHT,     // as it is, it makes sense
    WIRING_FOUND,     // one other wiring fits, and no second
    WIRING_AMBIGUOUS, // it is wrong as it is, and several others fit alike
} WiringVerdict;

typedef struct {
    WiringVerdict verdict;
    Wiring wiring; // that was found, or the first of several
    char *text;    // if it is wrong: tapeconv's flags and the reasons; the caller frees it
} WiringOpinion;

// `layout` is the user's. Unless `thorough`, a wiring is looked for only briefly before the image
// is taken as it is.
WiringOpinion wiring_opinion(const Stretch *stretch, RowLayout layout, bool thorough);

// Is shown the records of a reel as they pass. Zeroed but for the layout, it is ready.
typedef struct {
    RowLayout layout;
    Stretch stretch;
    bool full;
} WiringWatch;

static inline void wiring_watch(WiringWatch *watch, const TapeRecord *record) {
    watch->full = watch->full || !stretch_add(&watch->stretch, record);
}

// Frees the watch. Returns whether the reel is miswired, which it reports as a finding.
bool wiring_watch_end(WiringWatch *watch, Diag *diag, Place place);

#endif
