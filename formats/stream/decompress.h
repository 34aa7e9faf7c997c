// Compressed input: gzip, bzip2, xz, zstd, lzip and compress, told by content.
#ifndef FORMATS_STREAM_DECOMPRESS_H
#define FORMATS_STREAM_DECOMPRESS_H

#include "formats/stream/input.h"

enum { COMPRESSION_MAX_LAYERS = 4 };

// Returns `stored` itself if it is not compressed, else an Input that owns it; NULL after reporting
// and closing it. Damage to compressed data is a finding, and ends the input as failed.
Input *input_decompressed(Input *stored);

#endif
