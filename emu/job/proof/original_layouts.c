// Listings that other assemblers than ours have made.
#include <ctype.h>

#include "emu/job/proof/layout.h"

// Whether the text begins as the picture does, in which 9 is any digit, 7 an octal one and ?
// anything.
static bool fits(const char *text, const char *picture) {
    for (; *picture; picture++, text++) {
        bool right = *picture == '9'   ? isdigit((unsigned char)*text)
                     : *picture == '7' ? *text >= '0' && *text <= '7'
                     : *picture == '?' ? *text != '\0'
                                       : *text == *picture;
        if (!right) {
            return false;
        }
    }
    return true;
}

// GMAP. The alter number ends in position 39, and the card begins in 41.

enum { GMAP_NUMBER = 33, GMAP_CARD = 40 };

static bool is_gmap_line(const char *line) {
    return fits(line, "??????777777  777777 7777 77  ???") ||
           fits(line, "??????777777  777777777777    ???");
}

static const char *gmap_card(const ListingLayout *layout, char *line, LayoutState *state) {
    const char *text = line + strspn(line, " ");
    if (fits(text, "OCTAL ") && strstr(text, "SYMBOL") && strstr(text, "REFERENCES")) {
        state->in_tables = true;
    } else if (strcmp(text, "PREFACE") == 0 || is_gmap_line(line)) {
        state->in_tables = false;
    }
    const char *number = utf8_skip(line, GMAP_NUMBER);
    size_t blanks = strspn(number, " ");
    size_t end = blanks + strspn(number + blanks, "0123456789");
    if (blanks == 0 || end == blanks || end != layout->number.count ||
        (number[end] && number[end] != ' ')) {
        return NULL;
    }
    size_t letters = 0;
    for (const char *at = utf8_skip(line, layout->address.first); at < number; at++) {
        letters += isalpha((unsigned char)*at) != 0;
    }
    // A card with a flag may be listed twice, and every program counts from 1.
    uint64_t count = layout_number(layout, line);
    const char *card = utf8_skip(line, GMAP_CARD);
    bool begins_program =
        count == 1 && strpbrk(card, "*ABCDEFGHIJKLMNOPQRSTUVWXYZ") && letters == 0;
    if (letters > 3 || (state->in_tables && !begins_program) || count == state->number) {
        return NULL;
    }
    state->in_tables = false;
    state->number = count;
    return card;
}

// Where our assembler may differ and be right: in a half that is relocated specially, GMAP prints
// the number of a SYMREF, and it fills a gap with a NOP that has a tag.
static Printed gmap_printed(const ListingLayout *layout, const char *line) {
    enum { VALUE = 24, RELOCATION = 31, HALF = 6, TAG = 10 };
    Printed printed = printed_in_columns(layout, line);
    if (!*printed.code) { // a card that makes no word of its own has its value on the right
        squeeze_columns(line, (ColumnRange){VALUE, HALF}, printed.address);
    }
    const char *relocation = utf8_skip(line, RELOCATION);
    for (size_t half = 0; half < 2 && strlen(printed.code) == 2 * HALF && relocation[half];
         half++) {
        if (relocation[half] == '3') {
            memset(printed.code + half * HALF, ANY_DIGIT, HALF);
        }
    }
    if (strcmp(printed.code, "000000011007") == 0 && !*utf8_skip(line, GMAP_NUMBER)) {
        memset(printed.code + TAG, ANY_DIGIT, 2);
    }
    return printed;
}

const ListingLayout GMAP_LAYOUT = {
    .family = "ge635",
    .title = "GMAP",
    .recognise = is_gmap_line,
    .card = gmap_card,
    .number = {GMAP_NUMBER, 6},
    .printed = gmap_printed,
    .address = {6, 6},
    .code = {14, 14},
};

// Easycoder with the address, the mark and the code before the card. It survives as a PDF, whose
// text has lost its columns, so a line is taken word by word and the card is laid out afresh.

enum { NUMBER_DIGITS = 5, TAG_WIDTH = 6, INDENTED = 3, NO_TAG = 6 };

typedef struct {
    Printed printed;
    char mark;
    const char *card; // from its number on; NULL if there is none
} NumberedLine;

static const char *take_word(const char *at, const char *characters, char word[PRINTED_SIZE]) {
    at += strspn(at, " ");
    size_t length = strspn(at, characters);
    snprintf(word, PRINTED_SIZE, "%.*s", (int)length, at);
    return at + length;
}

static bool is_card_number(const char *at) {
    return fits(at, "99999") && !isdigit((unsigned char)at[NUMBER_DIGITS]);
}

// A constant of letters is printed as it is, between two @. Returns what follows it.
static const char *take_text_constant(const char *at, Printed *printed) {
    size_t length = 0;
    for (at++; *at && *at != '@' && !(*at == '+' && is_card_number(at + 1));) {
        int character = character_of_code_point(punch_code_named("h200"), utf8_next(&at));
        if (length + 2 < PRINTED_SIZE) {
            length += (size_t)sprintf(printed->code + length, "%02o", (unsigned)character & 077);
        }
    }
    return at + (*at == '@');
}

static NumberedLine take_apart(const char *line) {
    static const char DIGITS[] = "0123456789OIlSB"; // and what they are misread as
    NumberedLine parts = {.mark = ' '};
    const char *at = line + strspn(line, " ");
    if (!is_card_number(at) && isdigit((unsigned char)*at)) {
        at = take_word(at, DIGITS, parts.printed.address);
        at += strspn(at, " ");
        if (*at && strchr("WIR", *at) && at[1] == ' ') {
            parts.mark = *at++;
        }
        at += strspn(at, " ");
        if (!is_card_number(at) ||
            is_card_number(at + NUMBER_DIGITS + strspn(at + NUMBER_DIGITS, " "))) {
            at = *at == '@' ? take_text_constant(at, &parts.printed)
                            : take_word(at, DIGITS, parts.printed.code);
            parts.printed.is_cut = *at == '+';
            at += parts.printed.is_cut;
            at += strspn(at, " ");
        }
    }
    parts.card = is_card_number(at) ? at : NULL;
    return parts;
}

static bool is_numbered_easycoder_line(const char *line) {
    NumberedLine parts = take_apart(line);
    return parts.card && parts.mark == 'W' && strlen(parts.printed.address) >= 4 &&
           *parts.printed.code && parts.card[NUMBER_DIGITS] == ' ';
}

// Takes at most `most` characters, up to a blank.
static const char *take_field(const char *at, int most, char *field) {
    at += strspn(at, " ");
    int length = (int)strcspn(at, " ");
    length = length < most ? length : most;
    sprintf(field, "%.*s", length, at);
    return at + length;
}

static const char *numbered_card(const ListingLayout *layout, char *line, LayoutState *state) {
    (void)layout;
    NumberedLine parts = take_apart(line);
    if (!parts.card || parts.card[NUMBER_DIGITS] != ' ') { // a remark, or a type in column 6
        return parts.card;
    }
    const char *at = parts.card + NUMBER_DIGITS;
    size_t gap = strspn(at, " ");
    at += gap;
    // Column 7 asks for an item mark, and stands hard against a tag.
    bool has_mark = gap == 1 && ((*at == 'L' && strchr("IR", parts.mark)) ||
                                 (strchr("LR", *at) && strcspn(at, " ") == TAG_WIDTH + 1));
    char mark = (char)(has_mark ? *at++ : ' ');
    char tag[TAG_WIDTH + 2] = " ";
    char operation[TAG_WIDTH + 1];
    if (gap < NO_TAG && *at != ' ') {
        at = take_field(at, TAG_WIDTH, tag + (gap >= INDENTED));
    }
    at = take_field(at, TAG_WIDTH, operation);
    size_t blanks = strspn(at, " ");
    bool has_operands = strlen(operation) + blanks <= 2 * TAG_WIDTH;
    snprintf(state->card, sizeof state->card, "%.5s %c%-7s%-6s%s", parts.card, mark, tag, operation,
             has_operands ? at + blanks : at + TAG_WIDTH - strlen(operation));
    return state->card;
}

static Printed numbered_printed(const ListingLayout *layout, const char *line) {
    (void)layout;
    NumberedLine parts = take_apart(line);
    return parts.card && *parts.printed.code ? parts.printed : (Printed){0};
}

const ListingLayout NUMBERED_EASYCODER_LAYOUT = {
    .family = "h200",
    .title = "Easycoder",
    .recognise = is_numbered_easycoder_line,
    .card = numbered_card,
    .printed = numbered_printed,
};
