// The picture of a card that a proof shows.
#ifndef FORMATS_CARD_SCAN_PORTRAIT_H
#define FORMATS_CARD_SCAN_PORTRAIT_H

#include "formats/card/scan/orientation.h"

// A JPEG of the size of a Flat, upright and as from the face, with every hole at its ideal place.
// The caller gives it to lept_free.
uint8_t *portrait_of(const Flat *flat, const Grid *grid, Orientation way, size_t *size);

#endif
