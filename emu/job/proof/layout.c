#include "emu/job/proof/layout.h"

#include <ctype.h>

#include "emu/job/families.h"
#include "emu/job/languages.h"
#include "formats/base/bytes.h"

const Language *layout_language(const ListingLayout *layout) {
    return layout->language ? language_named(layout->language)
                            : family_named(layout->family)->language;
}

static const char *own_card(const ListingLayout *layout, char *line, LayoutState *state) {
    return layout_language(layout)->listed_card(line, &state->language_state);
}

void squeeze_columns(const char *line, ColumnRange range, char text[PRINTED_SIZE]) {
    size_t length = 0;
    const char *at = utf8_skip(line, range.first);
    for (size_t i = 0; i < range.count && *at && length + 1 < PRINTED_SIZE; i++) {
        CodePoint code_point = utf8_next(&at);
        if (code_point != ' ') {
            text[length++] = (char)(code_point > ' ' && code_point < 0x7F ? code_point : '?');
        }
    }
    text[length] = '\0';
}

static bool is_mostly_digits(const char *text) {
    size_t digits = 0;
    for (const char *at = text; *at; at++) {
        digits += isdigit((unsigned char)*at) != 0;
    }
    return 2 * digits > strlen(text);
}

// Headings and remarks pass through the same columns, and are told by their want of digits.
Printed printed_in_columns(const ListingLayout *layout, const char *line) {
    Printed printed = {0};
    squeeze_columns(line, layout->address, printed.address);
    squeeze_columns(line, layout->code, printed.code);
    size_t length = strlen(printed.code);
    printed.is_cut = length > 0 && printed.code[length - 1] == '*';
    printed.code[length - printed.is_cut] = '\0';
    bool shows_code = strlen(printed.address) >= layout->address.count - 1 &&
                      is_mostly_digits(printed.address) && strpbrk(printed.code, "0123456789-");
    return shows_code && strncmp(line, "*****", 5) != 0 ? printed : (Printed){0};
}

// Honeywell's own Easycoder listing begins with the card, and has an address and the code after it.
static Printed easycoder_printed(const ListingLayout *layout, const char *line) {
    enum { CARD_NUMBER_DIGITS = 5, ORIGINAL_CARD_COLUMNS = 62 };
    if (strspn(line, "0123456789") != CARD_NUMBER_DIGITS) {
        bool has_code = isdigit((unsigned char)*utf8_skip(line, layout->code.first)) &&
                        !isdigit((unsigned char)*utf8_skip(line, layout->code.first - 2));
        return has_code ? printed_in_columns(layout, line) : (Printed){0};
    }
    Printed printed = {.is_margin = true};
    size_t length = 0;
    for (const char *at = utf8_skip(line, ORIGINAL_CARD_COLUMNS); *at && length + 1 < PRINTED_SIZE;
         at++) {
        printed.code[length] = *at;
        length += isdigit((unsigned char)*at) != 0;
    }
    printed.code[length] = '\0';
    return printed;
}

// Remarks cards run on into these columns.
static Printed argus_printed(const ListingLayout *layout, const char *line) {
    enum { LOCATION = 10, REMARK = 24 };
    const char *location = utf8_skip(line, LOCATION);
    bool is_remark = strspn(location, " ") == REMARK - LOCATION;
    return is_remark ? (Printed){0} : printed_in_columns(layout, line);
}

// Six of the Monrobot's sixteen digits are letters, so only a line's number shows that it has code.
static Printed sap_printed(const ListingLayout *layout, const char *line) {
    enum { LINE_NUMBER_DIGITS = 5 };
    Printed printed = {0};
    squeeze_columns(line, layout->address, printed.address);
    squeeze_columns(line, layout->code, printed.code);
    bool shows_code = strspn(line, "0123456789") == LINE_NUMBER_DIGITS && *printed.address != '(';
    return shows_code ? printed : (Printed){0};
}

static const ListingLayout OWN_LAYOUTS[] = {
    {"h400", .card = own_card, .printed = printed_in_columns, .address = {9, 5}, .code = {24, 19}},
    {"h200", .card = own_card, .printed = easycoder_printed, .address = {8, 7}, .code = {27, 29}},
    {"h800", .card = own_card, .printed = argus_printed, .address = {78, 5}, .code = {84, 29}},
    {"ge635", .card = own_card, .printed = printed_in_columns, .address = {7, 6}, .code = {14, 14}},
    {"monrobot", .card = own_card},
    {"monrobot", .card = own_card, .printed = sap_printed, .address = {7, 3}, .code = {11, 10},
     .language = "sap"},
};

const ListingLayout *layout_of_family(const MachineFamily *family) {
    for (size_t i = 0; i < COUNT_OF(OWN_LAYOUTS); i++) {
        if (strcmp(OWN_LAYOUTS[i].family, family->name) == 0) {
            return &OWN_LAYOUTS[i];
        }
    }
    return NULL;
}

const ListingLayout *layout_of_language(const Language *language) {
    for (size_t i = 0; i < COUNT_OF(OWN_LAYOUTS); i++) {
        if (layout_language(&OWN_LAYOUTS[i]) == language) {
            return &OWN_LAYOUTS[i];
        }
    }
    return NULL;
}

const ListingLayout *layout_of_line(const char *line) {
    static const ListingLayout *const ORIGINALS[] = {&GMAP_LAYOUT, &NUMBERED_EASYCODER_LAYOUT};
    for (size_t i = 0; i < COUNT_OF(OWN_LAYOUTS); i++) {
        if (layout_language(&OWN_LAYOUTS[i])->recognise_listing(line)) {
            return &OWN_LAYOUTS[i];
        }
    }
    for (size_t i = 0; i < COUNT_OF(ORIGINALS); i++) {
        if (ORIGINALS[i]->recognise(line)) {
            return ORIGINALS[i];
        }
    }
    return NULL;
}

uint64_t layout_number(const ListingLayout *layout, const char *line) {
    ColumnRange field = layout->title ? layout->number : layout_language(layout)->listed_number;
    const char *digits = utf8_skip(line, field.first);
    size_t blanks = strspn(digits, " ");
    uint64_t number = 0;
    digits += blanks;
    return blanks < field.count && scan_number(&digits, 10, &number) ? number : 0;
}
