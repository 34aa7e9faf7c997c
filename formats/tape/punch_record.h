// Cards on Honeywell tape. A punch record is a control word and then the card: 10 words of
// characters, or in transcription 20 words of holes.
#ifndef FORMATS_TAPE_PUNCH_RECORD_H
#define FORMATS_TAPE_PUNCH_RECORD_H

#include "formats/card/card.h"
#include "formats/tape/word.h"

enum { ALPHANUMERIC_CARD_WORDS = 10, TRANSCRIBED_CARD_WORDS = 20 };

// Returns 0, or the first column (from 1) whose holes are no H-400 character. Such columns are
// stored as blanks.
unsigned card_to_characters(const Card *card, Word words[ALPHANUMERIC_CARD_WORDS]);
void card_from_characters(const Word words[ALPHANUMERIC_CARD_WORDS], Card *card);

// Four columns a word, as the H-400 holds a card in memory.
void card_to_transcription(const Card *card, Word words[TRANSCRIBED_CARD_WORDS]);
void card_from_transcription(const Word words[TRANSCRIBED_CARD_WORDS], Card *card);

#endif
