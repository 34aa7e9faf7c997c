// Leaves a trace of a repair in the image itself.
#ifndef FORMATS_TAPE_MEND_MARK_H
#define FORMATS_TAPE_MEND_MARK_H

#include "formats/tape/record.h"

// Makes the buffer `repaired` in nine-bit rows, with ROW_MARKED in each row that differs from
// `original`. Where rows were removed, the row after them is marked.
void mark_changes(const TapeRecord *original, const TapeRecord *repaired, RecordBuffer *marked);

#endif
