// Sorts cards by their sequence columns in memory. The sort is stable, and an unnumbered
// card stays behind the card that came before it.
#ifndef FORMATS_CARD_CARD_SORTER_H
#define FORMATS_CARD_CARD_SORTER_H

#include "formats/card/sequence.h"

enum { SORT_MAX_CARDS = 4000000 };

typedef struct CardSorter CardSorter;

CardSorter *card_sorter_new(ColumnRange field, Diag *diag);
void card_sorter_free(CardSorter *sorter); // takes NULL

// The place's file name must outlast the sorter. False, after reporting, past the limit.
bool card_sorter_add(CardSorter *sorter, const Card *card, Place place);

// Once all are added, gives each in order with the place that it came from. False at the end.
bool card_sorter_next(CardSorter *sorter, Card *card, Place *place);

#endif
