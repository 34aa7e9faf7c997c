// Copies the run-time routines of library/ into the translation, with their tables of characters.
#include <ctype.h>

#include "emu/h200/io/peripherals.h"
#include "emu/liberator/writer.h"
#include "formats/base/embedded.h"

static const char LIBRARY[] = "emu/liberator/library/";

enum { TAG_COLUMN = 7, OPERATION_COLUMN = 14, OPERANDS_COLUMN = 20 };

// Tables are indexed by a converted character, or by what their names say.

static unsigned same(unsigned index) {
    return index;
}

static unsigned value(unsigned index) {
    return ibm_digit_value(ibm_original(index));
}

static unsigned rank(unsigned index) {
    return ibm_rank(ibm_original(index));
}

static unsigned kind(unsigned index) {
    unsigned digit = ibm_original(index) & IBM_DIGIT;
    return (digit > IBM_ZERO) | (index & IBM_ZONE ? 2 : 0) | (digit == 0 ? 4 : 0);
}

static unsigned to_ibm(unsigned index) {
    return ibm_original(index);
}

static unsigned to_core(unsigned bcd) {
    return ibm_converted((uint8_t)bcd);
}

static unsigned type(unsigned index) {
    uint8_t wanted = ibm_original(index);
    uint8_t character = 0;
    while (h200_ibm_type(character) != wanted) {
        character++;
    }
    return character;
}

static unsigned holes(unsigned half_column) {
    Holes bits = holes_reversed(punch_code_named("1401")->holes[ibm_original(half_column / 2)]);
    return half_column % 2 ? bits & IBM_CHARACTER : bits >> 6;
}

// The sum of the digits punched in rows 9 to 4.
static unsigned lower(unsigned bits) {
    unsigned sum = 0;
    for (unsigned bit = 0; bit < 6; bit++) {
        sum += (bits >> bit & 1) * (bit + 4);
    }
    return sum;
}

// The same for rows 3 to 1, with a zone for rows 12, 11 and 0. Under a zone, row 0 counts ten.
static unsigned upper(unsigned bits) {
    unsigned zone = bits & 1 ? 060 : bits & 2 ? 040 : 0;
    unsigned zero = !(bits & 4) ? 0 : zone ? 10 : 020;
    return (zone + zero + (bits >> 3 & 1) + (bits >> 4 & 1) * 2 + (bits >> 5) * 3) & IBM_CHARACTER;
}

static unsigned column(unsigned sum) {
    for (unsigned index = 0; index < CODE_CHARACTERS; index++) {
        if (lower(holes(2 * index)) + upper(holes(2 * index + 1)) == sum) {
            return index;
        }
    }
    return 0;
}

static const struct {
    const char *tag, *remark;
    unsigned (*entry)(unsigned index);
    unsigned size;
} TABLES[] = {
    {"PLAIN", "THE SAME CHARACTER; SETUP MARKS ALL BUT DIGITS AND BLANK", same, 64},
    {"VALUES", "ITS DIGIT", value, 64},
    {"UNZONE", "ITS DIGIT; SETUP MARKS THOSE WITH A ZONE", value, 64},
    {"RANKS", "ITS PLACE IN THE 1401'S COLLATING ORDER", rank, 64},
    {"KINDS", "AS RKIND", kind, 64},
    {"TOIBM", "ITS CODE ON THE 1401", to_ibm, 64},
    {"TOCORE", "THE REVERSE", to_core, 64},
    {"TYPE", "WHAT IS PRINTED FOR IT", type, 64},
    {"HOLES", "ITS COLUMN", holes, 128},
    {"LOWER", "THE WORTH OF THE HOLES IN ROWS 9 TO 4", lower, 64},
    {"UPPER", "THAT OF THE OTHERS", upper, 64},
    {"COLUMN", "THE CHARACTER WHOSE HOLES ARE WORTH SO MUCH", column, 64},
};

static void write_tables(Writer *writer) {
    enum { PER_CARD = 16 };
    write_heading(writer, "TABLES, WITH AN ENTRY FOR EACH CHARACTER");
    write_card(writer, "MORG", "64");
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        write_remark(writer, TABLES[i].remark);
        indent_tag(writer, runtime_tag(writer, TABLES[i].tag));
        for (unsigned first = 0; first < TABLES[i].size; first += PER_CARD) {
            char octal[2 * PER_CARD + 1];
            for (size_t j = 0; j < PER_CARD; j++) {
                snprintf(octal + 2 * j, 3, "%02o", TABLES[i].entry(first + (unsigned)j) & 077);
            }
            write_card(writer, "DC", "#%dC%s", PER_CARD, octal);
        }
    }
}

// The routines' cards.

static void each_card(Writer *writer, void (*take)(Writer *, const char *card)) {
    for (const EmbeddedFile *file = EMBEDDED_FILES; file->path; file++) {
        if (strncmp(file->path, LIBRARY, strlen(LIBRARY)) != 0) {
            continue;
        }
        for (const char *text = file->text; *text; text += strcspn(text, "\n") + 1) {
            char card[CARD_COLUMNS + 1];
            snprintf(card, sizeof card, "%-*.*s", CARD_COLUMNS, (int)strcspn(text, "\n"), text);
            take(writer, card);
        }
    }
}

static void name_tag(Writer *writer, const char *name) {
    symbol_enter(&writer->runtime, name)->detail = (void *)new_tag(writer, name);
}

static void name_tag_of_card(Writer *writer, const char *card) {
    char name[OPERATION_COLUMN - TAG_COLUMN + 1];
    const char *tag = card + TAG_COLUMN + (card[TAG_COLUMN] == ' ');
    if (card[5] != '*' && *tag != ' ') {
        snprintf(name, sizeof name, "%.*s", (int)strcspn(tag, " "), tag);
        name[strnlen(name, (size_t)(card + OPERATION_COLUMN - tag))] = '\0';
        name_tag(writer, name);
    }
}

void runtime_name_tags(Writer *writer) {
    static const char *const OTHERS[] = {"CORE",  "MAP",   "BUFFER", "BUFEND", "FACTOR",
                                         "SAMEA", "SAMEB", "TRAPS",  "ROWS"};
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++) {
        name_tag(writer, OTHERS[i]);
    }
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        name_tag(writer, TABLES[i].tag);
    }
    each_card(writer, name_tag_of_card);
}

const char *runtime_tag(const Writer *writer, const char *name) {
    const Symbol *symbol = symbol_find(&writer->runtime, name);
    return symbol ? symbol->detail : name;
}

// Appends a field up to its first blank, with the tags as they are named here. Returns its end.
static const char *append_renamed(const Writer *writer, TextBuffer *line, const char *text,
                                  const char *limit) {
    while (text < limit && *text != ' ') {
        size_t length = *text == '@' ? strcspn(text + 1, "@") + 2 : !isalnum(*text);
        while (text + length < limit && isalnum(*text) && isalnum(text[length])) {
            length++;
        }
        char word[CARD_COLUMNS + 1];
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        const char *name = runtime_tag(writer, word);
        text_buffer_append(line, name, strlen(name));
        text += length;
    }
    return text;
}

static void copy_card(Writer *writer, const char *card) {
    TextBuffer line = {0};
    const char *rest = card;
    if (card[5] != '*') {
        size_t indent = TAG_COLUMN + (card[TAG_COLUMN] == ' ');
        text_buffer_append(&line, card, indent);
        append_renamed(writer, &line, card + indent, card + OPERATION_COLUMN);
        while (line.count < OPERATION_COLUMN) {
            LIST_ADD(&line, ' ');
        }
        text_buffer_append(&line, card + OPERATION_COLUMN, OPERANDS_COLUMN - OPERATION_COLUMN);
        rest = append_renamed(writer, &line, card + OPERANDS_COLUMN, card + CARD_COLUMNS);
    }
    text_buffer_append(&line, rest, strlen(rest));
    while (line.count > 0 && line.items[line.count - 1] == ' ') {
        line.count--;
    }
    LIST_ADD(&line, '\0');
    write_line(writer, line.items);
    free(line.items);
}

void runtime_write(Writer *writer) {
    write_heading(writer, "THE RUN-TIME ROUTINES");
    each_card(writer, copy_card);
    procedure_write_traps(writer);
    write_tables(writer);
}
