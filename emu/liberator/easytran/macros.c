// Autocoder's macros and library routines. In a model card, ) and two characters stand for a
// parameter: the zone of the second says whether the card depends on it, or that it is a label.
#include <ctype.h>
#include <unistd.h>

#include "emu/liberator/easytran/easytran.h"
#include "formats/base/path.h"

enum { LABEL = 6, OPERATION = 16, OPERANDS = 21, LAST_COLUMN = 72, MOST_PARAMETERS = 99 };
enum { PLAIN, IF_ABSENT, LOCAL_LABEL, IF_GIVEN, CODE_LENGTH = 3 };

typedef struct Model {
    const SourceCard *card;
    struct Model *next;
} Model;

typedef struct {
    Symbol symbol;
    Model *first, *last;
} Macro;

typedef struct {
    const char *texts[MOST_PARAMETERS + 1]; // the call's label, then its operands; or NULL
    unsigned count, serial;
} Parameters;

// Libraries.

static Macro *define(Easytran *easytran, const char *name) {
    Macro *macro = symbol_enter_record(&easytran->macros, name, sizeof *macro);
    macro->symbol.defined = true;
    macro->first = macro->last = NULL;
    return macro;
}

// Each HEADR card begins a macro. A deck without one is a single macro, named as its file is.
static void read_library(Easytran *easytran, const char *path, bool is_one_macro) {
    Source *source = asm_open_deck(easytran->assembly, path);
    char name[OPERATION - LABEL + 1];
    const char *file = path_last_part(path);
    snprintf(name, sizeof name, "%.*s", (int)strcspn(file, "."), file);
    for (char *at = name; *at; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
    Macro *macro = source ? define(easytran, name) : NULL;
    for (const SourceCard *card; source && (card = source_next(source));) {
        char operation[8];
        source_field(card, OPERATION, OPERANDS - 1, operation);
        if (strcmp(operation, "HEADR") == 0 && card->columns[LABEL - 1] != '*') {
            source_field(card, LABEL, OPERATION - 1, name);
            macro = is_one_macro || strcmp(name, macro->symbol.name) == 0 ? macro
                                                                          : define(easytran, name);
            continue;
        }
        Model *model = arena_allocate(&easytran->assembly->arena, sizeof *model);
        model->card = card;
        *(macro->last ? &macro->last->next : &macro->first) = model;
        macro->last = model;
    }
}

void easytran_read_libraries(Easytran *easytran) {
    for (size_t i = 0; i < easytran->assembly->libraries->count; i++) {
        read_library(easytran, easytran->assembly->libraries->items[i], false);
    }
    static const StringList NONE;
    easytran->assembly->libraries = &NONE; // they are not Easycoder's
}

// Otherwise it may be NAME.mac or name.mac, beside the program.
static const Macro *find_macro(Easytran *easytran, const char *name) {
    bool is_word = !name[strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")];
    const char *deck = source_name(easytran->assembly->source);
    char *folder = path_folder(deck);
    char file[16];
    snprintf(file, sizeof file, "%s.mac", name);
    for (int i = 0; i < 2 && is_word && !symbol_find(&easytran->macros, name); i++) {
        char *path = asm_path_beside(easytran->assembly, deck, file);
        char *inside = access(path, F_OK) == 0 ? path_within(folder, path) : NULL;
        if (inside) {
            read_library(easytran, arena_string(&easytran->assembly->arena, path), true);
        }
        free(inside);
        free(path);
        for (char *at = file; *at; at++) {
            *at = (char)tolower((unsigned char)*at);
        }
    }
    free(folder);
    return (const Macro *)symbol_find(&easytran->macros, name);
}

// Expansion.

static Parameters parameters_of(Easytran *easytran, const SourceCard *text) {
    Arena *arena = &easytran->assembly->arena;
    Parameters parameters = {.serial = easytran->calls++ % 1000};
    char label[OPERATION - LABEL + 1];
    source_field(text, LABEL, OPERATION - 1, label);
    parameters.texts[0] = *label ? arena_string(arena, label) : NULL;
    const char *at = text->columns + OPERANDS - 1;
    const char *limit = text->columns + LAST_COLUMN;
    at += *at == ' ' && at[1] != '*'; // as after an operation of five letters
    for (bool goes_on = *at != ' '; goes_on && parameters.count < MOST_PARAMETERS;) {
        const char *first = at;
        for (bool in_text = false; at < limit && (in_text || (*at != ',' && *at != ' ')); at++) {
            in_text ^= *at == '@';
        }
        parameters.texts[++parameters.count] =
            at > first ? arena_text(arena, first, (size_t)(at - first)) : NULL;
        goes_on = at < limit && *at++ == ',';
        at += goes_on && at < limit && *at == ' ';
    }
    return parameters;
}

static bool is_parameter(const char *text, unsigned *number, unsigned *zone) {
    int units = text[0] == ')' && isdigit(text[1]) ? ibm_character(text[2]) : -1;
    if (units < 0 || (units & IBM_DIGIT) == 0 || (units & IBM_DIGIT) > IBM_ZERO) {
        return false;
    }
    *number = 10 * (unsigned)(text[1] - '0') + ibm_digit_value((uint8_t)units);
    *zone = (unsigned)units >> 4;
    return true;
}

// Appends the columns up to `end`, with the parameters put in. False if the card is to be left out.
static bool substitute(const Parameters *parameters, const char *at, const char *end,
                       TextBuffer *line) {
    while (at < end) {
        unsigned number = 0;
        unsigned zone = PLAIN;
        if (end - at < CODE_LENGTH || !is_parameter(at, &number, &zone)) {
            LIST_ADD(line, *at++);
            continue;
        }
        const char *text = parameters->texts[number];
        if (zone == (text ? IF_ABSENT : IF_GIVEN)) {
            return false;
        }
        char label[LABEL_LENGTH + 1];
        snprintf(label, sizeof label, "%.3s%03u", at, parameters->serial % 1000);
        text = zone == LOCAL_LABEL ? label : text;
        text_buffer_append(line, text ? text : "", text ? strlen(text) : 0);
        at += CODE_LENGTH;
    }
    return true;
}

// NULL if the card is left out.
static const SourceCard *generate(Easytran *easytran, const SourceCard *model,
                                  const Parameters *parameters, const SourceCard *call) {
    const size_t ends[] = {LABEL - 1, OPERATION - 1, OPERANDS - 1, model->width};
    if (model->columns[LABEL - 1] == '*' || !strchr(model->columns, ')')) {
        return model;
    }
    TextBuffer line = {0};
    bool is_kept = true;
    for (size_t i = 0, first = 0; i < COUNT_OF(ends) && is_kept; first = ends[i++]) {
        is_kept = substitute(parameters, model->columns + first, model->columns + ends[i], &line);
        while (line.count < ends[i]) {
            LIST_ADD(&line, ' ');
        }
        line.count = i + 1 < COUNT_OF(ends) ? ends[i] : line.count;
    }
    LIST_ADD(&line, '\0');
    const SourceCard *card =
        is_kept ? source_make_card(&easytran->assembly->arena, line.items, call) : NULL;
    free(line.items);
    return card;
}

static void read_made_card(Easytran *easytran, SourceCard *card, const char *label,
                           const char *operation, const char *operand) {
    char *line = format_string("     %-10.10s%-5s%s", label ? label : "", operation, operand);
    easytran_read_autocoder(easytran, card,
                            source_make_card(&easytran->assembly->arena, line, card));
    free(line);
}

static void expand(Easytran *easytran, const Macro *macro, const Parameters *parameters,
                   SourceCard *card) {
    if (easytran->depth == EASYTRAN_MAX_MACRO_DEPTH) {
        asm_error(easytran->assembly, card, 0, "macros are nested more than %d deep",
                  EASYTRAN_MAX_MACRO_DEPTH);
        easytran->has_ended = true;
        return;
    }
    bool takes_label = false;
    for (const Model *model = macro->first; model; model = model->next) {
        takes_label |= strncmp(model->card->columns + LABEL - 1, ")00", CODE_LENGTH) == 0;
    }
    if (parameters->texts[0] && !takes_label) {
        read_made_card(easytran, card, parameters->texts[0], "EQU", "*+1");
    }
    easytran->depth++;
    for (const Model *model = macro->first; model && !easytran->has_ended; model = model->next) {
        const SourceCard *text = generate(easytran, model->card, parameters, card);
        if (text) {
            easytran_read_autocoder(easytran, card, text);
        }
    }
    easytran->depth--;
}

bool easytran_expand_macro(Easytran *easytran, const char *name, SourceCard *card,
                           const SourceCard *text) {
    const Macro *macro = find_macro(easytran, name);
    if (macro) {
        Parameters parameters = parameters_of(easytran, text);
        expand(easytran, macro, &parameters, card);
    }
    return macro != NULL;
}

// CALL makes a branch, with a constant after it for each further operand. A routine is named by
// its first three letters, if not by all.
void easytran_call(Easytran *easytran, SourceCard *card, const SourceCard *text, bool branches) {
    Parameters parameters = parameters_of(easytran, text);
    char name[LABEL_LENGTH + 1];
    snprintf(name, sizeof name, "%s", parameters.texts[1] ? parameters.texts[1] : "");
    const Macro *routine = *name ? find_macro(easytran, name) : NULL;
    name[CODE_LENGTH] = '\0';
    routine = routine || !*name ? routine : find_macro(easytran, name);
    if (!routine) {
        asm_error(easytran->assembly, card, 0, "no --library or .mac file has the routine '%s'",
                  parameters.texts[1] ? parameters.texts[1] : "");
        return;
    }
    if (!routine->symbol.card) {
        symbol_find(&easytran->macros, routine->symbol.name)->card = card;
        LIST_ADD(&easytran->called, routine->symbol.name);
    }
    for (unsigned i = 1; branches && i <= parameters.count; i++) {
        read_made_card(easytran, card, i == 1 ? parameters.texts[0] : NULL, i == 1 ? "B" : "DCW",
                       parameters.texts[i] ? parameters.texts[i] : "");
    }
}

void easytran_bring_in_routines(Easytran *easytran) {
    while (easytran->brought_in < easytran->called.count) {
        const Macro *routine = (const Macro *)symbol_find(
            &easytran->macros, easytran->called.items[easytran->brought_in++]);
        Parameters none = {.serial = easytran->calls++};
        expand(easytran, routine, &none, routine->symbol.card);
    }
}
