#include "emu/h400/master.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#include "emu/h400/routines.h"

enum { WORD_DIGITS = 16 };

static void PRINTF_LIKE(2, 3) note_change(const Master *master, const char *format, ...) {
    if (master->changes) {
        va_list arguments;
        va_start(arguments, format);
        char *line = format_string_list(format, arguments);
        va_end(arguments);
        output_printf(master->changes, "%s\n", line);
        free(line);
    }
}

// Routines.

static int by_routine_name(const void *left, const void *right) {
    return h400_compare_names(((const MasterRoutine *)left)->name,
                              ((const MasterRoutine *)right)->name);
}

// As the tape will hold it: in capitals, and with nothing that a punch record cannot.
static void copy_card(Master *master, const SourceCard *card, PagedText *text) {
    const PunchCode *code = punch_code_default();
    size_t end = size_without_trailing_blanks(card->columns, card->width);
    char line[CARD_TEXT_BYTES];
    size_t size = 0;
    bool told = false;
    for (size_t column = 1; column <= end; column++) {
        int character = source_character(card, column, code);
        bool fits = column <= CARD_COLUMNS && character != NO_CHARACTER && code->glyphs[character];
        if (!fits && !told && card->columns[column - 1] != ' ') {
            told = true;
            diag_loss(master->diag, at_line(card->file, card->number, (unsigned)column),
                      "a tape holds 80 H-400 characters of a card, so %s is left out",
                      glyph_name(source_glyph(card, column)).text);
        }
        if (column <= CARD_COLUMNS) {
            size += utf8_encode(fits ? code->glyphs[character] : ' ', line + size);
        }
    }
    line[size++] = '\n';
    paged_append(text, line, size);
}

static MasterRoutine copy_routine(Master *master, const EasyRoutine *routine) {
    MasterRoutine copy = {.name = arena_string(&master->programs.arena, routine->name)};
    for (size_t i = 0; PAGED_HAS(&routine->preface, i); i++) {
        copy_card(master, routine->preface.items[i], &copy.cards);
    }
    for (size_t i = 0; PAGED_HAS(&routine->cards, i); i++) {
        copy_card(master, routine->cards.items[i], &copy.cards);
    }
    return copy;
}

static void add_routines(Master *master, const EasyRoutines *routines, bool replace) {
    size_t sorted = master->routines.count;
    for (size_t i = 0; PAGED_HAS(&routines->by_name, i); i++) {
        const EasyRoutine *routine = symbol_at(&routines->by_name, i)->detail;
        MasterRoutine copy = copy_routine(master, routine);
        MasterRoutine *old =
            sorted ? bsearch(&copy, master->routines.items, sorted, sizeof copy, by_routine_name)
                   : NULL;
        if (old && !replace) {
            const SourceCard *header = routine->cards.items[0];
            diag_finding(master->diag, at_line(header->file, header->number, 0),
                         "the tape has a routine %s, which stays", routine->name);
            PAGED_FREE(&copy.cards);
            continue;
        }
        note_change(master, "%s L,%s", old ? "replaced" : "added", routine->name);
        if (old) {
            PAGED_FREE(&old->cards);
            *old = copy;
        } else {
            PAGED_ADD(&master->routines, copy);
        }
    }
    paged_sort(master->routines.items, master->routines.count, sizeof(MasterRoutine),
               by_routine_name);
}

bool h400_master_add_routines(Master *master, Input *deck, const DeckOptions *options,
                              bool replace) {
    Source *source = deck ? source_new(deck, NULL, 0, options) : NULL;
    if (!source) {
        return false;
    }
    source_set_code(source, punch_code_default());
    Object cards = {0};
    Assembly assembly = {.source = source, .diag = master->diag, .object = &cards};
    EasyRoutines routines = {0};
    easy_read_routines(&assembly, source, &routines);
    bool sound = assembly.errors == 0 && !source_failed(source);
    if (sound) {
        add_routines(master, &routines, replace);
    } else {
        diag_raise(master->diag, STATUS_FINDING);
    }
    easy_free_routines(&routines);
    assembly_finish(&assembly);
    object_free(&cards);
    source_close(source);
    return sound;
}

bool h400_master_add_library(Master *master, const char *name, const PagedText *text,
                             bool replace) {
    return h400_master_add_routines(master,
                                    input_from_memory(name, text->items, text->count, master->diag),
                                    &(DeckOptions){.format = deck_format_named("text")}, replace);
}

const PagedText *h400_master_library(Master *master) {
    master->library.count = 0;
    for (size_t i = 0; PAGED_HAS(&master->routines, i); i++) {
        const PagedText *cards = &master->routines.items[i].cards;
        paged_append(&master->library, cards->items, cards->count);
    }
    return &master->library;
}

static void delete_routine(Master *master, const char *name) {
    MasterRoutine *routines = master->routines.items;
    for (size_t i = 0; PAGED_HAS(&master->routines, i); i++) {
        if (strcasecmp(routines[i].name, name) == 0) {
            note_change(master, "deleted L,%s", routines[i].name);
            PAGED_FREE(&routines[i].cards);
            memmove(routines + i, routines + i + 1,
                    (--master->routines.count - i) * sizeof *routines);
            return;
        }
    }
    diag_trouble(master->diag, at_file(master->programs.origin), "there is no routine %s", name);
}

// Programs.

// A program, or with `segment` one segment of it.
typedef struct {
    char program[H400_NAME_LENGTH + 2], segment[H400_NAME_LENGTH + 2];
} Name;

// A part that is too long stays too long, and so names nothing.
static Name name_of(const char *program, size_t length, const char *segment) {
    Name name;
    snprintf(name.program, sizeof name.program, "%.*s", (int)length, program);
    snprintf(name.segment, sizeof name.segment, "%s", segment);
    return name;
}

static bool is_named(const Segment *segment, const Name *name) {
    return strcasecmp(segment->program, name->program) == 0 &&
           (!name->segment[0] || strcasecmp(segment->name, name->segment) == 0);
}

// The first such segment's index, or the number of segments.
static size_t find(const Master *master, const Name *name) {
    size_t index = 0;
    while (PAGED_HAS(&master->programs.segments, index) &&
           !is_named(master->programs.segments.items[index], name)) {
        index++;
    }
    return index;
}

// False after reporting.
static bool look_up(const Master *master, const char *text, Name *name) {
    size_t length = strcspn(text, "/");
    *name = name_of(text, length, text + length + (text[length] == '/'));
    if (find(master, name) < master->programs.segments.count &&
        (!text[length] || name->segment[0])) {
        return true;
    }
    diag_trouble(master->diag, at_file(master->programs.origin), "there is no %s %s",
                 text[length] ? "segment" : "program", text);
    return false;
}

// Leaves a gap in the list.
static void take_out(Master *master, size_t index) {
    Segment **place = &master->programs.segments.items[index];
    if (*place) {
        segment_free(*place);
        *place = NULL;
    }
}

static void close_gaps(Master *master) {
    Segment **segments = master->programs.segments.items;
    size_t kept = 0;
    for (size_t i = 0; PAGED_HAS(&master->programs.segments, i); i++) {
        if (segments[i]) {
            segments[kept++] = segments[i];
        }
    }
    master->programs.segments.count = kept;
}

// Leaves behind what only told how to file it or to start it.
static Segment *copy_segment(Object *to, const Object *from, const Segment *segment) {
    Segment *copy = object_add_segment(to, segment->program, segment->name);
    copy->has_start = segment->has_start;
    copy->start = segment->start;
    for (size_t i = 0; PAGED_HAS(&segment->words, i); i++) {
        PAGED_ADD(&copy->words, segment->words.items[i]);
        copy->words.items[i].card = 0;
    }
    for (unsigned number = 1; number <= H400_INDEX_REGISTERS; number++) {
        object_add_property(to, &copy->properties, h400_index_property(number), "%u",
                            h400_segment_index(segment, number));
    }
    object_add_property(to, &copy->properties, H400_PROPERTY_MODULES, "%u",
                        h400_segment_modules(segment));
    object_add_property(to, &copy->properties, H400_PROPERTY_MODEL, "%s",
                        h400_segment_needs_1400(from, segment) ? "h1400" : "h400");
    return copy;
}

static bool says_renew(const char *action) {
    return action && strcmp(action, "RENEW") == 0;
}

// While programs are added, a directory gives for each Name the places of its segments.
typedef struct Listed {
    size_t index;
    struct Listed *next;
} Listed;

static Symbol *heading_of(SymbolTable *directory, const Name *name) {
    char key[sizeof *name];
    snprintf(key, sizeof key, "%s\n%s", name->program, name->segment);
    for (char *at = key; *at; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
    return symbol_enter(directory, key);
}

static void enter_segment(SymbolTable *directory, const Master *master, size_t index) {
    const Segment *segment = master->programs.segments.items[index];
    const char *parts[] = {"", segment->name};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        Name name = name_of(segment->program, strlen(segment->program), parts[i]);
        Symbol *heading = heading_of(directory, &name);
        Listed *listed = arena_allocate(&directory->arena, sizeof *listed);
        *listed = (Listed){index, heading->detail};
        heading->detail = listed;
    }
}

// Makes room for what is named, or says why not.
static bool make_way(Master *master, SymbolTable *directory, const Object *from, const Name *name,
                     bool replace) {
    const char *slash = name->segment[0] ? "/" : "";
    Symbol *heading = heading_of(directory, name);
    const Listed *listed = heading->detail;
    while (listed && !master->programs.segments.items[listed->index]) {
        listed = listed->next;
    }
    bool present = listed != NULL;
    if (present && !replace) {
        diag_finding(master->diag, at_file(from->origin),
                     "the tape has %s%s%s, which stays; RENEW or `hwlib replace` would replace it",
                     name->program, slash, name->segment);
        return false;
    }
    for (; listed; listed = listed->next) {
        take_out(master, listed->index);
    }
    heading->detail = NULL;
    note_change(master, "%s %s%s%s", present ? "replaced" : "added", name->program, slash,
                name->segment);
    return true;
}

static void add_program(Master *master, SymbolTable *directory, const Object *from, size_t first,
                        size_t end, bool replace) {
    Segment *const *segments = from->segments.items;
    const char *program = segments[first]->program;
    const char *action = property_text(&segments[first]->properties, H400_PROPERTY_PROGRAM_ACTION);
    bool segments_say = false;
    for (size_t i = first; i < end; i++) {
        segments_say |= property_text(&segments[i]->properties, H400_PROPERTY_ACTION) != NULL;
    }
    bool as_whole = action || (replace && !segments_say);
    Name name = name_of(program, strlen(program), "");
    if (as_whole && !make_way(master, directory, from, &name, replace || says_renew(action))) {
        return;
    }
    for (size_t i = first; i < end; i++) {
        name = name_of(program, strlen(program), segments[i]->name);
        action = property_text(&segments[i]->properties, H400_PROPERTY_ACTION);
        if (as_whole || make_way(master, directory, from, &name, replace || says_renew(action))) {
            copy_segment(&master->programs, from, segments[i]);
            enter_segment(directory, master, master->programs.segments.count - 1);
        }
    }
}

static int by_segment_name(const void *left, const void *right) {
    const Segment *a = *(Segment *const *)left;
    const Segment *b = *(Segment *const *)right;
    int order = h400_compare_names(a->program, b->program);
    return order != 0 ? order : h400_compare_names(a->name, b->name);
}

void h400_master_add_programs(Master *master, const Object *programs, bool replace) {
    if (programs->segments.count > PROGRAM_TAPE_MAX_SEGMENTS) {
        diag_trouble(master->diag, at_file(programs->origin), "a tape holds up to %d segments",
                     PROGRAM_TAPE_MAX_SEGMENTS);
        return;
    }
    SymbolTable directory = {0};
    for (size_t i = 0; PAGED_HAS(&master->programs.segments, i); i++) {
        enter_segment(&directory, master, i);
    }
    for (size_t first = 0, end = 0; PAGED_HAS(&programs->segments, first); first = end) {
        end = h400_program_end(programs, first);
        add_program(master, &directory, programs, first, end, replace);
    }
    symbols_free(&directory);
    close_gaps(master);
    paged_sort(master->programs.segments.items, master->programs.segments.count, sizeof(Segment *),
               by_segment_name);
}

void h400_master_delete(Master *master, const char *name) {
    Name doomed;
    if (strncasecmp(name, "L,", strlen("L,")) == 0) {
        delete_routine(master, name + strlen("L,"));
    } else if (look_up(master, name, &doomed)) {
        for (size_t i = 0; PAGED_HAS(&master->programs.segments, i); i++) {
            if (is_named(master->programs.segments.items[i], &doomed)) {
                take_out(master, i);
            }
        }
        close_gaps(master);
        note_change(master, "deleted %s", name);
    }
}

void h400_master_select(const Master *master, const char *name, Master *run_tape) {
    Name start;
    if (!look_up(master, name, &start)) {
        return;
    }
    const Object *from = &master->programs;
    Name program = name_of(start.program, strlen(start.program), "");
    size_t first = find(master, &program);
    for (size_t i = first, end = h400_program_end(from, first); i < end; i++) {
        const Segment *segment = from->segments.items[i];
        Segment *copy = copy_segment(&run_tape->programs, from, segment);
        if (start.segment[0] ? is_named(segment, &start) : h400_segment_is_first(segment)) {
            object_add_property(&run_tape->programs, &copy->properties, H400_PROPERTY_FIRST, "1");
        }
    }
}

// Corrections.

static bool parse_correction(const char *text, ObjectWord *word) {
    bool is_octal = strncasecmp(text, "O#", strlen("O#")) == 0;
    text += is_octal ? strlen("O#") : 0;
    uint64_t address = 0;
    if (!scan_number(&text, is_octal ? 8 : 10, &address) || address > UINT32_MAX || *text != '=') {
        return false;
    }
    *word = (ObjectWord){.address = (uint32_t)address};
    unsigned digits = 0;
    for (text++; *text == ' ' || (*text >= '0' && *text <= '7'); text++) {
        if (*text != ' ') {
            word->value = word->value << 3 | (Word)(*text - '0');
            digits++;
        }
    }
    return !*text && digits == WORD_DIGITS;
}

static void correct_segment(Master *master, Segment *segment, ObjectWord word) {
    uint32_t size = h400_segment_modules(segment) * H400_MODULE_WORDS;
    if (size == H400_BANK_WORDS && h400_segment_needs_1400(&master->programs, segment)) {
        size = H400_MAX_WORDS;
    }
    if (word.address >= size) {
        diag_trouble(master->diag, NOWHERE, "address %u is outside the %u words of program %s",
                     word.address, size, segment->program);
        return;
    }

    // Of two words for one address, the later is the one that stays in memory.
    size_t at = segment->words.count;
    while (at > 0 && segment->words.items[at - 1].address != word.address) {
        at--;
    }
    char old[WORD_DIGITS + 1] = "nothing";
    if (at > 0) {
        snprintf(old, sizeof old, "%016" PRIo64, segment->words.items[at - 1].value & WORD_MASK);
        segment->words.items[at - 1] = word;
    } else {
        PAGED_ADD(&segment->words, word);
    }
    note_change(master, "corrected %s/%s at %u from %s to %016" PRIo64, segment->program,
                segment->name, word.address, old, word.value);
}

void h400_master_correct(Master *master, const char *name, const char *correction) {
    Name target;
    ObjectWord word;
    if (!look_up(master, name, &target)) {
        return;
    }
    if (!parse_correction(correction, &word)) {
        diag_trouble(master->diag, NOWHERE,
                     "a correction is an address, = and %d octal digits, not '%s'", WORD_DIGITS,
                     correction);
        return;
    }
    size_t first = find(master, &target);
    if (!target.segment[0] && h400_program_end(&master->programs, first) > first + 1) {
        diag_trouble(master->diag, NOWHERE, "%s has several segments; name one, as in %s/%s", name,
                     name, master->programs.segments.items[first]->name);
        return;
    }
    for (size_t i = first; PAGED_HAS(&master->programs.segments, i); i++) {
        if (is_named(master->programs.segments.items[i], &target)) {
            correct_segment(master, master->programs.segments.items[i], word);
        }
    }
}

// The tape.

Master h400_master_new(const char *reel_name, Diag *diag) {
    Master master = {.diag = diag};
    word_from_text(reel_name, CHARACTERS_PER_WORD, &master.reel_name);
    return master;
}

bool h400_master_read(Master *master, TapeReader *image) {
    master->programs.origin =
        arena_string(&master->programs.arena, image ? image->input->name : "");
    ProgramTape tape = {.library = &master->library, .programs = &master->programs};
    if (!h400_read_program_image(image, &tape)) {
        return false;
    }
    master->reel_name = tape.reel_name;
    master->is_run_tape = !tape.is_master;
    return h400_master_add_library(master, master->programs.origin, &master->library, false);
}

bool h400_master_write(Master *master, RowLayout layout, TapeWriter *writer) {
    h400_master_library(master);
    ProgramTape tape = {master->reel_name, !master->is_run_tape, &master->library,
                        .programs = &master->programs};
    return h400_write_program_tape(&tape, layout, writer);
}

void h400_master_free(Master *master) {
    object_free(&master->programs);
    for (size_t i = 0; PAGED_HAS(&master->routines, i); i++) {
        PAGED_FREE(&master->routines.items[i].cards);
    }
    PAGED_FREE(&master->routines);
    PAGED_FREE(&master->library);
}

void h400_master_list(const Master *master, Output *output) {
    output_printf(output, "%s tape %s\n", master->is_run_tape ? "run" : "master",
                  word_text(master->reel_name).text);
    for (size_t i = 0; PAGED_HAS(&master->routines, i); i++) {
        const MasterRoutine *routine = &master->routines.items[i];
        output_printf(output, "routine  %-6s         %5zu cards\n", routine->name,
                      paged_count_lines(&routine->cards));
    }
    for (size_t i = 0; PAGED_HAS(&master->programs.segments, i); i++) {
        const Segment *segment = master->programs.segments.items[i];
        output_printf(output, "program  %-6s  %-6s %5zu word%s", segment->program, segment->name,
                      segment->words.count, plural(segment->words.count));
        if (segment->has_start) {
            output_printf(output, ", starts at %u", segment->start);
        }
        output_printf(output, "%s%s\n", h400_segment_is_first(segment) ? ", loaded first" : "",
                      h400_segment_needs_1400(&master->programs, segment) ? ", for an H-1400" : "");
    }
}
