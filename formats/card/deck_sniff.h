// Telling a deck's format, once for the whole file.
#ifndef FORMATS_CARD_DECK_SNIFF_H
#define FORMATS_CARD_DECK_SNIFF_H

#include "formats/card/deck.h"

// Returns NULL after reporting that no format fits, or that two do and give different cards.
const DeckFormat *deck_format_of_input(Input *input);

// The bid of a format whose cards are `size` bytes each, once their content has been found to fit.
Bid deck_bid_by_size(Sample sample, size_t size);

#endif
