// The fields of a GMAP card: a symbol in columns 1-6, E, O or 8 in column 7, the operation from
// column 8, and the variable field from no later than column 16.
#ifndef EMU_GE635_SYSTEM_SOURCE_CARD_H
#define EMU_GE635_SYSTEM_SOURCE_CARD_H

#include "emu/asm/source.h"

enum {
    GMAP_SYMBOL_LENGTH = 6,
    GMAP_ALIGNMENT_COLUMN = 7,
    GMAP_OPERATION_COLUMN = 8,
    GMAP_VARIABLE_COLUMN = 16,
    GMAP_LAST_COLUMN = 72,
};

// A field, or any other part of one card.
typedef struct {
    char text[CARD_COLUMNS + 1];
} GmapName;

bool gmap_is_remark(const SourceCard *card);
GmapName gmap_label_of(const SourceCard *card);
GmapName gmap_operation_of(const SourceCard *card); // "" for a remark
unsigned gmap_variable_column(const SourceCard *card);

// From a column through 72, without trailing blanks, and with the arrows as ^ and _.
GmapName gmap_text_from(const SourceCard *card, unsigned column);

static inline GmapName gmap_variable_of(const SourceCard *card) {
    return gmap_text_from(card, gmap_variable_column(card));
}

// A variable field ends at its first blank, unless that is in a Hollerith literal or a quotation.
size_t gmap_field_length(const char *text);

// A macro's arguments may have blanks in parentheses or brackets. *open is the one left unclosed.
size_t gmap_arguments_length(const char *text, char *open);

#endif
