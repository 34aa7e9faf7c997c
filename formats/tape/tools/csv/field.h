// A field of an item: where its bits lie, and how they are spelled.
#ifndef FORMATS_TAPE_TOOLS_CSV_FIELD_H
#define FORMATS_TAPE_TOOLS_CSV_FIELD_H

#include "formats/tape/convention/deblock.h"
#include "formats/tape/word.h"

enum { FIELD_WORD_BITS = 48, FIELD_MAX_BINARY_BITS = 64 };

typedef enum {
    FIELD_ALPHANUMERIC,
    FIELD_NUMERALS,
    FIELD_UNSIGNED,
    FIELD_SIGNED,
    FIELD_OCTAL,
    FIELD_BINARY,
    FIELD_ZONED, // these two only by column
    FIELD_PACKED,
    FIELD_TYPES,
} FieldType;

typedef struct {
    const char *name;
    FieldType type;
    size_t first_bit; // from the left of the item, from 0
    size_t length;    // in characters, digits or bits
    size_t decimals;
    size_t column; // from 1, in place of `first_bit`; `length` then counts characters
} Field;

const char *field_type_name(FieldType type);
unsigned field_unit_bits(FieldType type);

// Up to and including the last word that holds any of it.
size_t field_words_needed(const Field *field);

// A zeroed FieldText is ready for use. The caller frees `text`.
typedef struct {
    char *text;
    size_t length, capacity;
} FieldText;

// Words, or else the characters of a logical record, which count as blanks past its end.
typedef struct {
    const Word *words;
    const PunchCode *code;
    const LogicalRecord *record;
} Item;

// False if a numeric field holds something else; its text is then `#` and what it does hold.
bool field_spell(const Field *field, Item item, FieldText *spelled);

#endif
