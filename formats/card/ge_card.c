#include "formats/card/ge_card.h"

enum { WORD_COLUMNS = 3, COLUMN_BITS = 12 };

const PunchCode *ge_code(void) {
    return punch_code_named("ge");
}

void ge_card_words(const Card *card, GeWord *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words[i] = 0;
        for (size_t column = i * WORD_COLUMNS; column < (i + 1) * WORD_COLUMNS; column++) {
            words[i] = words[i] << COLUMN_BITS | (column < CARD_COLUMNS ? card->holes[column] : 0);
        }
    }
}

void ge_card_punch(Card *card, const GeWord *words, size_t count) {
    for (size_t column = 0; column < count * WORD_COLUMNS && column < CARD_COLUMNS; column++) {
        size_t shift = (WORD_COLUMNS - 1 - column % WORD_COLUMNS) * COLUMN_BITS;
        card->holes[column] = (Holes)((words[column / WORD_COLUMNS] >> shift) % HOLE_PATTERNS);
    }
}

// The sum as add-with-carry instructions form it: each carry goes into the next addition.
GeWord ge_checksum(const GeWord words[GE_CARD_WORDS]) {
    GeWord sum = words[0];
    for (size_t i = GE_CHECKSUM_WORD + 1; i < GE_CARD_WORDS; i++) {
        sum = (sum & GE_WORD_MASK) + words[i] + (sum > GE_WORD_MASK);
    }
    return sum & GE_WORD_MASK;
}

Card ge_card_sealed(GeWord words[GE_CARD_WORDS]) {
    Card card = {0};
    words[GE_CHECKSUM_WORD] = ge_checksum(words);
    ge_card_punch(&card, words, GE_CARD_WORDS);
    return card;
}

void ge_card_type_text(Card *card, size_t column, const char *text) {
    const PunchCode *code = ge_code();
    for (; *text && column < CARD_COLUMNS; text++, column++) {
        int character = character_of_code_point(code, (unsigned char)*text);
        card->holes[column] = character == NO_CHARACTER ? 0 : code->holes[character];
    }
}

bool ge_card_begins(const Card *card, const char *text) {
    Card typed = {0};
    ge_card_type_text(&typed, 0, text);
    return memcmp(card->holes, typed.holes, strlen(text) * sizeof(Holes)) == 0;
}
