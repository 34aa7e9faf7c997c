// Says of each of a card's 960 positions whether it is hole or card, or that it cannot be told.
#ifndef FORMATS_CARD_SCAN_POSITIONS_H
#define FORMATS_CARD_SCAN_POSITIONS_H

#include "formats/card/scan/grid.h"

// As the card lies on its Flat. A doubtful position has the likelier of its two readings.
typedef struct {
    Holes holes[CARD_COLUMNS];
    Holes doubts[CARD_COLUMNS];
    Holes edges[2]; // columns 0 and 81
} Punching;

Punching judge_positions(const Flat *flat, const Marks *marks, const Grid *grid);

// Left for right, top for bottom, or both.
Punching punching_flipped(const Punching *punching, bool across, bool down);

size_t count_holes(const Holes columns[CARD_COLUMNS]);

#endif
