// A punched card: 80 columns of 12 holes.
#ifndef FORMATS_CARD_CARD_H
#define FORMATS_CARD_CARD_H

#include "formats/card/punch_code.h"

enum { CARD_COLUMNS = 80, CARD_STOCK_BYTES = 3, HOLES_MASK = HOLE_PATTERNS - 1 };

// A zeroed Card is a blank one. Start every new card from `Card card = {0}`.
typedef struct {
    Holes holes[CARD_COLUMNS];

    // What some formats record besides. No machine sees it.
    Holes edges[2];                    // columns 0 and 81, from H82
    uint8_t printed[CARD_COLUMNS / 8]; // a bit for each column with its character on top, from pcd
    uint8_t stock[CARD_STOCK_BYTES];   // colour, corners and form, from H80; zero if unknown
} Card;

// The number of columns up to the last with a hole.
static inline size_t card_length(const Card *card) {
    size_t length = CARD_COLUMNS;
    while (length >= 4 && (card->holes[length - 1] | card->holes[length - 2] |
                           card->holes[length - 3] | card->holes[length - 4]) == 0) {
        length -= 4;
    }
    while (length > 0 && card->holes[length - 1] == 0) {
        length--;
    }
    return length;
}

// Columns are counted from 0 here.
static inline bool card_is_printed(const Card *card, size_t column) {
    return card->printed[column / 8] >> column % 8 & 1U;
}

static inline void card_set_printed(Card *card, size_t column, bool printed) {
    unsigned bit = 1U << column % 8;
    card->printed[column / 8] = (uint8_t)((card->printed[column / 8] & ~bit) | (printed ? bit : 0));
}

static inline bool card_has_printing(const Card *card) {
    static const uint8_t NONE[sizeof card->printed];
    return memcmp(card->printed, NONE, sizeof NONE) != 0;
}

enum { CARD_TEXT_BYTES = CARD_COLUMNS * UTF8_MAX_BYTES + 1 };

// Stores the card as a UTF-8 string without trailing blanks, and returns its size in bytes; or
// returns -1 if some column is no character of the code.
int card_spell(const Card *card, const PunchCode *code, char text[CARD_TEXT_BYTES]);

enum { CARD_OCTAL_BYTES = CARD_COLUMNS * 5 + 1 };

// Stores four octal digits for each column up to the last punched, with blanks between if `spaced`.
void card_to_octal(const Card *card, bool spaced, char text[CARD_OCTAL_BYTES]);

// The reverse; white space may come between columns. Returns 0, or the faulty column from 1.
unsigned card_from_octal(const char *text, Card *card);

// Gives each character of one code the holes that it has in another. A column that cannot be
// changed keeps its holes; returns the first such, from 1, or 0.
unsigned card_repunch(Card *card, const PunchCode *from, const PunchCode *to);

typedef struct {
    size_t first; // from 0
    size_t count;
} ColumnRange;

// Reads "73-80" or "9" at *text and steps past it. False unless those are columns of a card.
bool scan_columns(const char **text, ColumnRange *range);

// Honeywell machines hold a column upside down: rows 9, 8 ... 0, 11, 12 from the high bit.
// The reversal is its own inverse.
Holes holes_reversed(Holes holes);

#endif
