// The fields of an EASY card, and what kind of statement it holds. EASY II manual, Section II.
#include <ctype.h>

#include "emu/h400/easy/easy.h"

EasyField easy_field(const SourceCard *card, unsigned first, unsigned last) {
    EasyField field = {.column = first};
    size_t length = 0;
    for (unsigned column = first; column <= last && length + 1 < sizeof field.text; column++) {
        char character = card->columns[column - 1];
        if (character != ' ') {
            field.column = length == 0 ? column : field.column;
            field.text[length++] = character == SOURCE_NOT_ASCII ? '~' : character;
        }
    }
    return field;
}

EasyField easy_location_field(const SourceCard *card) {
    return easy_field(card, EASY_LOCATION, EASY_COMMAND - 1);
}

EasyField easy_command_field(const SourceCard *card) {
    return easy_field(card, EASY_COMMAND, EASY_A - 1);
}

bool easy_is_tag(const char *text) {
    size_t length = strlen(text);
    for (size_t i = 0; i < length; i++) {
        if (!isalnum((unsigned char)text[i]) && !strchr(".$;'&\"", text[i])) {
            return false;
        }
    }
    return length <= H400_NAME_LENGTH && strspn(text, "0123456789") < length;
}

static bool is_remark(const SourceCard *card) {
    const char *location = &card->columns[EASY_LOCATION - 1];
    return ((location[0] == 'R' || location[0] == 'P') && location[1] == ',') ||
           source_is_blank(card, EASY_LOCATION, EASY_REMARKS - 1);
}

EasyKind easy_kind(const SourceCard *card) {
    static const struct {
        const char *command;
        EasyKind kind;
    } CONTROLS[] = {
        {"PROGRAM", EASY_PROGRAM}, {"SEGMENT", EASY_SEGMENT}, {"SETLOC", EASY_SETLOC},
        {"EQUALS", EASY_EQUALS},   {"RESV", EASY_RESV},       {"REP", EASY_REP},
        {"BEGIN", EASY_BEGIN},     {"CON", EASY_CONSTANT},    {"CONT", EASY_CONT},
    };
    if (is_remark(card)) {
        return EASY_REMARK;
    }
    EasyField command = easy_command_field(card);
    for (size_t i = 0; i < COUNT_OF(CONTROLS); i++) {
        if (strcmp(command.text, CONTROLS[i].command) == 0) {
            return CONTROLS[i].kind;
        }
    }
    if (h400_operation_named(command.text) != H400_UNASSIGNED) {
        return EASY_INSTRUCTION;
    }
    if (strncmp(command.text, "SEGMENT,", strlen("SEGMENT,")) == 0) {
        return EASY_SEGMENT;
    }
    if (strncmp(command.text, "L,", strlen("L,")) == 0) {
        return EASY_LIBRARY_CALL;
    }
    return easy_is_term(command.text) ? EASY_MIXED_CONSTANT : EASY_UNKNOWN;
}

unsigned easy_recognise(Source *source) {
    enum { CARDS_TO_SAMPLE = 40, CERTAIN = 95, LIKELY = 40, POSSIBLE = 4 };
    unsigned known = 0;
    unsigned unknown = 0;
    const SourceCard *card;
    for (size_t i = 0; known + unknown < CARDS_TO_SAMPLE && (card = source_peek(source, i)); i++) {
        EasyKind kind = easy_kind(card);
        bool is_director = kind == EASY_PROGRAM || kind == EASY_SEGMENT;
        if (is_director && easy_command_field(card).column == EASY_COMMAND && unknown <= 2) {
            return CERTAIN;
        }
        if (kind == EASY_BEGIN) {
            known++;
            break;
        }
        unknown += kind == EASY_UNKNOWN;
        known += kind != EASY_UNKNOWN && kind != EASY_REMARK;
    }
    return known > 2 * unknown ? LIKELY : known > 0 && 2 * known >= unknown ? POSSIBLE : 0;
}
