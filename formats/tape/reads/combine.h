// Makes one record of the copies that several reads have of it.
#ifndef FORMATS_TAPE_READS_COMBINE_H
#define FORMATS_TAPE_READS_COMBINE_H

#include "formats/tape/reads/copy.h"

enum { COMBINE_MAX_ROWS = 1 << 16 };

typedef struct {
    Mend mend;
    const TapeRecord *record; // what to write; lasts as long as the group and the buffer
    const Copy *taken;        // the copy that it comes from; NULL if it comes from several
} Resolution;

// Takes a sound copy, or else combines the rows of the copies, or else mends one of them.
Resolution resolve_copies(const CopyGroup *group, const MendOptions *options, RecordBuffer *buffer);

#endif
