// Tells a writer whether the labelled tape that it writes shows a loss by itself: by a gap in its
// record counts, or by stopping before its end. It looks only at banner words, and so costs little.
#ifndef FORMATS_TAPE_REEL_WATCH_H
#define FORMATS_TAPE_REEL_WATCH_H

#include "formats/tape/word.h"

// Zeroed, it is at the start of a tape.
typedef struct {
    bool begun;
    bool unfinished; // a tape label has come, and no end of information
    bool has_gap;
    unsigned count;
} ReelWatch;

void reel_watch(ReelWatch *watch, const TapeRecord *record, RowLayout layout);

static inline bool reel_shows_loss(const ReelWatch *watch) {
    return watch->unfinished || watch->has_gap;
}

#endif
