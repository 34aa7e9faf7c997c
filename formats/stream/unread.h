// The part of an input that its user did not need.
#ifndef FORMATS_STREAM_UNREAD_H
#define FORMATS_STREAM_UNREAD_H

#include "formats/stream/input.h"

// So that an endless pipe ends.
#define UNREAD_MAX_BYTES (UINT64_C(1) << 30)

// A compressed input's checksum comes last, and covers the bytes that were used too. This reads on
// to it, so that damage is reported. Any other input, or NULL, is left alone.
void input_check_unread(Input *input);

#endif
