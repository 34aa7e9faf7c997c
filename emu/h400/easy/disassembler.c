// Code is told from data by following the flow of control, from each segment's start and from the
// call locations. An object that came from the assembler also says which words were instructions.
#include "emu/h400/easy/disassembler.h"

#include "emu/h400/cpu/cpu.h"
#include "emu/h400/easy/easy.h"
#include "emu/h400/isa/notation.h"

enum { FIRST_FREE_WORD = 96, SHORTEST_REPEAT = 4, LONGEST_TABLE = 64 };

typedef struct {
    Word word;
    bool loaded, is_code;
    bool followed; // the flow from here has been, or is about to be, traced
    const char *tag;
} Cell;

typedef struct {
    Output *output;
    const Segment *segment;
    unsigned bank_words;
    Cell *cells;            // by address
    LIST(uint32_t) touched; // the addresses of the cells in use
    LIST(uint32_t) to_trace;
    bool *outside_jumps; // addresses that a segment jumps to but does not load
    SymbolTable tags;
} Disassembler;

static Cell *touch(Disassembler *state, uint32_t address) {
    Cell *cell = &state->cells[address];
    if (!cell->loaded && !cell->tag) {
        LIST_ADD(&state->touched, address);
    }
    return cell;
}

static uint32_t in_bank_of(uint32_t address, unsigned offset) {
    return address - address % H400_BANK_WORDS + offset % H400_BANK_WORDS;
}

// The flow of control.

static bool could_be_code(const Cell *cell) {
    return cell->loaded && h400_operation_of(cell->word) != H400_UNASSIGNED;
}

static void reach(Disassembler *state, uint32_t address) {
    Cell *cell = &state->cells[address];
    if (!cell->loaded) {
        state->outside_jumps[address] = true;
    } else if (!cell->followed && could_be_code(cell)) {
        cell->followed = cell->is_code = true;
        LIST_ADD(&state->to_trace, address);
    }
}

static bool goes_on(Word word) {
    switch (h400_operation_of(word)) {
    case H400_SCH:
    case H400_TSC:
    case H400_SCO:
    case H400_RTX:
    case H400_RPX:
    case H400_SBI:
    case H400_EXIT:
    case H400_RDSEG:
    case H400_RDSEGX: return false;
    default: return true; // STX too, since subroutines come back
    }
}

static void reach_from(Disassembler *state, uint32_t address, bool in_sequence);

// An instruction that is executed out of sequence leads only where it jumps.
static void reach_called(Disassembler *state, uint32_t address) {
    Cell *cell = &state->cells[address];
    if (could_be_code(cell) && !cell->is_code && h400_operation_of(cell->word) != H400_SEL) {
        cell->is_code = true;
        reach_from(state, address, false);
    }
}

// SEL picks from a table as long as its mask allows.
static void reach_selected(Disassembler *state, uint32_t address) {
    Word word = state->cells[address].word;
    const Cell *mask = &state->cells[in_bank_of(address, h400_field(word, H400_B))];
    unsigned bits = 0;
    for (unsigned shift = 0; mask->loaded && shift < 48; shift += H400_FIELD_BITS) {
        bits |= (unsigned)(mask->word >> shift) & H400_FIELD_MASK;
    }
    for (unsigned entry = 0; entry <= bits && bits < LONGEST_TABLE; entry++) {
        if ((entry & bits) == entry) {
            reach_called(state, in_bank_of(address, h400_field(word, H400_C) + entry));
        }
    }
}

static void reach_from(Disassembler *state, uint32_t address, bool in_sequence) {
    Word word = state->cells[address].word;
    H400Operation operation = h400_operation_of(word);
    for (H400Field field = H400_A; field < H400_FIELDS; field++) {
        H400Use use = H400_INSTRUCTIONS[operation].uses[field];
        uint32_t target = in_bank_of(address, h400_field(word, field));
        if (use == USE_JUMP && (h400_index(word, field) == 0 || target >= FIRST_FREE_WORD)) {
            reach(state, target);
        } else if (use == USE_CALL && in_sequence && operation == H400_SEL) {
            reach_selected(state, address);
        } else if (use == USE_CALL && in_sequence) {
            reach_called(state, target);
        }
    }
    if (in_sequence && goes_on(word) && state->cells[in_bank_of(address, address + 1)].loaded) {
        reach(state, in_bank_of(address, address + 1));
    }
}

static void trace(Disassembler *state) {
    if (state->segment->has_start) {
        reach(state, state->segment->start);
    }
    for (uint32_t address = H400_CALL_OVERFLOW; address < H400_PRINT_AREA; address++) {
        if (address != H400_TAPE_RETURNS) {
            reach_called(state, address);
        }
    }
    for (size_t i = 0; i < state->touched.count; i++) {
        if (state->outside_jumps[state->touched.items[i]]) {
            reach(state, state->touched.items[i]);
        }
    }
    while (state->to_trace.count > 0) {
        reach_from(state, state->to_trace.items[--state->to_trace.count], true);
    }
}

// Tags.

static void give_tag(Disassembler *state, uint32_t address, const char *name) {
    const char *tag = state->cells[address].tag;
    if (symbol_give_label(&state->tags, &tag, name)) {
        touch(state, address)->tag = tag;
    }
}

static void invent_tag(Disassembler *state, uint32_t address) {
    const Cell *cell = &state->cells[address];
    char name[16];
    snprintf(name, sizeof name, "%c%04u", cell->is_code ? 'L' : cell->loaded ? 'K' : 'W', address);
    give_tag(state, address, name);
}

// Whether a field is better written as a tag. Small numbers are offsets or reserved locations.
static bool deserves_tag(const Disassembler *state, uint32_t address, H400Field field) {
    Word word = state->cells[address].word;
    H400Use use = H400_INSTRUCTIONS[h400_operation_of(word)].uses[field];
    uint32_t target = in_bank_of(address, h400_field(word, field));
    bool is_address = use == USE_SOURCE || use == USE_RESULT || use == USE_JUMP ||
                      use == USE_CALL || use == USE_SELF;
    unsigned least = h400_index(word, field) ? EASY_ORIGIN : FIRST_FREE_WORD;
    return is_address && target >= FIRST_FREE_WORD &&
           (state->cells[target].loaded || h400_field(word, field) >= least);
}

static bool is_plain_name(const char *name) {
    size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.$;'&\"-*/+");
    return length <= H400_NAME_LENGTH && !name[length];
}

static void choose_tags(Disassembler *state) {
    const Segment *segment = state->segment;
    for (size_t i = 0; i < segment->symbols.count; i++) {
        ObjectSymbol symbol = segment->symbols.items[i];
        if (symbol.address < H400_MAX_WORDS && is_plain_name(symbol.name) &&
            easy_is_tag(symbol.name)) {
            give_tag(state, symbol.address, symbol.name);
        }
    }
    if (segment->has_start) {
        invent_tag(state, segment->start);
    }
    for (size_t i = 0; i < state->touched.count; i++) {
        uint32_t address = state->touched.items[i];
        for (H400Field field = H400_A; state->cells[address].is_code && field < H400_FIELDS;
             field++) {
            if (deserves_tag(state, address, field)) {
                invent_tag(state,
                           in_bank_of(address, h400_field(state->cells[address].word, field)));
            }
        }
    }
}

// Cards.

static void write_card(Output *output, const char *location, const char *command, const char *a,
                       const char *b, const char *c, const char *remark) {
    // A constant runs on from the A field into the others.
    char fields[3 * H400_NOTATION_SIZE];
    snprintf(fields, sizeof fields, "%-11s%-11s%s", a, b, c);
    char card[2 * CARD_COLUMNS];
    snprintf(card, sizeof card, "%*s%-6s%-10s%-33.33s%s", EASY_NUMBER_WIDTH, "",
             location ? location : "", command, fields, remark);
    output_printf(output, "%.*s\n", (int)size_without_trailing_blanks(card, strlen(card)), card);
}

static void write_location(Output *output, const char *tag, const char *command, uint32_t address) {
    char offset[16];
    char bank[16] = "";
    snprintf(offset, sizeof offset, "%u", address % H400_BANK_WORDS);
    if (address >= H400_BANK_WORDS && strcmp(command, "SETLOC") == 0) {
        snprintf(bank, sizeof bank, "%u", address / H400_BANK_WORDS);
    }
    write_card(output, tag, command, offset, "", bank, "");
}

static void write_word(const Disassembler *state, uint32_t address) {
    const Cell *cell = &state->cells[address];
    H400Notation notation = {0};
    if (cell->is_code) {
        const char *tags[H400_FIELDS] = {0};
        for (H400Field field = H400_A; field < H400_FIELDS; field++) {
            const char *tag = state->cells[in_bank_of(address, h400_field(cell->word, field))].tag;
            tags[field] = deserves_tag(state, address, field) ? tag : NULL;
        }
        notation = h400_instruction_notation(cell->word, tags);
    }
    char remark[32];
    snprintf(remark, sizeof remark, "%04u %s", address,
             notation.command && !notation.exact ? notation.command : "");
    if (!notation.exact) {
        notation = h400_constant_notation(cell->word);
    }
    write_card(state->output, cell->tag, notation.command, notation.fields[H400_A],
               notation.fields[H400_B], notation.fields[H400_C], remark);
}

// How many words from `address` are one constant over again, with no tag among them.
static unsigned count_copies(const Disassembler *state, uint32_t address) {
    const Cell *first = &state->cells[address];
    unsigned copies = 1;
    while (!first->is_code && (address + copies) % H400_BANK_WORDS != 0 && first[copies].loaded &&
           !first[copies].is_code && !first[copies].tag && first[copies].word == first->word) {
        copies++;
    }
    return copies < SHORTEST_REPEAT ? 1 : copies;
}

static int by_address(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static void write_words(Disassembler *state) {
    if (state->touched.count > 0) {
        qsort(state->touched.items, state->touched.count, sizeof(uint32_t), by_address);
    }
    uint32_t counter = UINT32_MAX;
    for (size_t i = 0; i < state->touched.count; i++) {
        uint32_t address = state->touched.items[i];
        const Cell *cell = &state->cells[address];
        if (!cell->loaded && address == counter && address % H400_BANK_WORDS != 0 &&
            address % H400_BANK_WORDS < state->bank_words) {
            write_card(state->output, cell->tag, "RESV", "1", "", "", "");
            counter++;
            continue;
        }
        if (!cell->loaded) {
            // Only SETLOC can say in which bank a tag lies.
            bool banked = address >= H400_BANK_WORDS;
            write_location(state->output, cell->tag, banked ? "SETLOC" : "EQUALS", address);
            counter = banked ? UINT32_MAX : counter;
            continue;
        }
        if (address != counter || address % H400_BANK_WORDS == 0) {
            write_location(state->output, "", "SETLOC", address);
        }
        unsigned copies = count_copies(state, address);
        if (copies > 1) {
            char count[16];
            snprintf(count, sizeof count, "%u", copies);
            write_card(state->output, "", "REP", count, "", "", "");
        }
        write_word(state, address);
        counter = address + copies;
        i += copies - 1;
    }
}

static const char *action(const Segment *segment, const char *property) {
    const char *text = property_text(&segment->properties, property);
    return text && (strcmp(text, "NEW") == 0 || strcmp(text, "RENEW") == 0) ? text : "";
}

static void write_begin(const Disassembler *state) {
    const Segment *segment = state->segment;
    char values[H400_INDEX_REGISTERS][8] = {""};
    for (unsigned number = 1; number <= H400_INDEX_REGISTERS; number++) {
        if (h400_segment_index(segment, number) != 0) {
            snprintf(values[number - 1], sizeof values[0], "%u",
                     h400_segment_index(segment, number));
        }
    }
    char start[16];
    snprintf(start, sizeof start, "%u", segment->start % H400_BANK_WORDS);
    const char *tag = state->cells[segment->start].tag;
    write_card(state->output, tag ? tag : start, "BEGIN", values[0], values[1], values[2], "");
}

static void write_segment(Disassembler *state) {
    const Segment *segment = state->segment;
    bool punch = property_text(&segment->properties, H400_PROPERTY_PUNCH);
    write_card(state->output, action(segment, H400_PROPERTY_ACTION), "SEGMENT", segment->program,
               segment->name, punch ? "   P" : "", "");
    choose_tags(state);
    write_words(state);
    if (segment->has_start) {
        write_begin(state);
    }
}

// Segments and programs.

static bool is_in_memory(const Disassembler *state, uint32_t address) {
    return address < (state->bank_words == H400_BANK_WORDS ? H400_MAX_WORDS : state->bank_words);
}

static bool can_be_written(const Disassembler *state, const Object *object,
                           const Segment *segment) {
    const char *fault = NULL;
    if (!is_plain_name(segment->program) || !is_plain_name(segment->name)) {
        fault = "a name that EASY cannot spell";
    } else if (segment->has_start && !is_in_memory(state, segment->start)) {
        fault = "a start outside memory";
    }
    for (size_t i = 0; !fault && i < segment->words.count; i++) {
        ObjectWord word = segment->words.items[i];
        if (!is_in_memory(state, word.address)) {
            fault = "a word outside memory";
        } else if (word.value > WORD_MASK) {
            fault = "a word of more than 48 bits";
        }
    }
    if (fault) {
        diag_trouble(state->output->diag, at_file(object->origin), "a segment has %s", fault);
    }
    return !fault;
}

static void study_segment(Disassembler *state, const Segment *segment) {
    for (size_t i = 0; i < state->touched.count; i++) {
        state->cells[state->touched.items[i]] = (Cell){0};
    }
    state->touched.count = 0;
    symbols_free(&state->tags);
    state->tags = (SymbolTable){0};
    state->segment = segment;

    bool kinds_are_known = false;
    for (size_t i = 0; i < segment->words.count; i++) {
        ObjectWord word = segment->words.items[i];
        *touch(state, word.address) =
            (Cell){word.value, .loaded = true, .is_code = word.kind == WORD_INSTRUCTION};
        kinds_are_known = kinds_are_known || word.kind == WORD_INSTRUCTION;
    }
    if (!kinds_are_known) {
        trace(state);
    }
}

static bool write_program(Disassembler *state, const Object *object, size_t first, size_t end) {
    Segment *const *segments = object->segments.items;
    unsigned modules = h400_segment_modules(segments[first]);
    state->bank_words = modules * H400_MODULE_WORDS;
    memset(state->outside_jumps, 0, H400_MAX_WORDS * sizeof *state->outside_jumps);

    // A first look finds the places at which overlays enter the segments that are common to them.
    for (size_t i = first; i < end; i++) {
        if (!can_be_written(state, object, segments[i])) {
            return false;
        }
        study_segment(state, segments[i]);
    }
    char options[] = {(char)('0' + modules), 'S', '\0'};
    write_card(state->output, action(segments[first], H400_PROPERTY_PROGRAM_ACTION), "PROGRAM",
               segments[first]->program, "", "", options);
    for (size_t i = first; i < end; i++) {
        study_segment(state, segments[i]);
        write_segment(state);
    }
    return true;
}

bool h400_disassemble(const Object *object, Output *output) {
    Disassembler state = {.output = output,
                          .cells = allocate(H400_MAX_WORDS, sizeof *state.cells),
                          .outside_jumps = allocate(H400_MAX_WORDS, sizeof *state.outside_jumps)};
    bool written = true;
    for (size_t first = 0, end = 0; written && first < object->segments.count; first = end) {
        end = h400_program_end(object, first);
        written = write_program(&state, object, first, end);
    }
    symbols_free(&state.tags);
    free(state.touched.items);
    free(state.to_trace.items);
    free(state.outside_jumps);
    free(state.cells);
    return written;
}
