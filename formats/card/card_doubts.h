// What could not be told from a picture of a card. It travels beside the Card, which holds the
// likelier reading, and only the deck descriptor stores it.
#ifndef FORMATS_CARD_CARD_DOUBTS_H
#define FORMATS_CARD_CARD_DOUBTS_H

#include "formats/base/diag.h"
#include "formats/card/card.h"

enum { CARD_ROWS = 12 };

// Of a whole card.
enum { DOUBT_TOP = 1, DOUBT_SIDE = 2, DOUBT_GRID = 4, DOUBT_FAINT = 8, DOUBT_PAIR = 16 };

typedef struct {
    Holes positions[CARD_COLUMNS];
    unsigned whole;
} CardDoubts;

bool card_has_doubts(const CardDoubts *doubts);

// 12, 11, 0 ... 9, for the rows from the top.
static inline int row_number(int row) {
    return row < 2 ? 12 - row : row - 2;
}

// As the descriptor spells them: "side 17:12 18:3". The caller frees it.
char *card_doubts_text(const CardDoubts *doubts);
bool card_doubts_parse(const char *text, CardDoubts *doubts);

// Calls `tell` with a sentence for each doubt. The column counts from 1, and is 0 for a whole card.
typedef void DoubtTeller(void *context, unsigned column, const char *sentence);
void card_doubts_tell(const CardDoubts *doubts, const Card *card, DoubtTeller *tell, void *context);

// Each is a finding.
void card_doubts_report(const CardDoubts *doubts, const Card *card, Diag *diag, Place place);

#endif
