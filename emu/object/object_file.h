// Object files: the text format that orthotools-object(5) describes.
#ifndef EMU_OBJECT_OBJECT_FILE_H
#define EMU_OBJECT_OBJECT_FILE_H

#include "emu/object/object.h"
#include "formats/stream/input.h"
#include "formats/stream/output.h"

enum { OBJECT_FORMAT_VERSION = 1 };

bool object_sniff(Sample sample);

// Returns false after reporting. The object is to be freed either way.
bool object_read(Input *input, Object *object);

void object_write(const Object *object, Output *output);

#endif
