// Raw images of storage: words and nothing else.
#ifndef EMU_OBJECT_IMAGE_H
#define EMU_OBJECT_IMAGE_H

#include "emu/object/object.h"
#include "formats/stream/input.h"

// Of a segment that is loaded over the program, before it starts.
#define PROPERTY_IMAGE "image"

typedef struct {
    unsigned bits;
    const char *digits; // in which an image in text has its words
    unsigned width;     // so many to a word
} WordForm;

// Adds a segment whose first word goes to `address`. The image is text, with words as --dump prints
// them, or else the words' bits end to end, high bit first. False after reporting.
bool image_read(Object *object, Input *input, uint32_t address, WordForm form);

#endif
