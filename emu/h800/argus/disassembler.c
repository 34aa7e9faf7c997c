// An object as ARGUS cards. It uses no MASKGRP: every word, masks too, is put at its own address.
// A word that no instruction card would make exactly is written as a constant.
#include "emu/h800/argus/disassembler.h"

#include <inttypes.h>

#include "emu/h800/argus/argus.h"
#include "emu/h800/isa/arithmetic.h"
#include "emu/h800/isa/notation.h"
#include "emu/h800/system/executive.h"

enum { NO_ADDRESS = -1 };

typedef struct {
    const char *tag;
    bool occupied, tagged; // it has a word; its tag has been written
} Location;

typedef struct {
    const Segment *segment;
    Output *output; // NULL while the tags are being gathered
    Location *locations;
    SymbolTable tags;
    int32_t next; // the location counter
    bool knows_masks;
    H800Register mask_index;
    const char *mask_numbers[2][SHIFT_MASKS];
} Listing;

static void write_card(Output *output, const char *location, const Phrase fields[FIELDS],
                       char counter, const char *remark) {
    char *card = format_string("%-10s%-12s%c%-14s%-14s%-14s%s", location, fields[0].text, counter,
                               fields[1].text, fields[2].text, fields[3].text, remark);
    size_t length = size_without_trailing_blanks(card, strlen(card));
    output_write(output, card, length);
    output_byte(output, '\n');
    free(card);
}

static void write_plain(Output *output, const char *location, const char *command, const char *a,
                        const char *b, const char *c) {
    Phrase fields[FIELDS] = {h800_phrase("%s", command), h800_phrase("%s", a), h800_phrase("%s", b),
                             h800_phrase("%s", c)};
    write_card(output, location, fields, ' ', "");
}

static bool is_plain_name(const char *name) {
    size_t length = strlen(name);
    return length <= TAG_LENGTH &&
           strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789=()$%&#@") == length;
}

// The stem and a number, with a letter after them if the program has a tag like that.
static const char *new_tag(Listing *listing, const char *stem) {
    Phrase name = h800_phrase("%s", stem);
    for (unsigned i = 0; symbol_find(&listing->tags, name.text); i++) {
        name = i < 26 ? h800_phrase("%s%c", stem, 'A' + i) : h800_phrase("Q%u", i);
    }
    return symbol_enter(&listing->tags, name.text)->name;
}

static const char *tag_at(Listing *listing, unsigned address) {
    Location *location = &listing->locations[address];
    if (!location->tag) {
        location->tag = new_tag(listing, h800_phrase("L%05o", address).text);
    }
    return location->tag;
}

// A field of zero is most often one that was left blank.
static Phrase name_address(const Namer *namer, unsigned subaddress) {
    Listing *listing = namer->context;
    const Location *location = &listing->locations[namer->bank | subaddress];
    bool blank = subaddress == 0 && !location->occupied && !location->tag;
    return h800_phrase("%s", blank ? "" : tag_at(listing, namer->bank | subaddress));
}

// Where it is not certain which group is in force, a mask is named by its number.
static Phrase name_mask(const Namer *namer, bool shifts, unsigned number) {
    Listing *listing = namer->context;
    H800Register index = listing->mask_index;
    unsigned address = (shifts ? shift_mask_base(index) : field_mask_base(index)) + number;
    if (listing->knows_masks) {
        return h800_phrase("%s", tag_at(listing, address));
    }
    const char **tag = &listing->mask_numbers[shifts][number];
    if (!*tag) {
        *tag = new_tag(listing, h800_phrase("%cMASK%u", shifts ? 'S' : 'F', number).text);
    }
    return h800_phrase("%s", *tag);
}

static bool notate_text(Word word, Phrase *text) {
    const PunchCode *code = punch_code_named("h800");
    unsigned letters = 0;
    *text = (Phrase){""};
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        CodePoint code_point = code->code_points[word_character(word, i)];
        bool is_letter = (code_point >= 'A' && code_point <= 'Z') || code_point == ' ';
        if (!is_letter && (code_point > 'Z' || !strchr("0123456789.,+-*/$()=", (int)code_point))) {
            return false;
        }
        letters += is_letter;
        text->text[i] = (char)code_point;
    }
    return letters > CHARACTERS_PER_WORD / 2;
}

static H800Notation notate_data(Listing *listing, Word word) {
    H800Notation notation = {.counter = ' '};
    Phrase *fields = notation.fields;
    const Location *pointed = &listing->locations[word & ADDRESS_BITS];
    bool is_decimal = bcd_are_proper(word, word) && (word & SIGN_BITS) == SIGN_BITS;
    if (word >> 15 == 1 && pointed->tag) {
        fields[FIELD_COMMAND] = h800_phrase("SPEC");
        fields[FIELD_C] = h800_phrase("%s", pointed->tag);
    } else if (is_decimal) {
        fields[FIELD_COMMAND] = h800_phrase("DEC");
        fields[FIELD_A] = h800_phrase("+%" PRIx64, word & MAGNITUDE_BITS);
    } else if (notate_text(word, &fields[FIELD_A])) {
        fields[FIELD_COMMAND] = h800_phrase("ALF");
    } else {
        fields[FIELD_COMMAND] = h800_phrase("OCT");
        fields[FIELD_A] = h800_phrase("%04o %04o %04o", word_field(word, FIELD_COMMAND),
                                      word_field(word, FIELD_A), word_field(word, FIELD_B));
        fields[FIELD_B] = h800_phrase(" %04o", word_field(word, FIELD_C));
    }
    return notation;
}

static H800Notation notate_word(Listing *listing, const ObjectWord *word) {
    if (word->kind == WORD_FAULTY) { // it must not come back as a sound one
        return (H800Notation){.fields = {{"FAULTY"}}, .counter = ' '};
    }
    Namer namer = {name_address, name_mask, word->address & BANK_BITS, listing};
    H800Notation notation = {0};
    if (word->kind == WORD_INSTRUCTION) {
        notation = h800_notation(word->value, &namer);
    }
    return notation.exact ? notation : notate_data(listing, word->value);
}

// Writes a SETLOC if one is needed, and returns the tag that is still to be defined there.
static const char *move_to(Listing *listing, uint32_t address) {
    if (listing->next != (int32_t)address) {
        write_plain(listing->output, "", "SETLOC", h800_phrase("%u", address % BANK_WORDS).text,
                    h800_phrase("B%c", HEX_DIGITS[address >> BANK_SHIFT]).text, "");
    }
    listing->next = (int32_t)address;
    Location *location = &listing->locations[address];
    bool due = location->tag && !location->tagged;
    location->tagged = true;
    return due ? location->tag : "";
}

// Each tag that has no word reserves as far as the next thing.
static void write_reservations(Listing *listing, uint32_t from, uint32_t end) {
    for (uint32_t address = from; address < end; address++) {
        const Location *location = &listing->locations[address];
        if (!location->tag || location->occupied || location->tagged) {
            continue;
        }
        uint32_t words = 1;
        while (address + words < end && !location[words].tag && !location[words].occupied) {
            words++;
        }
        words = address + words == MEMORY_WORDS ? 1 : words;
        write_plain(listing->output, move_to(listing, address), "RESERVE",
                    h800_phrase("%u", words).text, "", "");
        listing->next += (int32_t)words;
    }
}

static void write_words(Listing *listing) {
    uint32_t reached = 0;
    for (size_t i = 0; i < listing->segment->words.count; i++) {
        const ObjectWord *word = &listing->segment->words.items[i];
        write_reservations(listing, reached, word->address);
        reached = word->address > reached ? word->address : reached;
        H800Notation notation = notate_word(listing, word);
        write_card(listing->output, move_to(listing, word->address), notation.fields,
                   notation.counter, h800_phrase("%05o", word->address).text);
        listing->next++;
    }
    write_reservations(listing, reached, MEMORY_WORDS);
}

static void write_registers(Listing *listing) {
    const PropertyList *properties = &listing->segment->properties;
    unsigned group = DEFAULT_GROUP;
    for (size_t i = 0; i < properties->count; i++) {
        unsigned number = 0;
        H800Register value = 0;
        if (!h800_register_load(&properties->items[i], &number, &value)) {
            continue;
        }
        if (number / GROUP_REGISTERS != group) {
            group = number / GROUP_REGISTERS;
            write_plain(listing->output, "", "SETLOC", "", "", h800_phrase("G%u", group).text);
        }
        const char *tag = listing->locations[value & ADDRESS_BITS].tag;
        Phrase fields[FIELDS] = {{"SPEC"}};
        fields[FIELD_C] = tag && number % GROUP_REGISTERS != REGISTER_MXR
                              ? h800_phrase("%s", tag)
                              : h800_phrase("%u", value & ADDRESS_BITS);
        write_card(listing->output, h800_phrase("Z,%s", h800_register_name(number)).text, fields,
                   value & REGISTER_PLUS ? ' ' : '-', "");
    }
}

static bool names_mask_index(Word word) {
    unsigned command = word_field(word, FIELD_COMMAND);
    for (H800Field field = FIELD_B; field <= FIELD_C; field++) {
        if ((command & designator_bit(field)) && !(command & MASKED_BIT) &&
            word_field(word, field) == REGISTER_MXR) {
            return true;
        }
    }
    return false;
}

static void note_registers(Listing *listing) {
    const PropertyList *properties = &listing->segment->properties;
    unsigned mask_indexes = 0;
    for (size_t i = 0; i < properties->count; i++) {
        unsigned number = 0;
        H800Register value = 0;
        if (!h800_register_load(&properties->items[i], &number, &value)) {
            continue;
        }
        if (number % GROUP_REGISTERS == REGISTER_MXR) {
            listing->mask_index = value;
            mask_indexes++;
        } else if (listing->locations[value & ADDRESS_BITS].occupied) {
            tag_at(listing, value & ADDRESS_BITS);
        }
    }
    listing->knows_masks = mask_indexes == 1;
}

static void gather_tags(Listing *listing) {
    const Segment *segment = listing->segment;
    for (size_t i = 0; i < segment->symbols.count; i++) {
        const ObjectSymbol *symbol = &segment->symbols.items[i];
        if (symbol->address < MEMORY_WORDS && is_plain_name(symbol->name) &&
            !argus_tag_error(symbol->name)) {
            symbol_give_label(&listing->tags, &listing->locations[symbol->address].tag,
                              symbol->name);
        }
    }
    bool changes_masks = false;
    for (size_t i = 0; i < segment->words.count; i++) {
        const ObjectWord *word = &segment->words.items[i];
        listing->locations[word->address].occupied = true;
        changes_masks |= word->kind == WORD_INSTRUCTION && names_mask_index(word->value);
    }
    note_registers(listing);
    listing->knows_masks &= !changes_masks;
    for (size_t i = 0; i < segment->words.count; i++) {
        notate_word(listing, &segment->words.items[i]);
    }
}

static void write_segment(const Segment *segment, Output *output) {
    Listing listing = {.segment = segment,
                       .locations = allocate(MEMORY_WORDS, sizeof(Location)),
                       .next = NO_ADDRESS};
    gather_tags(&listing);
    listing.output = output;
    for (unsigned i = 0; i < 2 * SHIFT_MASKS; i++) {
        const char *tag = listing.mask_numbers[i / SHIFT_MASKS][i % SHIFT_MASKS];
        if (tag) {
            write_plain(output, tag, "EQUALS", h800_phrase("%u", i % SHIFT_MASKS).text, "", "");
        }
    }
    write_words(&listing);
    write_registers(&listing);
    symbols_free(&listing.tags);
    free(listing.locations);
}

static bool fits_the_machine(const Object *object, Diag *diag) {
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            const ObjectWord *word = &segment->words.items[j];
            if (word->address >= MEMORY_WORDS || word->value > WORD_MASK) {
                diag_trouble(diag, at_file(object->origin),
                             "the word at address %" PRIo32 " does not fit an H-800",
                             word->address);
                return false;
            }
        }
    }
    return true;
}

// A name that no card could hold gives way to one made from the segment's number.
static Phrase card_name(const char *name, size_t index) {
    return is_plain_name(name) ? h800_phrase("%s", name) : h800_phrase("NO%zu", index + 1);
}

bool h800_disassemble(const Object *object, Output *output) {
    if (!fits_the_machine(object, output->diag)) {
        return false;
    }
    write_plain(output, "", "ARGUS", "", "", "");
    size_t first = 0; // of the program's segments
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        first = strcmp(segment->program, object->segments.items[first]->program) == 0 ? first : i;
        Phrase program = card_name(segment->program, first);
        Phrase name = card_name(segment->name, i);
        const char *equipment = property_text(&segment->properties, PROPERTY_EQUIPMENT);
        bool equipped = i == first && equipment && is_plain_name(equipment);
        write_plain(output, "", i == first ? "PROGRAM" : "SEGMENT", program.text, name.text,
                    equipped ? h800_phrase("%s,8", equipment).text : "");
        if (i == first) {
            uint64_t group =
                property_number(&segment->properties, PROPERTY_GROUP, GROUPS - 1, DEFAULT_GROUP);
            write_plain(output, "", h800_phrase("END,%" PRIu64, group).text, program.text,
                        name.text, "");
        }
        write_segment(segment, output);
    }
    write_plain(output, "", "ENDARGUS", "", "", "");
    return true;
}
