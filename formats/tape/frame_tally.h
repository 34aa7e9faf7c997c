// Evidence on whether bytes are seven-track frames with their parity in bit 6. The frames of one
// record all have the same parity, and characters of any other code soon have both. Each value
// counts once in a record, so that a run of blanks proves nothing.
#ifndef FORMATS_TAPE_FRAME_TALLY_H
#define FORMATS_TAPE_FRAME_TALLY_H

#include "formats/tape/record.h"

// Zeroed, it has seen no record.
typedef struct {
    unsigned bits;               // that are set in any row
    size_t agreeing, dissenting; // values with the commoner parity of their record, and the other
    size_t most_agreeing;        // in one record
} FrameTally;

void frame_tally_add(FrameTally *tally, const TapeRecord *record);
bool frame_tally_shows_parity(const FrameTally *tally);

#endif
