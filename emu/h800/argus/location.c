// Locating: the location field (section IV) and the instructions that move the location counters
// (section VIII).
#include "emu/h800/argus/argus.h"

enum { SIMULATOR_MODULUS = 8, LARGEST_MODULUS = 64 };

typedef struct {
    Argus *argus;
    ArgusSegment *segment;
    Scope *scope;
    Subsegment *current;  // NULL until one is needed
    Subsegment *previous; // in control at the end of the deck before
    unsigned group, shift_group, field_group;
} Locator;

static void extend(Subsegment *subsegment) {
    int32_t at = subsegment->counter.offset;
    if (subsegment->counter.anchor == &subsegment->start) {
        subsegment->floating_words =
            at > subsegment->floating_words ? at : subsegment->floating_words;
        return;
    }
    subsegment->low = !subsegment->fixed || at < subsegment->low ? at : subsegment->low;
    subsegment->high = !subsegment->fixed || at > subsegment->high ? at : subsegment->high;
    subsegment->fixed = true;
}

// Counters stop just past the end of memory, where every word is reported.
static int32_t advanced(int32_t offset, uint32_t words) {
    return offset + (int32_t)words > MEMORY_WORDS ? MEMORY_WORDS : offset + (int32_t)words;
}

static void advance(Subsegment *subsegment, uint32_t words) {
    extend(subsegment);
    subsegment->counter.offset = advanced(subsegment->counter.offset, words);
    extend(subsegment);
}

static bool anything_is_located(const Locator *locator) {
    for (unsigned number = 1; number < SUBSEGMENTS; number++) {
        if (locator->segment->program->common[number]) {
            return true;
        }
    }
    return locator->segment->own.count > 0;
}

// Number 0 is that of a joined deck that names no subsegment.
static Subsegment *define_subsegment(Locator *locator, unsigned number, bool common) {
    Subsegment *subsegment = arena_allocate(locator->argus->arena, sizeof *subsegment);
    subsegment->common = common;
    subsegment->user = locator->scope;
    subsegment->before = locator->current ? locator->current : locator->previous;
    subsegment->counter = anything_is_located(locator)
                              ? (Value){&subsegment->start, 0}
                              : (Value){&locator->argus->origin, FIRST_LOCATION};
    locator->segment->subsegments[number] = subsegment;
    if (common) {
        locator->segment->program->common[number] = subsegment;
    } else {
        LIST_ADD(&locator->segment->own, subsegment);
    }
    return subsegment;
}

static Subsegment *find_subsegment(const ArgusSegment *segment, unsigned number) {
    return segment->subsegments[number] ? segment->subsegments[number]
                                        : segment->program->common[number];
}

// Another segment or deck adds its words at the end.
static void enter(Locator *locator, Subsegment *subsegment) {
    if (subsegment->user != locator->scope) {
        subsegment->user = locator->scope;
        subsegment->counter = subsegment->fixed
                                  ? (Value){&locator->argus->origin, subsegment->high}
                                  : (Value){&subsegment->start, subsegment->floating_words};
    }
    locator->current = subsegment;
}

static Subsegment *current(Locator *locator) {
    if (!locator->current) {
        Subsegment *first = locator->previous ? NULL : find_subsegment(locator->segment, 1);
        enter(locator, first ? first : define_subsegment(locator, !locator->previous, false));
    }
    return locator->current;
}

// For what must be known now. A failure is explained later, when its cause can be told.
static bool known_value(Locator *locator, Statement *statement, Area area, Value *value) {
    Argus *argus = locator->argus;
    argus->quiet = true;
    bool known = argus_value(argus, statement, area, argus_text(statement, area).text, value);
    argus->quiet = false;
    statement->unresolved = !known;
    return known;
}

void argus_explain_unresolved(Argus *argus, Statement *statement) {
    Area area = statement->kind == CARD_RESERVE ? AREA_CONSTANTS : AREA_A;
    Value value;
    if (argus_value(argus, statement, area, argus_text(statement, area).text, &value)) {
        argus_error(argus, statement, area,
                    "the value must be known by this card, and depends on a later one");
    }
}

static void choose_subsegment(Locator *locator, Statement *statement) {
    Text qualifier = argus_qualifier(statement);
    const char *text = qualifier.text;
    if (!*text) {
        return;
    }
    if (text[0] < '1' || text[0] > '7' || (text[1] && strcmp(text + 1, "C") != 0)) {
        argus_error(locator->argus, statement, AREA_COMMAND,
                    "a subsegment is numbered from 1 to 7, with C after it if it is common");
        return;
    }
    unsigned number = (unsigned)(text[0] - '0');
    bool common = text[1] == 'C';
    Subsegment *subsegment = find_subsegment(locator->segment, number);
    if (subsegment && common && !subsegment->common && subsegment->user == locator->scope) {
        argus_error(locator->argus, statement, AREA_COMMAND,
                    "subsegment %u was not common on its first SETLOC", number);
    } else if (!subsegment || (common && !subsegment->common)) {
        subsegment = define_subsegment(locator, number, common);
    }
    enter(locator, subsegment);
}

// "B" and a bank, or "G" and a group; -1 if there is none.
static int read_indicator(Locator *locator, Statement *statement, Area area, char letter,
                          int most) {
    Text field = argus_text(statement, area);
    if (!*field.text || strcmp(field.text, "-") == 0) {
        return -1;
    }
    int number = field.text[0] == letter ? argus_hex_digit(field.text[1]) : -1;
    if (number < 0 || number > most || field.text[2]) {
        argus_error(locator->argus, statement, area, "this field takes %c0 to %c%c", letter, letter,
                    HEX_DIGITS[most]);
        return -1;
    }
    return number;
}

static void note_counters(const Subsegment *subsegment, Statement *statement) {
    statement->location = statement->clc = subsegment->counter;
    statement->xlc = (Value){&subsegment->out_of_sequence, subsegment->out_of_sequence_words};
}

// A subaddress or a bank that is not given stays as it was.
static Value new_location(Locator *locator, Statement *statement, int32_t was) {
    Argus *argus = locator->argus;
    Subsegment *subsegment = locator->current;
    Text field = argus_text(statement, AREA_A);
    int bank = read_indicator(locator, statement, AREA_B, 'B', BANKS - 1);
    Value value = subsegment->counter;
    if (*field.text && strcmp(field.text, "-") != 0) {
        if (!known_value(locator, statement, AREA_A, &value)) {
            return subsegment->counter;
        }
    } else if (bank >= 0) {
        value = (Value){NULL, was & SUBADDRESS_BITS};
    }
    bool floats = value.anchor == &subsegment->start;
    if (value.anchor && !value.anchor->placed && (!floats || bank >= 0)) {
        argus_error(argus, statement, AREA_A, "ARGUS has yet to choose this address");
    } else if (value.offset < 0 || value.offset > (value.anchor ? ADDRESS_BITS : SUBADDRESS_BITS)) {
        argus_error(argus, statement, AREA_A, "there is no %s %d",
                    value.anchor ? "address" : "subaddress", value.offset);
    } else if (value.anchor && bank < 0) {
        return value;
    } else {
        int32_t base = bank >= 0 ? bank * BANK_WORDS : was & BANK_BITS;
        return (Value){&argus->origin, base + (value.offset & SUBADDRESS_BITS)};
    }
    return subsegment->counter;
}

static void set_location(Locator *locator, Statement *statement) {
    const Subsegment *left = locator->current;
    choose_subsegment(locator, statement);
    Subsegment *subsegment = current(locator);
    const Subsegment *guide = subsegment->fixed || !left ? subsegment : left;
    int32_t was = guide->counter.anchor->placed ? guide->counter.offset : FIRST_LOCATION;
    note_counters(subsegment, statement);
    subsegment->counter = new_location(locator, statement, was);
    extend(subsegment);
    int group = read_indicator(locator, statement, AREA_C, 'G', GROUPS - 1);
    locator->group = group >= 0 ? (unsigned)group : locator->group;
}

static void align(Subsegment *subsegment, uint32_t modulus, uint32_t remainder) {
    advance(subsegment, (remainder - (uint32_t)subsegment->counter.offset) % modulus);
}

static void align_as_asked(Locator *locator, Statement *statement) {
    Value value;
    if (!known_value(locator, statement, AREA_A, &value)) {
        return;
    }
    int32_t modulus = value.anchor ? 0 : value.offset;
    if (modulus < 2 || modulus > LARGEST_MODULUS || (modulus & (modulus - 1)) != 0) {
        argus_error(locator->argus, statement, AREA_A, "MODLOC takes 2, 4, 8, 16, 32 or 64");
    } else {
        align(locator->current, (uint32_t)modulus, 0);
    }
}

static uint32_t reserved_words(Locator *locator, Statement *statement) {
    Value value;
    if (!known_value(locator, statement, AREA_CONSTANTS, &value)) {
        return 0;
    }
    if (value.anchor || value.offset < 0 || value.offset > MEMORY_WORDS) {
        argus_error(locator->argus, statement, AREA_CONSTANTS,
                    "RESERVE takes a number of words, from 0 to %d", MEMORY_WORDS);
        return 0;
    }
    return (uint32_t)value.offset;
}

static void choose_group(Locator *locator, Statement *statement, Area area, unsigned home) {
    Text field = argus_text(statement, area);
    bool is_shift = field.text[0] == 'S';
    unsigned *number = is_shift ? &locator->shift_group : &locator->field_group;
    if (!*field.text || strcmp(field.text, "-") == 0) {
        return;
    }
    if (!argus_parse_mask_group(field.text, is_shift ? 'S' : 'F', number)) {
        argus_error(locator->argus, statement, area, "a mask group is S,0 to S,15 or F,0 to F,15");
        return;
    }
    MaskGroup *group = argus_mask_group(locator->argus, locator->segment, *number);
    if (home != 0 && !group->home && group->named_home == 0) {
        group->named_home = home;
        group->owner = locator->scope;
    }
}

static void choose_groups(Locator *locator, Statement *statement) {
    Text qualifier = argus_qualifier(statement);
    uint64_t home = 0;
    if (*qualifier.text && (!parse_number(qualifier.text, 10, SUBSEGMENTS - 1, &home) || !home)) {
        argus_error(locator->argus, statement, AREA_COMMAND,
                    "a subsegment is numbered from 1 to 7");
        home = 0;
    }
    choose_group(locator, statement, AREA_A, (unsigned)home);
    choose_group(locator, statement, AREA_B, (unsigned)home);
}

// The letter before the comma in the location field, if the card may have it; else 0.
static char read_prefix(Locator *locator, const Statement *statement, char **name) {
    char prefix = (*name)[0];
    if (!prefix || (*name)[1] != ',' || !strchr("ZFSBXL", prefix)) {
        return 0;
    }
    *name += 2;
    CardKind kind = statement->kind;
    bool allowed = makes_words(kind) && (statement->words == 1 || prefix == 'X');
    if (prefix == 'X' || prefix == 'L') {
        allowed |= kind == CARD_RESERVE;
    }
    if (prefix == 'L') {
        allowed = kind <= CARD_RESERVE;
    }
    if (!allowed) {
        argus_error(locator->argus, statement, AREA_LOCATION, "%c, cannot stand on %s", prefix,
                    makes_words(kind) ? "a card of several words" : "this kind of card");
        *name += prefix == 'Z' ? strlen(*name) : 0;
    }
    return (char)(allowed ? prefix : 0);
}

static void place_words(Locator *locator, Statement *statement, char prefix, const char *name) {
    Subsegment *subsegment = locator->current;
    unsigned number = 0;
    switch (prefix) {
    case 'Z':
        statement->placement = PLACE_REGISTER;
        argus_register(locator->argus, statement, AREA_LOCATION, name, &number);
        statement->special = (uint8_t)(locator->group * GROUP_REGISTERS + number);
        break;
    case 'F': argus_designate_mask(locator->argus, statement, MASK_FIELD); break;
    case 'S': argus_designate_mask(locator->argus, statement, MASK_SHIFT); break;
    case 'B': argus_designate_mask(locator->argus, statement, MASK_BOTH); break;
    case 'X':
        statement->placement = PLACE_OUT_OF_SEQUENCE;
        statement->location = statement->xlc;
        subsegment->out_of_sequence_words = advanced(statement->xlc.offset, statement->words);
        break;
    default: advance(subsegment, statement->words); break;
    }
}

static bool lies_in_common(const Locator *locator, const Statement *statement) {
    const MaskGroup *group = statement->mask ? statement->mask->group : NULL;
    const Subsegment *home = group ? group->home : NULL;
    if (group && !home && group->named_home != 0) {
        home = find_subsegment(locator->segment, group->named_home);
    }
    return (home && home->common) || (locator->current && locator->current->common);
}

// Another name for a common word is common too (inferred), unless another segment has taken it.
static bool equals_common_tag(const Statement *statement, const char *name) {
    if (statement->kind != CARD_EQUALS || argus_tag_is_common(statement, name)) {
        return false;
    }
    Text value = argus_text(statement, AREA_CONSTANTS);
    value.text[strcspn(value.text, "+-")] = '\0';
    return argus_tag_is_common(statement, value.text);
}

static void define_tag(Locator *locator, Statement *statement, char prefix, const char *name) {
    Argus *argus = locator->argus;
    CardKind kind = statement->kind;
    if (!*name) {
        if (kind == CARD_EQUALS || kind == CARD_ASSIGN || kind == CARD_TAS) {
            argus_error(argus, statement, AREA_LOCATION, "the card has no tag to define");
        }
        return;
    }
    if (statement->mask && statement->expansion != 0 && !name[strspn(name, "0123456789")]) {
        argus_define_tag(argus, statement, argus_numbered_mask_tag(statement, name).text, false);
        return;
    }
    const char *error = argus_tag_error(name);
    if (error) { // it is defined all the same, for the sake of the cards that use it
        argus_error(argus, statement, AREA_LOCATION, "the tag %s %s", name, error);
    }
    argus_define_tag(argus, statement, name,
                     prefix == 'L' || lies_in_common(locator, statement) ||
                         equals_common_tag(statement, name));
    if (kind == CARD_EQUALS) { // worked out now if it can be, so that long chains stay shallow
        Meaning meaning;
        argus->quiet = true;
        argus_defined_meaning(argus, statement, &meaning);
        argus->quiet = false;
    }
}

static void note_named_groups(Locator *locator, const Statement *statement) {
    unsigned shift = locator->shift_group;
    unsigned field = locator->field_group;
    Text a = argus_text(statement, AREA_A);
    Text b = argus_text(statement, AREA_B);
    if (!*a.text || argus_parse_mask_group(a.text, 'S', &shift)) {
        argus_mask_group(locator->argus, locator->segment, shift);
    }
    if (!*b.text || argus_parse_mask_group(b.text, 'F', &field)) {
        argus_mask_group(locator->argus, locator->segment, field);
    }
}

static void obey(Locator *locator, Statement *statement) {
    switch (statement->kind) {
    case CARD_SETLOC: set_location(locator, statement); break;
    case CARD_EVEN: align(locator->current, 2, 0); break;
    case CARD_MODLOC: align_as_asked(locator, statement); break;
    case CARD_SIMULATE:
        align(locator->current, SIMULATOR_MODULUS, SIMULATOR_MODULUS - 1);
        statement->words = 1;
        break;
    case CARD_RESERVE: statement->words = reserved_words(locator, statement); break;
    case CARD_MASKGRP: choose_groups(locator, statement); break;
    case CARD_MASKBASE: note_named_groups(locator, statement); break;
    case CARD_INSTRUCTION: argus_generate_mask(locator->argus, statement); break;
    default: break;
    }
}

static void locate(Locator *locator, Statement *statement) {
    CardKind kind = statement->kind;
    statement->shift_group = (uint8_t)locator->shift_group;
    statement->field_group = (uint8_t)locator->field_group;
    statement->words = is_data_constant(kind) ? argus_data_words(statement) : makes_words(kind);
    statement->location = statement->clc = statement->xlc =
        (Value){&locator->argus->origin, FIRST_LOCATION};
    bool takes_room = kind <= CARD_RESERVE && kind != CARD_SETLOC;
    if (takes_room || locator->current) {
        note_counters(current(locator), statement);
    }
    obey(locator, statement);
    if (locator->current) {
        statement->location = locator->current->counter;
    }
    if (kind == CARD_MASKGRP || kind == CARD_CALL) { // a call's tag is on its first word
        return;
    }
    Text field = argus_text(statement, AREA_LOCATION);
    char *name = field.text;
    char prefix = read_prefix(locator, statement, &name);
    if (takes_room) {
        place_words(locator, statement, prefix, name);
    }
    if (prefix != 'Z') {
        define_tag(locator, statement, prefix, name);
    }
}

// A group that names no subsegment goes in the one in control at the end.
static void house_groups(Locator *locator, bool at_last) {
    ArgusSegment *segment = locator->segment;
    for (unsigned number = 0; number < MASK_GROUPS; number++) {
        MaskGroup *group = segment->groups[number];
        if (!group || group->home || (!at_last && group->masks.count == 0)) {
            continue;
        }
        group->home = group->named_home ? find_subsegment(segment, group->named_home) : NULL;
        group->home = group->home ? group->home : current(locator);
        LIST_ADD(&group->home->groups, group);
        if (group->home->common) {
            segment->program->common_groups[number] = group;
        }
    }
}

void argus_locate_segment(Argus *argus, ArgusSegment *segment) {
    Subsegment *previous = NULL;
    for (size_t i = 0; i < segment->scopes.count; i++) {
        Scope *scope = segment->scopes.items[i];
        Locator locator = {argus, segment, scope, .previous = previous, .group = DEFAULT_GROUP};
        argus_expand_macros(argus, scope);
        for (size_t j = 0; j < scope->statements.count; j++) {
            if (is_coding(scope->statements.items[j]->kind)) {
                locate(&locator, scope->statements.items[j]);
            }
        }
        house_groups(&locator, i + 1 == segment->scopes.count);
        previous = locator.current ? locator.current : previous;
    }
}
