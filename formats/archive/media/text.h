// Decks and listings, and the text that may be either or neither.
#ifndef FORMATS_ARCHIVE_MEDIA_TEXT_H
#define FORMATS_ARCHIVE_MEDIA_TEXT_H

#include "formats/archive/media/medium.h"

extern const MediumKind MEDIUM_DECK, MEDIUM_LISTING;

// For text in which no medium has shown itself for certain. As medium_examine.
Medium examine_plain_text(Input *input);

#endif
