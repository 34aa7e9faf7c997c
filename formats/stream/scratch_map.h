// Scratch files that are mapped into memory, for paged.h.
#ifndef FORMATS_STREAM_SCRATCH_MAP_H
#define FORMATS_STREAM_SCRATCH_MAP_H

#include <stddef.h>

// Zeroed. NULL, with nothing reported, if the scratch folder will not hold it.
void *scratch_map(size_t size);
void scratch_unmap(void *start);

// If many pages have come into the process, hands them all back. They keep their contents and
// return when touched. It is cheap enough to call for every item of a walk.
void scratch_maps_trim(void);

#endif
