// Which edge of a card is its top, and which end has column 1.
#ifndef FORMATS_CARD_SCAN_ORIENTATION_H
#define FORMATS_CARD_SCAN_ORIENTATION_H

#include "formats/card/scan/positions.h"

typedef enum { SHOWS_UNSAID, SHOWS_FACE, SHOWS_BACK } ShownSide;
typedef enum { CUT_UNSAID, CUT_LEFT, CUT_RIGHT } CutEnd;

// What the user knows of the cards.
typedef struct {
    ShownSide side;
    CutEnd cut; // as seen from the face
    const PunchCode *code;
} CardHints;

// What a Flat shows besides holes.
typedef struct {
    bool cut[SIDES]; // for each corner
    double printed;  // the share of the card that has print on it
    double digits;   // how much more of the last two rows is printed than of the first two, to 1
} Looks;

typedef struct {
    bool flip_across, flip_down; // to get from the Flat to the face, upright
    unsigned doubts;             // DOUBT_TOP and DOUBT_SIDE
} Orientation;

// `bright` is the same card in VIEW_BRIGHTNESS, in which print shows.
Looks card_looks(const Flat *flat, const Flat *bright, const Grid *grid, const Punching *punching);

Orientation orient_card(const Looks *looks, const Punching *punching, const CardHints *hints);

static inline bool looks_cut(const Looks *looks) {
    return looks->cut[0] || looks->cut[1] || looks->cut[2] || looks->cut[3];
}

#endif
