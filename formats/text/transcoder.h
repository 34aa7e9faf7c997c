// Text in any encoding that iconv knows, as UTF-8.
#ifndef FORMATS_TEXT_TRANSCODER_H
#define FORMATS_TEXT_TRANSCODER_H

#include "formats/stream/input.h"

enum { CTRL_Z = 0x1A };

// `stored` stays the caller's. Bytes that are not of the encoding end the new Input as failed, once
// all before them has been read. Returns NULL after reporting.
Input *input_transcoded(Input *stored, const char *encoding);

#endif
