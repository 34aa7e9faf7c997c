// Finds the records in rows that were read without the gaps between them.
#ifndef FORMATS_TAPE_MEND_READS_PARTING_H
#define FORMATS_TAPE_MEND_READS_PARTING_H

#include "formats/tape/mend/mend.h"

typedef struct {
    size_t first, rows;
    size_t noise; // rows that follow it, and were gained in the gap
} Part;

typedef struct {
    LIST(Part) parts;  // in order, and none unless they account for every row
    const char *doubt; // why there are none, although there seem to be several records
} Parting;

// Every part is sound, except that with `damage` one may be mendable or be followed by noise. The
// caller frees the list.
Parting find_parts(const TapeRecord *record, const MendOptions *options, bool damage);

// Whether several sound records of the reel have this many rows.
bool length_is_known(const ReelProfile *profile, size_t rows);

// Whether rows that pass the checks can be believed to be one record.
bool passes_for_a_record(const TapeRecord *record, const MendOptions *options);

// An unflagged view of some rows, with the place of the whole.
TapeRecord record_slice(const TapeRecord *record, size_t first, size_t rows);

#endif
