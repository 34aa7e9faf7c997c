// What is wrong with one record, as a tape drive would find it: without mending, and without regard
// to labels or to the records around it.
#ifndef FORMATS_TAPE_DAMAGE_H
#define FORMATS_TAPE_DAMAGE_H

#include "formats/tape/word.h"

typedef enum {
    DAMAGE_NONE,
    DAMAGE_ORTHOWORDS, // wrong or missing, in whole words whose rows are all good
    DAMAGE_READ_ERROR, // an error flag, bad parity, a doubted row or a broken word
    DAMAGE_FORM,       // the rows are those of another kind of tape
} DamageKind;

typedef struct {
    DamageKind kind;
    const char *what; // completes "the record has"; NULL for a sound record or a tape mark
} Damage;

// As three-quarter-inch tape.
Damage wide_record_damage(const TapeRecord *record, RowLayout layout);

// As seven-track tape. An image in any container may keep each frame's parity in bit 6, or leave
// that bit clear. `keeps_parity` is what the reel has shown so far, and is brought up to date.
Damage seven_track_damage(const TapeRecord *record, bool *keeps_parity);

// Whether a record is from three-quarter-inch tape. Sound orthowords always use channel 8, and
// where that channel has failed, nine-bit rows have bad parity.
bool record_looks_wide(const TapeRecord *record);

// Whether a record is of the form that Honeywell's have, and is not mere padding.
bool could_be_honeywell(const TapeRecord *record);

// Whether its parity, its orthowords or its banner show it to be Honeywell's, damaged or not.
bool record_has_honeywell_traces(const TapeRecord *record, RowLayout layout);

#endif
