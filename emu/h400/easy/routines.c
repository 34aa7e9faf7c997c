#include "emu/h400/easy/routines.h"

#include <ctype.h>

#include "emu/h400/system/program_tape.h"

// Parameters.

static bool add_parameter(Assembly *assembly, SourceCard *card, unsigned first, unsigned end,
                          EasyParameters *parameters) {
    for (; first < end && card->columns[first - 1] == ' '; first++) {
    }
    for (; end > first && card->columns[end - 2] == ' '; end--) {
    }
    if (parameters->count == EASY_MAX_PARAMETERS) {
        asm_error(assembly, card, first, "more than %d parameters", EASY_MAX_PARAMETERS);
        return false;
    }
    if (end - first > EASY_PARAMETER_LENGTH) {
        asm_error(assembly, card, first,
                  "a parameter has up to %d characters, and a slash divides it from the next",
                  EASY_PARAMETER_LENGTH);
        return false;
    }
    EasyParameter *parameter = &parameters->items[parameters->count++];
    *parameter = (EasyParameter){.card = card, .column = first};
    for (unsigned column = first; column < end; column++) {
        parameter->code_points[parameter->length++] = source_code_point(card, column);
    }
    return true;
}

bool easy_scan_parameters(Assembly *assembly, SourceCard *card, EasyParameters *parameters) {
    unsigned first = EASY_A;
    while (first < EASY_REMARKS && !source_is_blank(card, first, EASY_REMARKS - 1)) {
        unsigned end = first;
        for (; end < EASY_REMARKS && card->columns[end - 1] != '/'; end++) {
        }
        if (!add_parameter(assembly, card, first, end, parameters)) {
            return false;
        }
        first = end + 1;
    }
    if (first > EASY_REMARKS && !memchr(&card->columns[EASY_REMARKS - 2], ' ', 2)) {
        asm_warning(assembly, card, EASY_REMARKS,
                    "parameters end at column %d, so this is taken as a remark", EASY_REMARKS - 1);
    }
    return true;
}

// Definitions.

static bool is_header(const SourceCard *card) {
    return easy_command_is(card, "MACRO") || easy_command_is(card, "MACBO");
}

static void add_formal(Assembly *assembly, EasyRoutine *routine, const EasyParameter *written) {
    EasyFormal formal = {0};
    unsigned length = 0;
    for (; length < written->length && written->code_points[length] < NOT_ASCII &&
           isalnum((int)written->code_points[length]);
         length++) {
        formal.name[length] = (char)written->code_points[length];
    }
    formal.is_optional = length < written->length;
    if (!isalpha((unsigned char)formal.name[0]) ||
        (formal.is_optional && written->code_points[length] != '=' &&
         written->code_points[length] != '#')) {
        asm_error(assembly, written->card, written->column,
                  "a parameter's name is a letter, and then letters and digits");
    }
    for (size_t i = 0; formal.name[0] && i < routine->formals.count; i++) {
        if (strcmp(routine->formals.items[i].name, formal.name) == 0) {
            asm_error(assembly, written->card, written->column, "there is already a parameter %s",
                      formal.name);
        }
    }
    while (++length < written->length) {
        formal.fallback.code_points[formal.fallback.length++] = written->code_points[length];
    }
    LIST_ADD(&routine->formals, formal);
}

// The header, its CONT cards and ONCE.
static void read_heading(Assembly *assembly, EasyRoutine *routine) {
    EasyParameters written = {0};
    SourceCard **cards = routine->cards.items;
    bool sound = easy_scan_parameters(assembly, cards[0], &written);
    routine->body = 1;
    for (size_t i = 1; i < routine->cards.count && !routine->once; i++) {
        routine->once = easy_command_is(cards[i], "ONCE");
        if (easy_kind(cards[i]) == EASY_REMARK) {
            continue;
        }
        if (easy_kind(cards[i]) == EASY_CONT) {
            sound = sound && easy_scan_parameters(assembly, cards[i], &written);
        } else if (!routine->once) {
            break;
        }
        routine->body = i + 1;
    }
    for (unsigned i = 0; i < written.count; i++) {
        add_formal(assembly, routine, &written.items[i]);
    }
}

static void read_body(Assembly *assembly, EasyRoutine *routine) {
    for (size_t i = routine->body; i < routine->cards.count; i++) {
        SourceCard *card = routine->cards.items[i];
        EasyKind kind = easy_kind(card);
        EasyField tag = easy_location_field(card);
        if (kind == EASY_PROGRAM || kind == EASY_SEGMENT || kind == EASY_BEGIN) {
            asm_error(assembly, card, EASY_COMMAND, "a routine cannot hold a %s card",
                      easy_command_field(card).text);
        } else if (easy_command_is(card, "ONCE")) {
            asm_error(assembly, card, EASY_COMMAND, "ONCE must be its routine's first card");
        } else if (tag.text[0] &&
                   (easy_command_is(card, "MACTER") || easy_command_is(card, "NOTE"))) {
            asm_error(assembly, card, tag.column, "%s cannot have a tag",
                      easy_command_field(card).text);
        } else if (kind != EASY_REMARK && easy_is_tag(tag.text) && !strpbrk(tag.text, "&$")) {
            symbol_enter(&routine->tags, tag.text);
        }
    }
}

static void read_routine(Assembly *assembly, Source *deck, SourceCard *header,
                         EasyRoutine *routine) {
    LIST_ADD(&routine->cards, header);
    bool ended = false;
    SourceCard *card = NULL;
    while (!ended && source_peek(deck, 0) && !is_header(source_peek(deck, 0)) &&
           (card = source_next(deck))) {
        LIST_ADD(&routine->cards, card);
        ended = easy_command_is(card, "MACTER");
    }
    if (!ended) {
        asm_error(assembly, header, 0, "the routine %s has no MACTER card", routine->name);
    }
    read_heading(assembly, routine);
    read_body(assembly, routine);
}

static void free_routine(EasyRoutine *routine) {
    free(routine->preface.items);
    free(routine->cards.items);
    free(routine->formals.items);
    symbols_free(&routine->tags);
    free(routine);
}

static void define_routine(Assembly *assembly, Source *deck, SourceCard *header, EasyCards preface,
                           EasyRoutines *routines, SymbolTable *in_deck) {
    uint64_t errors = assembly->errors;
    EasyField name = easy_location_field(header);
    if (!easy_is_tag(name.text)) {
        asm_error(assembly, header, name.column, "the location field must name the routine");
    } else if (strcmp(name.text, "RDSEG") == 0 || strcmp(name.text, "RDSEGX") == 0) {
        asm_error(assembly, header, name.column, "L,%s is the Monitor's own", name.text);
    }
    Symbol *twin = symbol_enter(in_deck, name.text);
    if (twin->card) {
        asm_error(assembly, header, name.column, "%s is already defined, on card %llu", name.text,
                  (unsigned long long)twin->card->number);
    }
    twin->card = header;

    Symbol *symbol = symbol_enter(&routines->by_name, name.text);
    EasyRoutine *routine = allocate(1, sizeof *routine);
    routine->name = symbol->name;
    routine->preface = preface;
    read_routine(assembly, deck, header, routine);
    routine->has_errors = assembly->errors > errors;
    if (symbol->defined) {
        free_routine(routine);
    } else {
        symbol->defined = true;
        symbol->detail = routine;
    }
}

void easy_read_routines(Assembly *assembly, Source *deck, EasyRoutines *routines) {
    SymbolTable in_deck = {0};
    EasyCards remarks = {0};
    bool astray = false;
    SourceCard *card = NULL;
    while (deck && (card = source_next(deck))) {
        if (is_header(card)) {
            define_routine(assembly, deck, card, remarks, routines, &in_deck);
            remarks = (EasyCards){0};
            astray = false;
        } else if (easy_kind(card) == EASY_REMARK) {
            LIST_ADD(&remarks, card);
        } else if (!astray) {
            asm_error(assembly, card, 0, "a library's cards must stand between MACRO and MACTER");
            astray = true;
        }
    }
    free(remarks.items);
    symbols_free(&in_deck);
}

static const char FILED[] = "(library)";

// Copies cards that came as text, so that they outlast their deck.
static void keep_cards(Assembly *assembly, EasyCards *cards) {
    for (size_t i = 0; i < cards->count; i++) {
        SourceCard *kept = arena_copy(&assembly->arena, cards->items[i], sizeof *kept);
        kept->columns = arena_text(&assembly->arena, kept->columns, kept->width);
        kept->text = arena_string(&assembly->arena, kept->text);
        kept->file = FILED;
        cards->items[i] = kept;
    }
}

// The deck is closed at once, since a program may call more routines than there is room for decks.
void easy_read_filed_routine(Assembly *assembly, const FiledRoutine *filed,
                             EasyRoutines *routines) {
    Source *deck = source_of_text(FILED, filed->cards.items, filed->cards.count, assembly->diag);
    size_t known = routines->by_name.count;
    easy_read_routines(assembly, deck, routines);
    for (size_t i = known; i < routines->by_name.count; i++) {
        EasyRoutine *routine = symbol_at(&routines->by_name, i)->detail;
        keep_cards(assembly, &routine->preface);
        keep_cards(assembly, &routine->cards);
    }
    source_close(deck);
}

static Source *open_master(Assembly *assembly, Input *input) {
    const char *name = arena_string(&assembly->arena, input->name);
    Object programs = {0};
    TextBuffer text = {0};
    ProgramTape tape = {.library = &text, .programs = &programs, .without_words = true};
    Source *deck = NULL;
    if (h400_read_program_image(tape_reader_new(input, NULL), &tape)) {
        const char *kept = text.count ? arena_copy(&assembly->arena, text.items, text.count) : "";
        deck = asm_open_text(assembly, name, kept, text.count);
    }
    free(text.items);
    object_free(&programs);
    return deck;
}

Source *easy_open_routines(Assembly *assembly, const char *path) {
    Input *input = input_open(path, assembly->diag);
    Source *deck = !input ? NULL
                   : source_is_tape(input, assembly->deck_options)
                       ? open_master(assembly, input)
                       : asm_open_input(assembly, input);
    assembly->errors += !deck;
    return deck;
}

const EasyRoutine *easy_find_routine(const EasyRoutines *routines, const char *name) {
    const Symbol *symbol = symbol_find(&routines->by_name, name);
    return symbol ? symbol->detail : NULL;
}

void easy_free_routines(EasyRoutines *routines) {
    for (size_t i = 0; i < routines->by_name.count; i++) {
        free_routine(symbol_at(&routines->by_name, i)->detail);
    }
    symbols_free(&routines->by_name);
}
