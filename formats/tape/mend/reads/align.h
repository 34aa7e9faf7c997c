// Lines up several reads of one reel, and gives out the copies of each record in the reel's order.
#ifndef FORMATS_TAPE_MEND_READS_ALIGN_H
#define FORMATS_TAPE_MEND_READS_ALIGN_H

#include "formats/tape/mend/reads/copy.h"

// How far ahead it looks for the place where two reads agree again. The bytes are for all reads.
enum { ALIGN_MAX_RECORDS = 2048, ALIGN_MAX_BYTES = 12 << 20 };

typedef struct Aligner Aligner;

// Returns a read's next copy, which is then the aligner's, or NULL at its end.
typedef Copy *CopySource(void *context, unsigned read);

Aligner *aligner_new(size_t reads, CopySource *source, void *context);
void aligner_free(Aligner *aligner);

// Takes the place of copy_likeness, for tapes that need not be reads of one reel.
void aligner_judge_by(Aligner *aligner, CopyLikeness *judge);

// Every copy comes out in exactly one group, which the caller frees. False at the end.
bool aligner_next(Aligner *aligner, CopyGroup *group);

#endif
