// Selecting, patching and joining, from any number of tapes into one.
#ifndef FORMATS_TAPE_TOOLS_CUT_H
#define FORMATS_TAPE_TOOLS_CUT_H

#include "formats/tape/tools/selection.h"

typedef struct {
    uint64_t record;
    const char *spelling; // WORD=VALUE, as pattern_parse takes it
    bool applied;
} Patch;

enum { CUT_MAX_HELD = 16 };

// Zeroed but for the first group, it is ready for its first tape.
typedef struct {
    TapeWriter *writer;
    Selection *selection;
    LIST(Patch) patches;
    bool force;       // give new orthowords to a damaged record that is patched
    bool keep_labels; // make one well-formed tape: identification records, and counts in order

    // Private.
    bool within_reel; // a label has been written, and no end of information
    uint64_t count;
    RecordBuffer ending[CUT_MAX_HELD]; // waits, since another tape may be joined before it
    size_t ending_count;
    RecordBuffer patched, counted;
    RowLayout layout;

    // Private, for a tape of another convention than Honeywell's.
    const TapeConvention *convention; // or NULL
    uint64_t files;                   // the number of the last one written
    bool numbered, joining, goes_on;
} TapeCutter;

// Damage to what is copied is a finding. A patch that cannot be made is trouble.
void cut_tape(TapeCutter *cutter, TapeReader *tape);

// Writes what is held, and frees what the cutter owns.
void cut_end(TapeCutter *cutter, Diag *diag);

// Between cut.c and cut_labels.c, which gets every record of a foreign tape, chosen or not.
void cut_foreign_record(TapeCutter *cutter, const Volume *volume, const SelectedRecord *selected);
void cut_hold_ending(TapeCutter *cutter, const TapeRecord *record);
void cut_write_ending(TapeCutter *cutter);

#endif
