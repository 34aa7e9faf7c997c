#include "emu/monrobot/text/program_text.h"

#include <inttypes.h>

#include "emu/monrobot/system/directives.h"

enum { RECOGNITION_CARDS = 200, LISTED_CARD_COLUMN = 7 };

static const char TITLE[] = "MONROBOT XI PROGRAM TEXT";

unsigned monrobot_recognise(Source *source) {
    size_t lines = 0;
    size_t sound = 0;
    MonrobotNumbers numbers;
    const SourceCard *card = NULL;
    for (size_t i = 0; lines < RECOGNITION_CARDS && (card = source_peek(source, i)); i++) {
        const char *text = NULL;
        const MonrobotDirective *directive = monrobot_begin_line(card, &text);
        lines += directive != NULL;
        sound += directive && !monrobot_scan_numbers(directive, &text, &numbers);
    }
    return sound == 0 || 2 * sound < lines ? 0 : sound == lines ? 90 : 40;
}

typedef struct {
    Assembly *assembly;
    Segment *segment;
    const SourceCard *loaded_by[MON_ADDRESS_END];
    MonrobotNumbers numbers;
    bool told_of_tape;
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
                        monrobot_number(address, MON_ADDRESS_DIGITS).text,
                        reader->loaded_by[address]->number);
        }
        reader->loaded_by[address] = card;
        uint32_t word = reader->numbers.items[i];
        asm_emit(reader->assembly, reader->segment, card, address, word, WORD_DATA);
        Instruction pair;
        monrobot_describe_pair(word, &pair);
        listing_line(reader->assembly, "%*s= %s %s  %s", LISTED_CARD_COLUMN + 4, "",
                     monrobot_number(address, MON_ADDRESS_DIGITS).text,
                     monrobot_number(word, MON_WORD_DIGITS).text, pair.text);
    }
}

static void read_line(Reader *reader, SourceCard *card) {
    Assembly *assembly = reader->assembly;
    const char *text = NULL;
    const MonrobotDirective *directive = monrobot_begin_line(card, &text);
    if (!directive) {
        return;
    }
    const char *first = text + strspn(text, " ");
    const char *wanted = monrobot_scan_numbers(directive, &text, &reader->numbers);
    if (wanted && *first == '|') {
        if (!reader->told_of_tape) {
            asm_error(assembly, card, 0,
                      "this is a picture of a paper tape; `hwrun --boot paper-tape` loads one");
        }
        reader->told_of_tape = true;
    } else if (wanted) {
        asm_error(assembly, card, (unsigned)(text - card->columns) + 1, "expected %s", wanted);
    } else if (directive == &MON_DRUM_WORDS) {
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
