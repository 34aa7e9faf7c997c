// A card straightened, with a margin of what lies around it. Places on it are in inches from the
// upper left corner of its outline.
#ifndef FORMATS_CARD_SCAN_FLAT_H
#define FORMATS_CARD_SCAN_FLAT_H

#include <stdint.h>

#include "formats/card/scan/outline.h"

enum {
    FLAT_DPI = 120,
    FLAT_MARGIN = 15,
    FLAT_WIDTH = 885 + 2 * FLAT_MARGIN,
    FLAT_HEIGHT = 390 + 2 * FLAT_MARGIN,
    SHADE_COLUMNS = 29,
    SHADE_ROWS = 13, // one in each gap between rows of holes, and one at either edge
    CELL_ROWS = 4,
    CELLS = 3 * CELL_ROWS,
};

// A grey that varies slowly over the card.
typedef struct {
    double greys[SHADE_ROWS][SHADE_COLUMNS];
} Shade;

typedef struct {
    const Picture *picture;
    Quad quad;
    Projection map;
    bool edge_seen[SIDES]; // if not, the outline is a guess there, or the picture's border
    uint8_t greys[FLAT_HEIGHT][FLAT_WIDTH];
    Shade paper;             // with its stains
    Shade light;             // the paper without them
    double backdrops[SIDES]; // the grey beyond each edge over that of the paper; 1 if unseen
} Flat;

// The greys in and around the place of a hole.
typedef struct {
    double cells[CELLS]; // three across, from the top
    double mean;         // of the cells
    double rims[SIDES];
} Probe;

// Moves the outline's sides onto the card's edges, and straightens it. The caller frees it.
Flat *flat_from_outline(Picture *picture, const Outline *outline);

// The same card in another view.
Flat *flat_in_view(Picture *picture, const Flat *flat, View view);

double flat_grey(const Flat *flat, Point at);
bool flat_in_picture(const Flat *flat, Point at);
Probe flat_probe(const Flat *flat, Point centre);
double shade_at(const Shade *shade, Point at);

// The pixels an inch that the picture has of this card.
static inline double flat_resolution(const Flat *flat) {
    return sqrt(quad_area(&flat->quad) / (CARD_WIDTH * CARD_HEIGHT));
}

// Takes the pixel's coordinates.
static inline Point flat_place(double x, double y) {
    return (Point){(x + 0.5 - FLAT_MARGIN) / FLAT_DPI, (y + 0.5 - FLAT_MARGIN) / FLAT_DPI};
}

#endif
