#include "emu/ge635/system/source_card.h"

#include "formats/base/bytes.h"
#include "formats/card/ge_card.h"

enum { LAST_OPERATION_COLUMN = 14 };

bool gmap_is_remark(const SourceCard *card) {
    return card->columns[0] == '*' || source_is_blank(card, 1, GMAP_VARIABLE_COLUMN);
}

GmapName gmap_label_of(const SourceCard *card) {
    GmapName label;
    source_field(card, 1, GMAP_SYMBOL_LENGTH, label.text);
    return label;
}

// The operation lies in columns *begin up to, but not including, the one returned.
static unsigned find_operation(const SourceCard *card, unsigned *begin) {
    unsigned column = GMAP_OPERATION_COLUMN;
    while (column <= LAST_OPERATION_COLUMN && card->columns[column - 1] == ' ') {
        column++;
    }
    *begin = column;
    while (*begin <= LAST_OPERATION_COLUMN && column <= GMAP_LAST_COLUMN &&
           card->columns[column - 1] != ' ') {
        column++;
    }
    return column;
}

GmapName gmap_operation_of(const SourceCard *card) {
    GmapName name = {{0}};
    unsigned begin = 0;
    unsigned end = find_operation(card, &begin);
    memcpy(name.text, card->columns + begin - 1, gmap_is_remark(card) ? 0 : end - begin);
    return name;
}

// Where fields are parted by tabs, both begin a column late.
unsigned gmap_variable_column(const SourceCard *card) {
    unsigned begin = 0;
    unsigned column = find_operation(card, &begin) + 1;
    unsigned latest = GMAP_VARIABLE_COLUMN + (begin == GMAP_OPERATION_COLUMN + 1);
    while (column < latest && card->columns[column - 1] == ' ') {
        column++;
    }
    return column;
}

GmapName gmap_text_from(const SourceCard *card, unsigned column) {
    GmapName field = {{0}};
    size_t length = 0;
    for (size_t i = 0; column + i <= GMAP_LAST_COLUMN; i++) {
        char c = card->columns[column + i - 1];
        if (c == SOURCE_NOT_ASCII) {
            int character = source_character(card, column + i, ge_code());
            c = (char)(character == NO_CHARACTER ? SOURCE_NOT_ASCII
                                                 : ge_code()->code_points[character]);
        }
        field.text[i] = c;
        length = c == ' ' ? length : i + 1;
    }
    field.text[length] = '\0';
    return field;
}

size_t gmap_field_length(const char *text) {
    const char *at = text;
    while (*at && *at != ' ') {
        const char *after = at + 1;
        uint64_t count = 0;
        if (*at == '=' && scan_number(&after, 10, &count) && *after && strchr("HAU", *after)) {
            at = after + 1 + strnlen(after + 1, count);
        } else if (*at == '\'' && (at == text || at[-1] == ',') && strchr(at + 1, '\'')) {
            at = strchr(at + 1, '\'') + 1;
        } else {
            at++;
        }
    }
    return (size_t)(at - text);
}

size_t gmap_arguments_length(const char *text, char *open) {
    size_t length = 0;
    *open = '\0';
    for (unsigned depth = 0; text[length] && (depth > 0 || text[length] != ' '); length++) {
        char c = text[length];
        if (depth == 0 ? c == '(' || c == '[' : c == *open) {
            *open = c;
            depth++;
        } else if (depth > 0 && c == (*open == '(' ? ')' : ']') && --depth == 0) {
            *open = '\0';
        }
    }
    return length;
}
