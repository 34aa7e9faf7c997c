// Makes one record of the rows of several damaged copies.
#ifndef FORMATS_TAPE_MEND_READS_COMBINE_H
#define FORMATS_TAPE_MEND_READS_COMBINE_H

#include "formats/tape/mend/reads/copy.h"

enum { COMBINE_MAX_ROWS = 1 << 16 };

// Like mend_record, but it makes its guess whatever the options say. A refusal has no reason if
// there are not two copies to combine.
Mend combine_copies(const CopyGroup *group, const MendOptions *options, RecordBuffer *buffer);

#endif
