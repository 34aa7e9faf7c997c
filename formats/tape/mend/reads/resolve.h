// Decides what to write for a record, given the copies that the reads have of it.
#ifndef FORMATS_TAPE_MEND_READS_RESOLVE_H
#define FORMATS_TAPE_MEND_READS_RESOLVE_H

#include "formats/tape/mend/reads/copy.h"

typedef struct {
    Mend mend;
    const TapeRecord *record; // lasts as long as the group and the buffer
    const Copy *taken;        // the copy that it comes from; NULL if it comes from several
} Resolution;

// Takes a sound copy, or else combines the rows of the copies, or else mends one of them.
Resolution resolve_copies(const CopyGroup *group, const MendOptions *options, RecordBuffer *buffer);

#endif
