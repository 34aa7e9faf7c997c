// A tape may hold a thousand programs. An Object that has a shelf keeps only their names and
// properties in memory, and lends out the words a segment at a time. Only code that borrows
// segments may be given such an object.
#ifndef EMU_ASM_SHELF_H
#define EMU_ASM_SHELF_H

#include "emu/asm/object.h"

// Failures of the scratch file are reported to `diag`, as trouble.
void object_add_shelf(Object *object, Diag *diag);

// Moves a finished segment's words to the object's shelf, if it has one.
void object_shelve(Object *object, Segment *segment);

// Brings them back, to be changed.
void object_unshelve(const Object *object, Segment *segment);

// The segment with its words, wherever they are kept; after a failure it has none.
Segment segment_borrow(const Object *object, const Segment *segment);
void segment_return(Segment *loan);

static inline size_t segment_word_count(const Segment *segment) {
    return segment->shelved.count > 0 ? segment->shelved.count : segment->words.count;
}

#endif
