// The plainest holes of a card, found by shape alone, wherever they lie. They show where the grid
// is, and what grey a hole has in this picture.
#ifndef FORMATS_CARD_SCAN_MARKS_H
#define FORMATS_CARD_SCAN_MARKS_H

#include "formats/card/scan/flat.h"

typedef struct {
    Point at;
    double tone; // its grey over the card's light
} Mark;

typedef struct {
    LIST(Mark) list;
    double tone;    // of a typical hole; if there is none, what one would have
    bool plausible; // holes could have that tone, against this backdrop
} Marks;

// The caller frees list.items.
Marks find_marks(const Flat *flat);

// The grey that a hole would have there.
double hole_grey_at(const Marks *marks, const Flat *flat, Point at);

#endif
