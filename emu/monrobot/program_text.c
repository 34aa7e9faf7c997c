// Program text, a format of this project: drum words in the machine's own hexadecimal, and lines
// that stand for the operator.
#include <inttypes.h>
#include <strings.h>

#include "emu/monrobot/monrobot.h"

enum { RECOGNITION_CARDS = 200, LISTED_CARD_COLUMN = 7, ADDRESS_DIGITS = 3, WORD_DIGITS = 8 };

static const char TITLE[] = "MONROBOT XI PROGRAM TEXT";

typedef struct {
    const char *name;
    const char *digits; // of each number; the last count repeats
    size_t least, most;
    const char *usage;
} Directive;

static const Directive DIRECTIVES[] = {
    {"start", "3", 1, 1, "`start ADDRESS`, with three digits"},
    {"then", "3", 1, 1, "`then ADDRESS`, with three digits"},
    {"show", "3", 2, 2, "`show FROM TO`, with three digits each and FROM first"},
    {"input", "12", 1, MON_MAX_LINE_NUMBERS,
     "`input DEVICE CODE...`: 1, 2 or 3, then two digits each"},
    {"card", "228", 2, MON_CARD_REGISTERS + 2,
     "`card NUMBER REGISTER WORD...`: two digits from 01, two digits, then eight each"},
};

static const Directive DRUM_WORDS = {
    "", "38", 2, MON_MAX_LINE_NUMBERS,
    "an address of three digits and words of eight (0-9 and S-X), or one of start, then, show, "
    "input and card"};

static const Directive *directive_named(const char *name, size_t length) {
    for (size_t i = 0; i < COUNT_OF(DIRECTIVES); i++) {
        if (strlen(DIRECTIVES[i].name) == length &&
            strncasecmp(DIRECTIVES[i].name, name, length) == 0) {
            return &DIRECTIVES[i];
        }
    }
    return &DRUM_WORDS;
}

static bool numbers_make_sense(const Directive *directive, const MonrobotNumbers *numbers) {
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

// Returns NULL, or what is wrong; `*text` is then at the error.
static const char *scan_numbers(const Directive *directive, const char **text,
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
        if (length == ADDRESS_DIGITS && !monrobot_is_address(value)) {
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
    const Directive *directive = directive_named(name, strlen(name));
    return directive == &DRUM_WORDS ? directive->usage : scan_numbers(directive, &text, numbers);
}

// NULL for a line with nothing but a comment. `*text` is left at the numbers.
static const Directive *begin_line(const SourceCard *card, const char **text) {
    *text = card->columns + strspn(card->columns, " ");
    if (**text == '\0' || **text == '#') {
        return NULL;
    }
    const Directive *directive = directive_named(*text, strcspn(*text, " #"));
    *text += strlen(directive->name);
    return directive;
}

unsigned monrobot_recognise(Source *source) {
    size_t lines = 0;
    size_t sound = 0;
    MonrobotNumbers numbers;
    const SourceCard *card = NULL;
    for (size_t i = 0; lines < RECOGNITION_CARDS && (card = source_peek(source, i)); i++) {
        const char *text = NULL;
        const Directive *directive = begin_line(card, &text);
        lines += directive != NULL;
        sound += directive && !scan_numbers(directive, &text, &numbers);
    }
    return sound == 0 || 2 * sound < lines ? 0 : sound == lines ? 90 : 40;
}

typedef struct {
    Assembly *assembly;
    Segment *segment;
    const SourceCard *loaded_by[MON_ADDRESS_END];
    MonrobotNumbers numbers;
} Reader;

static void load_words(Reader *reader, SourceCard *card) {
    uint32_t address = reader->numbers.items[0];
    for (size_t i = 1; i < reader->numbers.count; i++, address++) {
        if (!monrobot_is_address(address)) {
            asm_error(reader->assembly, card, 0, "the words run past the end of the drum");
            return;
        }
        if (reader->loaded_by[address]) {
            asm_warning(reader->assembly, card, 0, "this replaces word %s from line %" PRIu64,
                        monrobot_number(address, ADDRESS_DIGITS).text,
                        reader->loaded_by[address]->number);
        }
        reader->loaded_by[address] = card;
        uint32_t word = reader->numbers.items[i];
        asm_emit(reader->assembly, reader->segment, card, address, word, WORD_DATA);
        Instruction pair;
        monrobot_describe_pair(word, &pair);
        listing_line(reader->assembly, "%*s= %s %s  %s", LISTED_CARD_COLUMN + 4, "",
                     monrobot_number(address, ADDRESS_DIGITS).text,
                     monrobot_number(word, WORD_DIGITS).text, pair.text);
    }
}

static void read_line(Reader *reader, SourceCard *card) {
    Assembly *assembly = reader->assembly;
    const char *text = NULL;
    const Directive *directive = begin_line(card, &text);
    if (!directive) {
        return;
    }
    const char *first = text + strspn(text, " ");
    const char *wanted = scan_numbers(directive, &text, &reader->numbers);
    if (wanted) {
        asm_error(assembly, card, (unsigned)(text - card->columns) + 1, "expected %s", wanted);
    } else if (directive == &DRUM_WORDS) {
        load_words(reader, card);
    } else if (strcmp(directive->name, "start") != 0) {
        while (text[-1] == ' ') {
            text--;
        }
        object_add_property(assembly->object, &assembly->object->properties, directive->name,
                            "%.*s", (int)(text - first), first);
    } else if (reader->segment->has_start) {
        asm_error(assembly, card, 0, "a second `start`; `then` starts the machine again");
    } else {
        reader->segment->has_start = true;
        reader->segment->start = reader->numbers.items[0];
    }
}

void monrobot_assemble(Assembly *assembly) {
    Reader *reader = allocate(1, sizeof *reader);
    reader->assembly = assembly;
    reader->segment = object_add_segment(assembly->object, "", "");
    listing_heading(assembly, TITLE, " LINE  TEXT, AND EACH WORD READ AS INSTRUCTIONS");
    for (SourceCard *card = asm_next_card(assembly); card; card = asm_next_card(assembly)) {
        listing_line(assembly, "%05" PRIu64 "  %s", card->number % 100000, card->text);
        read_line(reader, card);
        listing_messages(assembly, card);
    }
    free(reader);
}

bool monrobot_recognise_listing(const char *line) {
    return strncmp(line, TITLE, strlen(TITLE)) == 0;
}

const char *monrobot_listed_card(char *line, unsigned *state) {
    (void)state;
    if (strspn(line, "0123456789") != LISTED_CARD_COLUMN - 2) {
        return NULL;
    }
    return utf8_skip(line, LISTED_CARD_COLUMN);
}
