// The grid of columns and rows, fitted to the holes that were found. A card's outline alone does
// not place it: punches drift, cards curl, and a jig or the picture's border may hide a margin.
#ifndef FORMATS_CARD_SCAN_GRID_H
#define FORMATS_CARD_SCAN_GRID_H

#include "formats/card/card_doubts.h"
#include "formats/card/scan/marks.h"

enum { GRID_TERMS = 6 };

typedef struct {
    double hidden[SIDES];                        // inches of each margin that the outline lacks
    double across[GRID_TERMS], down[GRID_TERMS]; // what remains, as polynomials
    size_t met, missed;                          // marks on the grid, and off it
} Grid;

Grid fit_grid(const Marks *marks);

// Where a point of the true card lies on the Flat.
Point grid_place(const Grid *grid, Point on_card);

// Whether the columns were counted from an edge that was seen, and the holes keep to them.
bool grid_is_sure(const Grid *grid, const Flat *flat);

#endif
