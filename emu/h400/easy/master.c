#include "emu/h400/easy/master.h"

#include <inttypes.h>
#include <strings.h>

#include "emu/h400/easy/master_routines.h"
#include "formats/base/stable_sort.h"

enum { WORD_DIGITS = 16 };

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

static int compare_to_name(const Segment *segment, const Name *name) {
    int order = h400_compare_names(segment->program, name->program);
    return order != 0 || !name->segment[0] ? order
                                           : h400_compare_names(segment->name, name->segment);
}

// The number of segments that sort before the name, or `with_equals` not after it.
static size_t rank_of(const Master *master, const Name *name, bool with_equals) {
    size_t low = 0;
    for (size_t high = master->programs.segments.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_to_name(master->programs.segments.items[middle], name) < with_equals) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

typedef struct {
    size_t first, end;
} Span;

// Begins with the first segment of that name and holds the rest. Empty if there is none.
static Span find(const Master *master, const Name *name) {
    Span span = {0, master->programs.segments.count};
    if (master->is_in_order) {
        span = (Span){rank_of(master, name, false), rank_of(master, name, true)};
    }
    while (span.first < span.end && !is_named(master->programs.segments.items[span.first], name)) {
        span.first++;
    }
    return span;
}

static bool has(const Master *master, const Name *name) {
    Span span = find(master, name);
    return span.first < span.end;
}

// False after reporting.
static bool look_up(const Master *master, const char *text, Name *name) {
    size_t length = strcspn(text, "/");
    *name = name_of(text, length, text + length + (text[length] == '/'));
    if (has(master, name) && (!text[length] || name->segment[0])) {
        return true;
    }
    diag_trouble(master->diag, at_file(master->programs.origin), "there is no %s %s",
                 text[length] ? "segment" : "program", text);
    return false;
}

static void take_out(Master *master, const Name *name) {
    Segment **segments = master->programs.segments.items;
    size_t *count = &master->programs.segments.count;
    Span span = find(master, name);
    size_t kept = span.first;
    for (size_t i = span.first; i < span.end; i++) {
        if (is_named(segments[i], name)) {
            segment_free(segments[i]);
        } else {
            segments[kept++] = segments[i];
        }
    }
    memmove(segments + kept, segments + span.end, (*count - span.end) * sizeof(Segment *));
    *count -= span.end - kept;
}

// Leaves behind what only told how to file it or to start it.
static Segment *copy_segment(Object *to, const Object *from, const Segment *segment) {
    Segment *copy = object_add_segment(to, segment->program, segment->name);
    copy->has_start = segment->has_start;
    copy->start = segment->start;
    for (size_t i = 0; i < segment->words.count; i++) {
        LIST_ADD(&copy->words, segment->words.items[i]);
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

static int by_segment_name(const void *left, const void *right) {
    const Segment *a = *(Segment *const *)left;
    const Segment *b = *(Segment *const *)right;
    int order = h400_compare_names(a->program, b->program);
    return order != 0 ? order : h400_compare_names(a->name, b->name);
}

static void insert_segment(Master *master, const Object *from, const Segment *segment,
                           const Name *name) {
    size_t place = rank_of(master, name, true);
    size_t after = master->programs.segments.count - place;
    Segment *copy = copy_segment(&master->programs, from, segment);
    Segment **segments = master->programs.segments.items;
    memmove(segments + place + 1, segments + place, after * sizeof(Segment *));
    segments[place] = copy;
}

// Makes room for what is named, or says why not.
static bool make_way(Master *master, const Object *from, const Name *name, bool replace) {
    const char *slash = name->segment[0] ? "/" : "";
    bool present = has(master, name);
    if (present && !replace) {
        diag_finding(master->diag, at_file(from->origin),
                     "the tape has %s%s%s, which stays; RENEW or `hwlib replace` would replace it",
                     name->program, slash, name->segment);
        return false;
    }
    if (present) {
        take_out(master, name);
    }
    master_note_change(master, "%s %s%s%s", present ? "replaced" : "added", name->program, slash,
                       name->segment);
    return true;
}

static void add_program(Master *master, const Object *from, size_t first, size_t end,
                        bool replace) {
    Segment *const *segments = from->segments.items;
    const char *program = segments[first]->program;
    const char *action = property_text(&segments[first]->properties, H400_PROPERTY_PROGRAM_ACTION);
    bool segments_say = false;
    for (size_t i = first; i < end; i++) {
        segments_say |= property_text(&segments[i]->properties, H400_PROPERTY_ACTION) != NULL;
    }
    bool as_whole = action || (replace && !segments_say);
    Name name = name_of(program, strlen(program), "");
    if (as_whole && !make_way(master, from, &name, replace || says_renew(action))) {
        return;
    }
    for (size_t i = first; i < end; i++) {
        name = name_of(program, strlen(program), segments[i]->name);
        action = property_text(&segments[i]->properties, H400_PROPERTY_ACTION);
        if (as_whole || make_way(master, from, &name, replace || says_renew(action))) {
            insert_segment(master, from, segments[i], &name);
        }
    }
}

static bool fits_a_tape(const Master *master, size_t segments, const char *origin) {
    if (segments > PROGRAM_TAPE_MAX_SEGMENTS) {
        diag_trouble(master->diag, at_file(origin), "a tape holds up to %d segments",
                     PROGRAM_TAPE_MAX_SEGMENTS);
    }
    return segments <= PROGRAM_TAPE_MAX_SEGMENTS;
}

bool h400_master_add_programs(Master *master, const Object *programs, bool replace) {
    bool overflowed_earlier = master->programs.segments.count > PROGRAM_TAPE_MAX_SEGMENTS;
    if (overflowed_earlier || !fits_a_tape(master, programs->segments.count, programs->origin)) {
        return false;
    }
    if (!master->is_in_order) {
        stable_sort(master->programs.segments.items, master->programs.segments.count,
                    sizeof(Segment *), by_segment_name);
        master->is_in_order = true;
    }
    for (size_t first = 0, end = 0; first < programs->segments.count; first = end) {
        end = h400_program_end(programs, first);
        add_program(master, programs, first, end, replace);
    }
    return fits_a_tape(master, master->programs.segments.count, programs->origin);
}

bool h400_master_add_master(Master *master, const Master *other, bool replace) {
    TextBuffer library = master_library(other);
    bool sound = master_add_library(master, other->programs.origin, &library, replace);
    free(library.items);
    return h400_master_add_programs(master, &other->programs, replace) && sound;
}

void h400_master_delete(Master *master, const char *name) {
    Name doomed;
    if (strncasecmp(name, "L,", strlen("L,")) == 0) {
        master_delete_routine(master, name + strlen("L,"));
    } else if (look_up(master, name, &doomed)) {
        take_out(master, &doomed);
        master_note_change(master, "deleted %s", name);
    }
}

void h400_master_select(const Master *master, const char *name, Master *run_tape) {
    Name start;
    if (!look_up(master, name, &start)) {
        return;
    }
    const Object *from = &master->programs;
    Name program = name_of(start.program, strlen(start.program), "");
    size_t first = find(master, &program).first;
    run_tape->is_in_order = false;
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
        LIST_ADD(&segment->words, word);
    }
    master_note_change(master, "corrected %s/%s at %u from %s to %016" PRIo64, segment->program,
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
    Span span = find(master, &target);
    if (!target.segment[0] && h400_program_end(&master->programs, span.first) > span.first + 1) {
        diag_trouble(master->diag, NOWHERE, "%s has several segments; name one, as in %s/%s", name,
                     name, master->programs.segments.items[span.first]->name);
        return;
    }
    for (size_t i = span.first; i < span.end; i++) {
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

static bool is_in_order(const Object *programs) {
    Segment *const *segments = programs->segments.items;
    for (size_t i = 1; i < programs->segments.count; i++) {
        if (by_segment_name(&segments[i - 1], &segments[i]) > 0) {
            return false;
        }
    }
    return true;
}

bool h400_master_read(Master *master, TapeReader *image) {
    master->programs.origin =
        arena_string(&master->programs.arena, image ? image->input->name : "");
    TextBuffer library = {0};
    ProgramTape tape = {.library = &library, .programs = &master->programs};
    bool sound = h400_read_program_image(image, &tape);
    if (sound) {
        master->reel_name = tape.reel_name;
        master->is_run_tape = !tape.is_master;
        master->is_in_order = is_in_order(&master->programs);
        sound = master_add_library(master, master->programs.origin, &library, false);
    }
    free(library.items);
    return sound;
}

// What was left out of a card may have changed its sense, as from MACTER_ to MACTER.
static bool reads_back(const TextBuffer *library, Diag *diag) {
    Master trial = h400_master_new("", diag);
    bool sound = master_add_library(&trial, "(library)", library, false);
    if (!sound) {
        diag_trouble(diag, NOWHERE,
                     "without what is left out, the routines could not be read back");
    }
    h400_master_free(&trial);
    return sound;
}

bool h400_master_write(Master *master, RowLayout layout, TapeWriter *writer) {
    TextBuffer library = master_library(master);
    ProgramTape tape = {master->reel_name, !master->is_run_tape, &library,
                        .programs = &master->programs};
    bool written = (!master->lost_characters || reads_back(&library, writer->diag)) &&
                   h400_write_program_tape(&tape, layout, writer);
    free(library.items);
    return written;
}

void h400_master_free(Master *master) {
    object_free(&master->programs);
    master_free_routines(master);
}

void h400_master_list(const Master *master, Output *output) {
    output_printf(output, "%s tape %s\n", master->is_run_tape ? "run" : "master",
                  word_text(master->reel_name).text);
    master_list_routines(master, output);
    for (size_t i = 0; i < master->programs.segments.count; i++) {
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
