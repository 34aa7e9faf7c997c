// Sequence columns: the field that lets a dropped deck be put back in order. It holds a number,
// with perhaps a name before it, as in PAYR0010. Blanks count as zeros, and a card whose field is
// wholly blank is unnumbered.
#ifndef FORMATS_CARD_SEQUENCE_H
#define FORMATS_CARD_SEQUENCE_H

#include "formats/card/card.h"

enum {
    SEQUENCE_MAX_COLUMNS = 16,
    SEQUENCE_STEP_SAMPLE = 100, // the cards from which the step is worked out
};

// Keys compare with memcmp in the H-400's collating order: digits, then letters.
typedef struct {
    uint8_t ranks[SEQUENCE_MAX_COLUMNS];
} SequenceKey;

// False, leaving the key alone, if the card is unnumbered.
bool sequence_key(const Card *card, ColumnRange field, SequenceKey *key);

// Punches `name`, which may be empty, and then the number with leading zeros. Returns false,
// leaving the card alone, if they do not fit.
bool sequence_punch(Card *card, ColumnRange field, const Holes *name, size_t name_length,
                    uint64_t number);

// The columns of the field up to the last that holds neither a digit nor a blank.
size_t sequence_name_length(const Card *card, ColumnRange field);

// Reports, as findings, cards that are doubled, missing or out of order.
typedef struct SequenceChecker SequenceChecker;

// A `step` of 0 is worked out from the first cards.
SequenceChecker *sequence_checker_new(ColumnRange field, uint64_t step, const PunchCode *code,
                                      Diag *diag);

// The place's file name must last until the checker is closed.
void sequence_check(SequenceChecker *checker, const Card *card, Place place);
void sequence_checker_close(SequenceChecker *checker); // takes NULL

#endif
