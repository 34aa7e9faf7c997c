// What a file is: a tape, a deck or a listing, in which format, and how much it holds.
#ifndef FORMATS_ARCHIVE_MEDIA_MEDIUM_H
#define FORMATS_ARCHIVE_MEDIA_MEDIUM_H

#include "formats/tape/container/tape.h"
#include "formats/tape/convention/label_field.h"

enum { MEDIUM_MAX_NAMES = 1000 }; // of files that are listed for one tape

// Only a tape's files have more than a number and a name.
typedef struct {
    uint64_t number;
    LabelName name;
    LabelDate created;
    char format[8];
    uint64_t blocks, faults;
} MediumFile;

typedef struct {
    const char *kind;   // as in schemas/catalog.xsd
    const char *format; // may be NULL
    bool guessed;
    const char *unit; // "records", "cards" or "lines"; NULL if nothing is counted
    uint64_t count;

    // Of a tape.
    uint64_t marks, flagged, files;
    bool labelled;
    LabelName reel;
    const TapeConvention *convention;
    LIST(MediumFile) names;
    bool verified; // its content was checked
    bool framed;   // that was tried, but only its framing could be
    char *verdict; // tapecheck's, or NULL

    // Private.
    uint64_t latest_file;
    char *owned_format;
} Medium;

// A further medium is one file here that defines a MediumKind, a row in media.c, and its `kind` in
// schemas/catalog.xsd. Its hooks may run on several threads at once.
typedef struct {
    // BID_FITS outranks plain text and what libmagic says, and so needs a structure that chance
    // cannot make. BID_GUESS is listed as a guess, if nothing else fits.
    Bid (*bid)(Sample sample);
    Medium (*examine)(Input *input, bool verify); // as medium_examine
} MediumKind;

extern const MediumKind MEDIUM_TAPE;

const MediumKind *medium_kind_at(size_t index); // NULL past the last

// Lists a file, a program or a library member that the medium holds.
void medium_add_name(Medium *medium, const char *name);

// Reads and closes the input. Broken framing is a finding; with `verify`, so is whatever tapecheck
// would find.
Medium medium_examine(Input *input, bool verify);

void medium_free(Medium *medium);

#endif
