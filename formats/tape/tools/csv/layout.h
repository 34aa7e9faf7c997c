// The `layout` descriptor, which says where the fields of a file lie: schemas/layout.xsd.
#ifndef FORMATS_TAPE_TOOLS_CSV_LAYOUT_H
#define FORMATS_TAPE_TOOLS_CSV_LAYOUT_H

#include "formats/base/arena.h"
#include "formats/stream/input.h"
#include "formats/tape/tools/csv/field.h"

// Fields and tests together, and the characters, digits and bits of all the fields.
enum { LAYOUT_MAX_ELEMENTS = 4096, LAYOUT_MAX_UNITS = 1 << 20 };

typedef struct {
    size_t field;
    const char *equals;
    bool keeps; // `only`, rather than `omit`
} ItemTest;

typedef struct {
    const PunchCode *code;
    bool by_column;            // its fields lie in logical records, not in words
    const TapeCode *tape_code; // NULL unless it names one
    size_t header_words;
    size_t item_words;   // 0 if a record is one item
    size_t words_needed; // by the fields of an item
    LIST(Field) fields;
    LIST(ItemTest) tests;
    Arena arena;
} ItemLayout;

// The Input stays the caller's. Returns false after reporting; the layout must be freed either way.
bool item_layout_read(ItemLayout *layout, Input *input);
void item_layout_free(ItemLayout *layout);

#endif
