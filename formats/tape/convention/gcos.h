// The labels of a GCOS tape, and the text of its records. With * for a tape mark, a file is
// `header * data * trailer *`, and a closing header and a mark follow the last.
#ifndef FORMATS_TAPE_CONVENTION_GCOS_H
#define FORMATS_TAPE_CONVENTION_GCOS_H

#include "formats/tape/convention/gcos_records.h"
#include "formats/tape/convention/volume.h"

enum { GCOS_LABEL_WORDS = 14 };

// A header's first two words spell "GE  600 BTL ". A trailer's second is the count of data blocks.
#define GCOS_HEADER_FIRST ((GeWord)0272520200600)
#define GCOS_HEADER_SECOND ((GeWord)0002022634320)
#define GCOS_END_OF_FILE_WORD ((GeWord)0202546262020)
#define GCOS_END_OF_REEL_WORD ((GeWord)0202546512020)

// Delivers the card, the line or the lines of print that a record holds.
void gcos_deliver(Volume *volume, const GcosRecord *record);

#endif
