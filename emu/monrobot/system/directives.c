#include "emu/monrobot/system/directives.h"

#include <strings.h>

static const MonrobotDirective DIRECTIVES[] = {
    {"start", "3", 1, 1, "`start ADDRESS`, with three digits"},
    {"then", "3", 1, 1, "`then ADDRESS`, with three digits"},
    {"show", "3", 2, 2, "`show FROM TO`, with three digits each and FROM first"},
    {"input", "12", 1, MON_MAX_LINE_NUMBERS,
     "`input DEVICE CODE...`: 1, 2 or 3, then two digits each"},
    {"card", "228", 2, MON_CARD_REGISTERS + 2,
     "`card NUMBER REGISTER WORD...`: two digits from 01, two digits, then eight each"},
};

const MonrobotDirective MON_DRUM_WORDS = {
    "", "38", 2, MON_MAX_LINE_NUMBERS,
    "an address of three digits and words of eight (0-9 and S-X), or one of start, then, show, "
    "input and card"};

static const MonrobotDirective *directive_named(const char *name, size_t length) {
    for (size_t i = 0; i < COUNT_OF(DIRECTIVES); i++) {
        if (strlen(DIRECTIVES[i].name) == length &&
            strncasecmp(DIRECTIVES[i].name, name, length) == 0) {
            return &DIRECTIVES[i];
        }
    }
    return &MON_DRUM_WORDS;
}

static bool numbers_make_sense(const MonrobotDirective *directive, const MonrobotNumbers *numbers) {
    const uint32_t *items = numbers->items;
    if (numbers->count < directive->least) {
        return false;
    }
    if (strcmp(directive->name, "input") == 0) {
        return items[0] >= 1 && items[0] <= MON_DEVICES;
    }
    if (strcmp(directive->name, "card") == 0) {
        return items[0] >= 1 && items[1] + numbers->count - 2 <= MON_CARD_REGISTERS;
    }
    return strcmp(directive->name, "show") != 0 || items[0] <= items[1];
}

const char *monrobot_scan_numbers(const MonrobotDirective *directive, const char **text,
                                  MonrobotNumbers *numbers) {
    const char *digits = directive->digits;
    const char *first = *text + strspn(*text, " ");
    numbers->count = 0;
    for (*text = first; **text && **text != '#'; *text += strspn(*text, " ")) {
        size_t length = strcspn(*text, " #");
        uint32_t value = 0;
        if (numbers->count == directive->most ||
            !monrobot_parse(*text, length, (unsigned)(*digits - '0'), &value)) {
            return directive->usage;
        }
        if (length == MON_ADDRESS_DIGITS && !monrobot_is_address(value)) {
            return "an address from 000 to 3XX, or from 800 to TXX";
        }
        numbers->items[numbers->count++] = value;
        digits += digits[1] != '\0';
        *text += length;
    }
    if (!numbers_make_sense(directive, numbers)) {
        *text = first;
        return directive->usage;
    }
    return NULL;
}

const char *monrobot_parse_directive(const char *name, const char *text, MonrobotNumbers *numbers) {
    const MonrobotDirective *directive = directive_named(name, strlen(name));
    return directive == &MON_DRUM_WORDS ? directive->usage
                                        : monrobot_scan_numbers(directive, &text, numbers);
}

const MonrobotDirective *monrobot_begin_line(const SourceCard *card, const char **text) {
    *text = card->columns + strspn(card->columns, " ");
    if (**text == '\0' || **text == '#') {
        return NULL;
    }
    const MonrobotDirective *directive = directive_named(*text, strcspn(*text, " #"));
    *text += strlen(directive->name);
    return directive;
}
