// From a deck to programs and segments: where a program ends, and the options of its PROGRAM and
// SEGMENT cards. EASY II manual, Section V.
#include "emu/h400/easy/easy.h"
#include "formats/base/stable_sort.h"

static const char DEFAULT_NAME[] = "MAIN";

typedef struct {
    char text[EASY_NUMBER_WIDTH + 1];
} CardNumber;

typedef struct {
    Assembly *assembly;
    EasyProgram *program;
    EasyStatements statements;
    SymbolTable numbers; // of the cards so far, where they are to be sorted
    bool numbers_repeat;
    const SourceCard *segment; // the latest SEGMENT card
    bool segment_is_foreign;   // that card failed the identification check
} Reader;

// Card numbers.

static bool is_numbered(const SourceCard *card) {
    return !source_is_blank(card, 1, EASY_NUMBER_WIDTH);
}

static CardNumber card_number(const SourceCard *card) {
    CardNumber number = {""};
    for (size_t i = 0; i < EASY_NUMBER_WIDTH; i++) {
        number.text[i] = card->columns[i] == ' ' ? '0' : card->columns[i];
    }
    return number;
}

static bool is_sorting(const Reader *reader) {
    return easy_has_option(reader->program->director, EASY_SORT_OPTION, 'S') ||
           easy_has_option(reader->segment, EASY_SORT_OPTION, 'S');
}

typedef struct {
    CardNumber number;
    EasyStatement statement;
} SortItem;

static int by_number(const void *left, const void *right) {
    const SortItem *a = left;
    const SortItem *b = right;
    return strcmp(a->number.text, b->number.text);
}

// Sorts the cards that follow a director. One without a number stays behind the card before it.
static void sort_after(Assembly *assembly, EasyStatements *statements, const SourceCard *director) {
    size_t first = 0;
    while (first < statements->count && statements->items[first++].card != director) {
    }
    size_t count = statements->count - first;
    SortItem *items = allocate(count, sizeof *items);
    CardNumber number = {""};
    for (size_t i = 0; first + i < statements->count; i++) {
        EasyStatement statement = statements->items[first + i];
        if (is_numbered(statement.card)) {
            number = card_number(statement.card);
        } else if (statement.kind != EASY_REMARK) {
            asm_warning(assembly, statement.card, 1, "the card has no number to be sorted by");
        }
        items[i] = (SortItem){number, statement};
    }
    stable_sort(items, count, sizeof *items, by_number);
    for (size_t i = 0; first + i < statements->count; i++) {
        statements->items[first + i] = items[i].statement;
    }
    free(items);
}

// Reading.

static bool identification_differs(const SourceCard *card, const SourceCard *director) {
    return easy_has_option(director, EASY_IDENTIFY_OPTION, 'I') &&
           memcmp(&card->columns[EASY_IDENTIFICATION - 1],
                  &director->columns[EASY_IDENTIFICATION - 1],
                  CARD_COLUMNS - EASY_IDENTIFICATION + 1) != 0;
}

static bool is_foreign(const Reader *reader, const SourceCard *card) {
    bool segment_checks =
        card != reader->segment && easy_has_option(reader->segment, EASY_IDENTIFY_OPTION, 'I');
    return identification_differs(card,
                                  segment_checks ? reader->segment : reader->program->director);
}

// Auerbach has remarks marked by R or P alone, but either may also be the tag of a faulty card.
static bool is_bare_remark(const SourceCard *card) {
    EasyField location = easy_location_field(card);
    return (strcmp(location.text, "R") == 0 || strcmp(location.text, "P") == 0) &&
           easy_kind(card) == EASY_UNKNOWN;
}

// Returns whether the card closes a segment.
static bool take_card(Reader *reader, SourceCard *card) {
    EasyKind kind = easy_kind(card);
    if (is_bare_remark(card)) {
        asm_warning(reader->assembly, card, EASY_LOCATION,
                    "taken for a remark, which should have a comma in column 10");
        kind = EASY_REMARK;
    }
    if (kind == EASY_PROGRAM) {
        reader->program->director = card;
    } else if (kind == EASY_SEGMENT) {
        reader->segment = card;
        reader->segment_is_foreign = is_foreign(reader, card);
    }
    bool foreign = reader->segment_is_foreign || is_foreign(reader, card);
    if (foreign && kind != EASY_REMARK) {
        asm_warning(reader->assembly, card, EASY_IDENTIFICATION,
                    "%s identification does not match, so the card is not assembled",
                    reader->segment_is_foreign && kind != EASY_SEGMENT ? "its segment's" : "the");
    }
    if (is_sorting(reader) && is_numbered(card) && !foreign) {
        Symbol *number = symbol_enter(&reader->numbers, card_number(card).text);
        reader->numbers_repeat = reader->numbers_repeat || number->defined;
        number->defined = true;
    }
    LIST_ADD(&reader->statements, (EasyStatement){card, .kind = foreign ? EASY_REMARK : kind});
    return kind == EASY_BEGIN && (!foreign || reader->segment_is_foreign);
}

// The kind of the next card that is no remark, or EASY_REMARK if there is none.
static EasyKind kind_ahead(Source *source) {
    const SourceCard *card;
    for (size_t i = 0; (card = source_peek(source, i)); i++) {
        if (easy_kind(card) != EASY_REMARK) {
            return easy_kind(card);
        }
    }
    return EASY_REMARK;
}

// Corrections to a deck that is to be sorted may be filed behind its BEGIN card, but so may data
// that looks like a program. The cards count as corrections only if all those with a statement and
// a number, up to the next director, fit into gaps before BEGIN.
static size_t count_late_cards(const Reader *reader, const SourceCard *begin) {
    size_t count = 0;
    const SourceCard *card;
    for (; is_sorting(reader) && (card = source_peek(reader->assembly->source, count)); count++) {
        EasyKind kind = easy_kind(card);
        if (!is_numbered(card) || kind == EASY_UNKNOWN || kind == EASY_PROGRAM ||
            kind == EASY_SEGMENT || source_is_blank(card, EASY_LOCATION, EASY_REMARKS - 1)) {
            break;
        }
        CardNumber number = card_number(card);
        if (strcmp(number.text, card_number(begin).text) >= 0 ||
            symbol_find(&reader->numbers, number.text)) {
            return 0;
        }
    }
    return count;
}

static void take_late_cards(Reader *reader, const SourceCard *begin) {
    size_t count = count_late_cards(reader, begin);
    for (size_t i = 0; i < count; i++) {
        SourceCard *card = asm_next_card(reader->assembly);
        if (!card) {
            return;
        }
        if (i == 0) {
            asm_warning(reader->assembly, card, 1, "%zu card%s after BEGIN sorted into the program",
                        count, count == 1 ? " is" : "s are");
        }
        take_card(reader, card);
    }
}

// BEGIN need only follow the last word, so a SETLOC for the literals or an EQUALS may come later.
// With data behind them, there is no telling such cards from data.
static void take_closing_controls(Reader *reader) {
    size_t count = 0;
    const SourceCard *card;
    for (size_t i = 0; (card = source_peek(reader->assembly->source, i)); i++) {
        EasyKind kind = easy_kind(card);
        if (kind == EASY_SEGMENT || kind == EASY_PROGRAM) {
            break;
        }
        if (kind == EASY_SETLOC || kind == EASY_EQUALS) {
            count = i + 1;
        } else if (kind != EASY_REMARK) {
            return;
        }
    }
    for (SourceCard *taken; count > 0 && (taken = asm_next_card(reader->assembly)); count--) {
        take_card(reader, taken);
    }
}

// Returns whether another program follows.
static bool read_cards(Reader *reader) {
    Source *source = reader->assembly->source;
    bool started = false;
    const SourceCard *next;
    while ((next = source_peek(source, 0))) {
        EasyKind kind = easy_kind(next);
        if (kind == EASY_PROGRAM && started) {
            return true;
        }
        started = started || (kind != EASY_REMARK && !is_bare_remark(next));
        SourceCard *card = asm_next_card(reader->assembly);
        if (!card) {
            break;
        }
        if (take_card(reader, card)) {
            take_late_cards(reader, card);
            take_closing_controls(reader);
            EasyKind ahead = kind_ahead(source);
            if (ahead != EASY_SEGMENT) {
                return ahead == EASY_PROGRAM;
            }
        }
    }
    size_t count = reader->statements.count;
    asm_error(reader->assembly, count ? reader->statements.items[count - 1].card : NULL, 0,
              "the deck ends without a BEGIN card");
    return false;
}

// Directors.

static void read_name(Assembly *assembly, SourceCard *card, H400Field field, const char *of,
                      char name[H400_NAME_LENGTH + 1]) {
    EasyField written = easy_address_field(card, field);
    Word spelled;
    if (!written.text[0]) {
        asm_warning(assembly, card, written.column, "the %s has no name; it is called %s", of,
                    DEFAULT_NAME);
    } else if (!word_from_text(written.text, H400_NAME_LENGTH, &spelled) ||
               strchr(written.text, '~')) {
        asm_error(assembly, card, written.column, "a %s's name is up to six letters and digits",
                  of);
    }
    snprintf(name, H400_NAME_LENGTH + 1, "%.6s", written.text[0] ? written.text : DEFAULT_NAME);
}

static void check_option(Assembly *assembly, SourceCard *card, unsigned column, char letter) {
    if (!easy_has_option(card, column, letter) && !easy_has_option(card, column, ' ')) {
        asm_warning(assembly, card, column, "only %c or a blank means anything here", letter);
    }
}

static void check_director(Assembly *assembly, SourceCard *card) {
    EasyField action = easy_location_field(card);
    if (action.text[0] && strcmp(action.text, "NEW") != 0 && strcmp(action.text, "RENEW") != 0) {
        asm_error(assembly, card, action.column, "the action is NEW, RENEW or blank, not %s",
                  action.text);
    }
    check_option(assembly, card, EASY_SORT_OPTION, 'S');
    check_option(assembly, card, EASY_IDENTIFY_OPTION, 'I');
    check_option(assembly, card, EASY_PUNCH_OPTION, 'P');
}

static void read_program_director(Assembly *assembly, EasyProgram *program) {
    SourceCard *card = program->director;
    check_director(assembly, card);
    read_name(assembly, card, H400_A, "program", program->name);
    char modules = card->columns[EASY_MEMORY_OPTION - 1];
    if (modules >= '1' && modules <= '0' + H400_MAX_MODULES) {
        program->modules = (unsigned)(modules - '0');
    } else if (modules != ' ') {
        asm_warning(assembly, card, EASY_MEMORY_OPTION, "the memory size is 1, 2, 3, 4 or blank");
    }
    program->may_multiply = easy_has_option(card, EASY_MULTIPLY_OPTION, 'S');
}

static void read_segment_director(Assembly *assembly, EasyProgram *program, EasySegment *segment) {
    SourceCard *card = segment->director;
    check_director(assembly, card);
    read_name(assembly, card, H400_B, "segment", segment->name);
    EasyField owner = easy_address_field(card, H400_A);
    if (!program->director && program->segments.count == 0) {
        read_name(assembly, card, H400_A, "program", program->name);
    } else if (strcmp(owner.text, program->name) != 0) {
        asm_warning(assembly, card, owner.column, "the program is %s, not '%s'", program->name,
                    owner.text);
    }
    EasyField command = easy_command_field(card);
    const char *count = strchr(command.text, ',');
    uint64_t common = 0;
    if (count && (!parse_number(count + 1, 10, EASY_MAX_COMMON, &common) || common == 0)) {
        asm_error(assembly, card, command.column, "a segment is common to 1 to %d others",
                  EASY_MAX_COMMON);
        common = 0;
    }
    segment->common_to = (unsigned)common;
}

static void divide_into_segments(const Reader *reader) {
    EasyProgram *program = reader->program;
    for (size_t i = 0; i < reader->statements.count; i++) {
        EasyStatement statement = reader->statements.items[i];
        bool heads = statement.kind == EASY_REMARK || statement.kind == EASY_PROGRAM;
        if (statement.kind == EASY_SEGMENT) {
            EasySegment segment = {.director = statement.card};
            read_segment_director(reader->assembly, program, &segment);
            LIST_ADD(&program->segments, segment);
        } else if (program->segments.count == 0 && !heads) {
            asm_warning(reader->assembly, statement.card, 0, "no SEGMENT card comes before this");
            EasySegment segment = {0};
            memcpy(segment.name, DEFAULT_NAME, sizeof DEFAULT_NAME);
            LIST_ADD(&program->segments, segment);
        }
        size_t count = program->segments.count;
        EasyStatements *list =
            count ? &program->segments.items[count - 1].statements : &program->heading;
        LIST_ADD(list, statement);
    }
}

static int by_name(const void *left, const void *right) {
    const EasySegment *a = left;
    const EasySegment *b = right;
    return h400_compare_names(a->name, b->name);
}

static int name_against_segment(const void *name, const void *segment) {
    return h400_compare_names(name, ((const EasySegment *)segment)->name);
}

bool easy_has_segment(const EasyProgram *program, const char *name) {
    return bsearch(name, program->segments.items, program->segments.count, sizeof(EasySegment),
                   name_against_segment) != NULL;
}

static void order_segments(Assembly *assembly, EasyProgram *program) {
    EasySegment *segments = program->segments.items;
    stable_sort(segments, program->segments.count, sizeof *segments, by_name);
    for (size_t i = 1; i < program->segments.count; i++) {
        if (strcmp(segments[i].name, segments[i - 1].name) == 0) {
            asm_error(assembly, segments[i].director, EASY_B, "there is already a segment %s",
                      segments[i].name);
        }
    }
}

bool easy_read_program(Assembly *assembly, EasyProgram *program) {
    *program = (EasyProgram){.modules = H400_MAX_MODULES, .may_multiply = true};
    memcpy(program->name, DEFAULT_NAME, sizeof DEFAULT_NAME);
    Reader reader = {.assembly = assembly, .program = program};
    bool more = read_cards(&reader);
    if (program->director) {
        read_program_director(assembly, program);
    } else if (reader.statements.count > 0) {
        asm_warning(assembly, reader.statements.items[0].card, 0, "there is no PROGRAM card");
    }

    // Numbers that repeat cannot order a whole program. They are taken to start afresh by segment.
    bool sorts_all = easy_has_option(program->director, EASY_SORT_OPTION, 'S');
    if (sorts_all && !reader.numbers_repeat) {
        sort_after(assembly, &reader.statements, program->director);
    }
    divide_into_segments(&reader);
    for (size_t i = 0; i < program->segments.count; i++) {
        EasySegment *segment = &program->segments.items[i];
        if (sorts_all || easy_has_option(segment->director, EASY_SORT_OPTION, 'S')) {
            sort_after(assembly, &segment->statements, segment->statements.items[0].card);
        }
    }
    if (program->segments.count == 0 && program->director) {
        asm_error(assembly, program->director, 0, "the program has no segment");
    }
    order_segments(assembly, program);
    free(reader.statements.items);
    symbols_free(&reader.numbers);
    return more;
}

void easy_free_program(EasyProgram *program) {
    for (size_t i = 0; i < program->segments.count; i++) {
        free(program->segments.items[i].statements.items);
        symbols_free(&program->segments.items[i].tags);
    }
    free(program->segments.items);
    free(program->heading.items);
}
