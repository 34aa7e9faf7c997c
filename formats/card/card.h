// A punched card: 80 columns of 12 holes.
#ifndef FORMATS_CARD_CARD_H
#define FORMATS_CARD_CARD_H

#include "formats/code/punch_code.h"

enum { CARD_COLUMNS = 80 };

// A zeroed Card is a blank one. Start every new card from `Card card = {0}`.
typedef struct {
    Holes holes[CARD_COLUMNS];
} Card;

// Honeywell machines hold a column upside down: rows 9, 8 ... 0, 11, 12 from the high bit.
// The reversal is its own inverse.
Holes holes_reversed(Holes holes);

#endif
