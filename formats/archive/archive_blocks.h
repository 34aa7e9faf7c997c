// The data of libarchive's current entry, as an InputSource wants it. archive_read_data would do
// the same, but drops what it has decoded when the call ends in an error.
#ifndef FORMATS_ARCHIVE_ARCHIVE_BLOCKS_H
#define FORMATS_ARCHIVE_ARCHIVE_BLOCKS_H

#include <archive.h>

#include "formats/stream/input.h"

// Zero it for each entry.
typedef struct {
    const uint8_t *bytes;
    size_t left;
    int64_t offset; // of `bytes`; beyond `delivered` across a hole in a sparse file
    int64_t delivered;
    int result; // of the latest block
} ArchiveBlocks;

// Returns the number of bytes, 0 at the end, or -1 with the cause left for archive_cause. A warning
// is a failure too, since that is how libarchive tells of a wrong checksum.
ssize_t archive_blocks_read(ArchiveBlocks *blocks, struct archive *archive, uint8_t *bytes,
                            size_t size);

// The first line of libarchive's latest message. The caller frees it.
char *archive_cause(struct archive *archive);

#endif
