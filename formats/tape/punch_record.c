#include "formats/tape/punch_record.h"

enum { COLUMNS_PER_WORD = 4 };

unsigned card_to_characters(const Card *card, Word words[ALPHANUMERIC_CARD_WORDS]) {
    const PunchCode *code = punch_code_default();
    unsigned first_lost = 0;
    Word word = 0;
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        int character = character_of_holes(code, card->holes[column]);
        if (character == NO_CHARACTER) {
            character = character_of_holes(code, 0);
            first_lost = first_lost ? first_lost : column + 1;
        }
        word = (word << 6 | (Word)character) & WORD_MASK;
        words[column / CHARACTERS_PER_WORD] = word;
    }
    return first_lost;
}

void card_from_characters(const Word words[ALPHANUMERIC_CARD_WORDS], Card *card) {
    const PunchCode *code = punch_code_default();
    *card = (Card){0};
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        Word word = words[column / CHARACTERS_PER_WORD];
        card->holes[column] = code->holes[word_character(word, column % CHARACTERS_PER_WORD)];
    }
}

void card_to_transcription(const Card *card, Word words[TRANSCRIBED_CARD_WORDS]) {
    Word word = 0;
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        word = (word << 12 | holes_reversed(card->holes[column])) & WORD_MASK;
        words[column / COLUMNS_PER_WORD] = word;
    }
}

void card_from_transcription(const Word words[TRANSCRIBED_CARD_WORDS], Card *card) {
    *card = (Card){0};
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        unsigned shift = 12 * (COLUMNS_PER_WORD - 1 - column % COLUMNS_PER_WORD);
        card->holes[column] =
            holes_reversed((Holes)(words[column / COLUMNS_PER_WORD] >> shift & 07777));
    }
}

void card_to_halves(const Card *card, Word words[TRANSCRIBED_CARD_WORDS]) {
    Word lower = 0;
    Word upper = 0;
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        Holes reversed = holes_reversed(card->holes[column]);
        lower = (lower << 6 | reversed >> 6) & WORD_MASK;
        upper = (upper << 6 | (reversed & 077U)) & WORD_MASK;
        words[column / CHARACTERS_PER_WORD] = lower;
        words[ALPHANUMERIC_CARD_WORDS + column / CHARACTERS_PER_WORD] = upper;
    }
}

void card_from_halves(const Word words[TRANSCRIBED_CARD_WORDS], Card *card) {
    *card = (Card){0};
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        const Word *word = words + column / CHARACTERS_PER_WORD;
        unsigned lower = word_character(word[0], column % CHARACTERS_PER_WORD);
        unsigned upper =
            word_character(word[ALPHANUMERIC_CARD_WORDS], column % CHARACTERS_PER_WORD);
        card->holes[column] = holes_reversed((Holes)(lower << 6 | upper));
    }
}
