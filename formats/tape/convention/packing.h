// How characters and 36-bit words lie in the rows of a record. word.h has the 48-bit word.
#ifndef FORMATS_TAPE_CONVENTION_PACKING_H
#define FORMATS_TAPE_CONVENTION_PACKING_H

#include "formats/card/ge_card.h"
#include "formats/tape/record.h"

typedef enum {
    PACKING_BYTES,     // a character a row; as a word, four of nine bits without their top bits
    PACKING_FRAMES,    // six bits a row, as on seven tracks
    PACKING_STREAM,    // a plain stream of bits: four characters in three rows, two words in nine
    PACKING_CORE_DUMP, // a word in five rows, its last four bits in the low half of the fifth
    PACKING_WIDE,      // 48-bit words, in the rows that a RowLayout gives them
} Packing;

// As --packing takes them; NULL for PACKING_WIDE and beyond.
const char *packing_name(size_t packing);

typedef enum { PARITY_NOT_KEPT, PARITY_ODD, PARITY_EVEN } RecordParity;

// That of most frames, if the rows are seven-track frames.
RecordParity record_parity(const TapeRecord *record);

// All that it takes to write a record like another.
typedef struct {
    RowForm form;
    Packing packing;
    RecordParity parity; // for PACKING_FRAMES
} RowStyle;

RowStyle record_row_style(const TapeRecord *record, Packing packing);

typedef LIST(uint8_t) ByteList;
typedef LIST(GeWord) GeWordList;

typedef struct {
    const uint8_t *at;
    size_t count;
} Characters;

// Eight bits each for PACKING_BYTES, and else six.
size_t record_character_count(const TapeRecord *record, Packing packing);
uint8_t record_character(const TapeRecord *record, Packing packing, size_t index);

// All of them, which lie in the record or in `room`.
Characters record_characters(const TapeRecord *record, Packing packing, ByteList *room);
void record_from_characters(RecordBuffer *buffer, RowStyle style, Characters characters);

size_t record_ge_word_count(const TapeRecord *record, Packing packing); // whole words only
size_t rows_of_ge_words(size_t count, Packing packing);
GeWord record_ge_word(const TapeRecord *record, Packing packing, size_t index);

// Replaces what the list held.
void record_ge_words(const TapeRecord *record, Packing packing, GeWordList *words);
void record_from_ge_words(RecordBuffer *buffer, RowStyle style, const GeWord *words, size_t count);

// Nine-bit characters are numbered from the left.
static inline unsigned ge_nine_bits(const GeWord *words, size_t index) {
    return words[index / 4] >> (27 - 9 * (index % 4)) & 0777;
}

#endif
