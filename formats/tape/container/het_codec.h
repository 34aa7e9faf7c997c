// The compression of HET records, through zlib and libbz2.
#ifndef FORMATS_TAPE_CONTAINER_HET_CODEC_H
#define FORMATS_TAPE_CONTAINER_HET_CODEC_H

#include "formats/tape/container/tape.h"

typedef LIST(uint8_t) ByteList;

// Compresses into `packed`, which has room for `size` bytes. Returns 0 if that gains nothing.
// Level 0 is the default.
size_t het_compress(HetMethod method, unsigned level, const uint8_t *bytes, size_t size,
                    uint8_t *packed);

// The level that a compressed stream declares; 0 for the default, or if it does not say.
uint8_t het_level(HetMethod method, const uint8_t *chunk, size_t size);

// Expands one record, a chunk at a time, so that its stored form is never held whole.
typedef struct HetExpander HetExpander;

typedef enum { EXPAND_WANTS_MORE, EXPAND_DONE, EXPAND_DAMAGED, EXPAND_TOO_LONG } Expansion;

HetExpander *het_expander_new(HetMethod method);
void het_expander_free(HetExpander *expander); // takes NULL

// Adds to `record`. Bytes after the end of the compressed stream are damage.
Expansion het_expand(HetExpander *expander, const uint8_t *chunk, size_t size, ByteList *record);

#endif
