// A store of bytes with random access, in bounded memory: what outgrows that goes to a scratch
// file. It serves whatever must go back over a stream, such as a tape drive.
#ifndef FORMATS_STREAM_SPOOL_H
#define FORMATS_STREAM_SPOOL_H

#include "formats/stream/input.h"
#include "formats/stream/output.h"

typedef struct Spool Spool;

Spool *spool_new(Diag *diag);
void spool_free(Spool *spool); // takes NULL

uint64_t spool_size(const Spool *spool);

// Each returns false after reporting.
bool spool_append(Spool *spool, const void *bytes, size_t size);
bool spool_overwrite(Spool *spool, uint64_t offset, const void *bytes, size_t size); // in place
bool spool_read(Spool *spool, uint64_t offset, void *bytes, size_t size);

void spool_truncate(Spool *spool, uint64_t size);

// Streams that append to the spool and read it from its start. The spool must outlast them.
Output *spool_output(Spool *spool);
Input *spool_input(Spool *spool, const char *name);

#endif
