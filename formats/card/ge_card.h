// Cards of the GE-600 line: 36-bit words in column binary, three columns to a word, and Hollerith
// cards as six-bit characters (GE-625/635 Programming Reference Manual, "Binary Decks").
#ifndef FORMATS_CARD_GE_CARD_H
#define FORMATS_CARD_GE_CARD_H

#include <stdbool.h>
#include <stddef.h>

#include "formats/card/card.h"

typedef uint64_t GeWord; // in the low 36 bits

#define GE_WORD_MASK ((GeWord)0777777777777)

enum {
    GE_WORD_CHARACTERS = 6,
    GE_BLANK = 020,
    GE_CARD_WORDS = 24,   // columns 1-72
    GE_CHECKSUM_WORD = 1, // after the control word, and before the text
    GE_LABEL_COLUMN = 72, // from 0
};

// Bits 0-2 of a card's first word.
typedef enum {
    GE_CARD_TRANSFER = 0,
    GE_CARD_ABSOLUTE = 1,
    GE_CARD_RELOCATABLE = 2,
    GE_CARD_PREFACE = 4,
    GE_CARD_COMDK = 5,
} GeCardType;

const PunchCode *ge_code(void);

// A word's characters are numbered from the left.
static inline unsigned ge_character(const GeWord *words, size_t index) {
    return words[index / GE_WORD_CHARACTERS] >> (30 - 6 * (index % GE_WORD_CHARACTERS)) & 077;
}

static inline void ge_set_character(GeWord *words, size_t index, unsigned character) {
    unsigned shift = (unsigned)(30 - 6 * (index % GE_WORD_CHARACTERS));
    GeWord *word = &words[index / GE_WORD_CHARACTERS];
    *word = (*word & ~((GeWord)077 << shift)) | (GeWord)character << shift;
}

// Rows 7 and 9 of column 1 mark a binary card; no character has both.
static inline bool ge_card_is_binary(const Card *card) {
    return (card->holes[0] & 7) == 5;
}

static inline GeCardType ge_card_type(const Card *card) {
    return (GeCardType)(card->holes[0] >> 9);
}

// A control word with its type and the 7-9 punches, and every other field zero.
static inline GeWord ge_control_word(GeCardType type) {
    return (GeWord)type << 33 | (GeWord)5 << 24;
}

// `count` may be 27, the last word having only two columns.
void ge_card_words(const Card *card, GeWord *words, size_t count);
void ge_card_punch(Card *card, const GeWord *words, size_t count);

// Of every word but the checksum's own.
GeWord ge_checksum(const GeWord words[GE_CARD_WORDS]);

// A card of these words under their checksum.
Card ge_card_sealed(GeWord words[GE_CARD_WORDS]);

// Punches ASCII text from a column (from 0) on. A character outside the code leaves a blank.
void ge_card_type_text(Card *card, size_t column, const char *text);

bool ge_card_begins(const Card *card, const char *text); // of at most 80 characters

#endif
