// Copying images into one, from any containers into any other.
#ifndef FORMATS_TAPE_CONTAINER_TAPE_COPY_H
#define FORMATS_TAPE_CONTAINER_TAPE_COPY_H

#include "formats/tape/container/tape.h"

// What becomes of bit 6, where seven-track images may or may not keep a frame's parity.
typedef enum { FRAMES_KEEP, FRAMES_ODD, FRAMES_EVEN, FRAMES_STRIP } FrameParity;

typedef struct {
    FrameParity parity;
    bool stop_at_double_mark;
    bool last; // no image follows, so an end of medium is the end of the copy too
} CopyOptions;

// The reader should return extras. A flagged record is a finding even where its flag is kept,
// unless losses are allowed.
void tape_copy(TapeReader *reader, TapeWriter *writer, CopyOptions options);

#endif
