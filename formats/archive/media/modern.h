// What libmagic knows: pictures, documents, programs and the like.
#ifndef FORMATS_ARCHIVE_MEDIA_MODERN_H
#define FORMATS_ARCHIVE_MEDIA_MODERN_H

#include "formats/archive/media/medium.h"

// Its kind is NULL for text, and for anything else that libmagic cannot name.
Medium identify_modern(Sample sample);

#endif
