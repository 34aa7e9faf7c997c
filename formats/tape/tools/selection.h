// Finding records as THOR did: by file, by number, or by what they hold. EASY II manual, "THOR".
#ifndef FORMATS_TAPE_TOOLS_SELECTION_H
#define FORMATS_TAPE_TOOLS_SELECTION_H

#include "formats/tape/convention/volume.h"
#include "formats/tape/mend/survey.h"
#include "formats/tape/tools/pattern.h"

typedef struct {
    uint64_t first, last;
} RecordRange;

// A record must meet every kind of condition that is given, and any one condition of each kind.
// Zeroed, it takes all.
typedef struct {
    StringList files; // names or numbers
    LIST(RecordRange) ranges;
    StringList keys;
    const char *start_key, *stop_key; // of the first and the last record
    bool invert;
    bool insist;             // take any tape for Honeywell's
    const TapeCode *code;    // NULL for the one that the tape shows
    const char *code_option; // by which that was given
    bool ge_words;           // take the rows for 36-bit words
    bool has_packing;
    Packing packing;

    // What has been met so far, in all tapes: a bit for each of the first 64 files.
    uint64_t files_found;
    bool chose_any;
} Selection;

// Whether it asks for single records, not only for files.
bool selection_is_by_record(const Selection *selection);

// Whether a key is text, and so needs a code.
bool selection_has_text(const Selection *selection);

// Adds ranges such as "3,7-9,20-". False if they are malformed.
bool selection_add_ranges(Selection *selection, const char *text);

// After the last tape: a file that was not found is trouble, and choosing nothing a finding.
void selection_report(const Selection *selection, Diag *diag);

void selection_free(Selection *selection);

typedef struct {
    TapeRecord record;
    TrackedRecord tracked; // a tape mark has the file that it follows
    const char *fault;     // as record_fault; NULL if it is sound
    bool chosen;
    bool file_chosen; // its file is one from which records are taken
} SelectedRecord;

typedef struct {
    TapeSurvey survey; // says whether the tape is Honeywell's
    Volume volume;
    const TapeCode *code; // of the latest record
    bool code_is_shown;   // by the tape or the user, and is not just the usual one
    bool ge_words;
    Packing packing;

    // Private.
    Selection *selection;
    LIST(Pattern) keys;
    Pattern start, stop;
    enum { BEFORE_START, BETWEEN_KEYS, AFTER_STOP } stage;
    uint64_t last_file;
    bool file_named;
    RecordBuffer mended;
    ByteList characters;
    GeWordList words;
} TapeSelector;

// The keys have been parsed once before, and are well formed. Returns false after reporting an
// option that does not suit the tape; selector_end is needed either way.
bool selector_begin(TapeSelector *selector, TapeReader *tape, Selection *selection);
void selector_end(TapeSelector *selector);

// Returns every record, chosen or not, and reports nothing about any.
ReadResult selector_read(TapeSelector *selector, SelectedRecord *selected);

// A record with a character in each row: itself, unless they are packed. It lasts until the next
// call.
TapeRecord selector_unpacked(TapeSelector *selector, const TapeRecord *record);

#endif
