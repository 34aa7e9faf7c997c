// What the deck formats bid for a sample.
#ifndef FORMATS_CARD_DECK_SNIFF_H
#define FORMATS_CARD_DECK_SNIFF_H

#include "formats/card/deck.h"

Bid deck_bid_of(const DeckFormat *format, Sample sample);

// The bid of a format whose cards are `size` bytes each, once their content has been found to fit.
Bid deck_bid_by_size(Sample sample, size_t size);

#endif
