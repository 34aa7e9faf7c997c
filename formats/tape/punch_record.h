// Cards on Honeywell tape. A punch record is a control word and then the card: 10 words of
// characters, or in transcription 20 words of holes. An off-line card reader puts a status word
// after the card instead. H-1800 Programmers' Reference Manual, Section II and Figure II-1.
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

// Transcription as the H-800's readers and punches do it: rows 9-4 of every column in the first ten
// words, and rows 3-12 in the last ten.
void card_to_halves(const Card *card, Word words[TRANSCRIBED_CARD_WORDS]);
void card_from_halves(const Word words[TRANSCRIBED_CARD_WORDS], Card *card);

// Bits 16 and 17 of a punch record's control word.
#define PUNCH_TRANSCRIPTION (UINT64_C(3) << 31)

// Bits 15 and 16 of a reader's status word, whose other bits are zero.
#define READER_STATUS_GOOD (UINT64_C(3) << 32)
#define READER_STATUS_ILLEGAL_PUNCH (UINT64_C(1) << 32)
#define READER_STATUS_MISREAD (UINT64_C(2) << 32)

#endif
