// Makes one record of the seven-track frames of several damaged copies. Parity is their only check.
#ifndef FORMATS_TAPE_MEND_READS_FRAMES_H
#define FORMATS_TAPE_MEND_READS_FRAMES_H

#include "formats/tape/mend/reads/copy.h"

// As combine_copies. The record that it makes has the form of the first copy.
Mend combine_frames(const CopyGroup *group, RecordBuffer *buffer);

#endif
