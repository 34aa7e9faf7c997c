// The .Z files of Unix compress, through libarchive. They have neither a checksum nor a mark of
// their end, so a cut or a changed bit seldom shows.
#ifndef FORMATS_STREAM_LZW_H
#define FORMATS_STREAM_LZW_H

#include "formats/stream/input.h"

bool is_lzw(Input *stored);

// Owns `stored`. Damage is a finding.
InputSource lzw_source(Input *stored);

#endif
