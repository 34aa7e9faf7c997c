// Holds the pictures of a card's two sides against each other. A hole goes through; ink does not.
#ifndef FORMATS_CARD_SCAN_SIDES_H
#define FORMATS_CARD_SCAN_SIDES_H

#include "formats/card/scan/sheet.h"

typedef struct {
    ScannedCard card;            // it borrows the portrait of the side with more print
    const ScannedCard *other;    // the other side, or NULL
    bool flip_across, flip_down; // to lay that one on the card
    Holes settled[CARD_COLUMNS]; // doubtful on one side, and clear on the other
} JoinedCard;

// Joins a card to the likest on the other sheet that is not yet `taken`, and marks that one.
JoinedCard join_sides(const ScannedCard *card, const Sheet *others, bool *taken);

#endif
