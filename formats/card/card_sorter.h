// Sorts cards by their sequence columns in bounded memory. The sort is stable, and an unnumbered
// card stays behind the card that came before it.
#ifndef FORMATS_CARD_CARD_SORTER_H
#define FORMATS_CARD_CARD_SORTER_H

#include "formats/card/sequence.h"

enum { SORT_RUN_CARDS = 65536 }; // about 16 MB

typedef struct CardSorter CardSorter;

// Holds `run_cards` cards in memory; more go to a scratch file, in sorted runs.
CardSorter *card_sorter_new(ColumnRange field, size_t run_cards, Diag *diag);
void card_sorter_free(CardSorter *sorter); // takes NULL

// The place's file name must outlast the sorter. Returns false after reporting.
bool card_sorter_add(CardSorter *sorter, const Card *card, Place place);

// Once all are added, gives each in order with the place that it came from.
ReadResult card_sorter_next(CardSorter *sorter, Card *card, Place *place);

#endif
