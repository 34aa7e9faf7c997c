// What a file is: a tape, a deck or a listing, in which format, and how much it holds.
#ifndef FORMATS_ARCHIVE_MEDIUM_H
#define FORMATS_ARCHIVE_MEDIUM_H

#include "formats/tape/container/tape.h"
#include "formats/tape/label.h"

enum { MEDIUM_MAX_NAMES = 1000 }; // of files that are listed for one tape

typedef struct {
    const char *kind;   // "tape", "deck", "listing", "text", "markup", "empty" or "unknown"
    const char *format; // of a tape, a deck or a listing; else NULL
    bool guessed;
    const char *unit; // "records", "cards" or "lines"; NULL if nothing is counted
    uint64_t count;

    // Of a tape.
    uint64_t marks, flagged, files;
    bool labelled;
    WordText reel;
    LIST(WordText) names;
    bool verified; // its content was checked
    bool framed;   // that was tried, but only its framing could be
} Medium;

// Reads and closes the input. Broken framing is a finding; with `verify`, so is whatever tapecheck
// would find.
Medium medium_examine(Input *input, bool verify);

void medium_free(Medium *medium);

#endif
