// Code is what the object says is code, and whatever control can reach from there or from a
// transfer card; a binary deck says nothing, so there the tracing is all. The words are written in
// the order in which they load.
#include "emu/ge635/gmap/disassembler.h"

#include <ctype.h>
#include <inttypes.h>

#include "emu/asm/symbols.h"
#include "emu/ge635/gmap/gmap.h"
#include "emu/ge635/io/settings.h"
#include "emu/ge635/isa/descriptors.h"
#include "emu/ge635/isa/notation.h"

typedef enum { AS_DATA, AS_CODE, AS_COMMAND, AS_POINTERS, AS_ARGUMENT, AS_DCW, AS_DESCRIPTOR } Role;

typedef struct {
    const ObjectWord *word; // the first that is loaded here
    Role role;
    uint8_t operand; // of a descriptor, from 0
    const char *label;
    bool label_written;
} Cell;

enum { BLOCK_CELLS = 1024 };

typedef struct {
    const Object *object;
    Output *output;
    Cell *cells;
    bool block_in_use[GE_MEMORY_WORDS / BLOCK_CELLS]; // it has a word or a label
    LIST(uint32_t) to_trace;
    SymbolTable names;
    bool inhibited, after_multiword;
    bool later; // the program is for the Honeywell 6000
} Disassembly;

static Cell *cell_at(const Disassembly *d, uint64_t address) {
    return &d->cells[address & GE_HALF_MASK];
}

static void note_use(Disassembly *d, const Cell *cell) {
    d->block_in_use[(cell - d->cells) / BLOCK_CELLS] = true;
}

// For a walk over memory, of which most programs leave nearly all empty.
static uint32_t skip_unused(const Disassembly *d, uint32_t address) {
    while (address < GE_MEMORY_WORDS && !d->block_in_use[address / BLOCK_CELLS]) {
        address += BLOCK_CELLS;
    }
    return address;
}

static GeWord word_at(const Disassembly *d, uint64_t address) {
    const ObjectWord *word = cell_at(d, address)->word;
    return word ? word->value : 0;
}

static bool give_name(Disassembly *d, Cell *cell, const char *name) {
    if (!gmap_is_symbol(name) || *name == '0' ||
        !symbol_give_label(&d->names, &cell->label, name)) {
        return false;
    }
    note_use(d, cell);
    return true;
}

// L and five digits of the address; the letter counts the sixth.
static void label(Disassembly *d, uint32_t address) {
    char name[16];
    snprintf(name, sizeof name, "%c%05" PRIo32, "LMNPQRST"[address >> 15 & 7], address & 077777);
    give_name(d, cell_at(d, address), name);
}

static void reach(Disassembly *d, uint64_t address) {
    Cell *cell = cell_at(d, address);
    unsigned opcode = ge_opcode(word_at(d, address));
    if (cell->role == AS_DATA && GE_INSTRUCTIONS[opcode].name &&
        (d->later || !ge_is_later(opcode))) {
        cell->role = AS_CODE;
        LIST_ADD(&d->to_trace, (uint32_t)(address & GE_HALF_MASK));
    }
}

static void mark(Disassembly *d, uint64_t address, Role role) {
    Cell *cell = cell_at(d, address);
    if (cell->word && cell->role == AS_DATA) {
        cell->role = role;
    }
}

static void label_pointer(Disassembly *d, uint32_t address) {
    if (address >= GE_RESERVED_WORDS || cell_at(d, address)->word) {
        label(d, address);
    }
}

static bool has_memory_address(GeWord word) {
    GeUse use = GE_INSTRUCTIONS[ge_opcode(word)].use;
    unsigned tag = ge_tag(word);
    bool is_number = use != USE_MASKED && (tag == TAG_DU || tag == TAG_DL || tag == TAG_IC);
    return !is_number && !(word & GE_ADDRESS_REGISTER_BIT) && use < USE_DISPLACEMENT &&
           use != USE_SHIFT && use != USE_REPEAT && use != USE_ENTRY && use != USE_NOTHING &&
           (use != USE_ANY || tag != TAG_N);
}

static unsigned trace_transfer(Disassembly *d, uint32_t at) {
    mark(d, at + 1, AS_COMMAND);
    mark(d, at + 2, AS_POINTERS);
    mark(d, at + 3, AS_POINTERS);
    uint32_t dcw = ge_lower(word_at(d, at + 2));
    for (bool more = dcw != 0; more && cell_at(d, dcw)->word && !cell_at(d, dcw)->role; dcw++) {
        mark(d, dcw, AS_DCW);
        more =
            ge_dcw_kind(word_at(d, dcw)) == DCW_IOTP || ge_dcw_kind(word_at(d, dcw)) == DCW_IONTP;
    }
    return 3;
}

// Returns the words of the calling sequence that follow the MME.
static unsigned trace_service(Disassembly *d, uint32_t at, uint32_t service) {
    if (service == GEINOS && d->later && ge_bits(word_at(d, at + 1), 0, 6) == 034) { // a seek first
        mark(d, at + 1, AS_COMMAND);
        mark(d, at + 2, AS_POINTERS);
        return 2 + trace_transfer(d, at + 2);
    }
    if (service == GEINOS) {
        return trace_transfer(d, at);
    }
    if (service == GESYOT || service == GESNAP) {
        mark(d, at + 1, AS_POINTERS);
        return 1;
    }
    if (!d->later) {
        return 0;
    }
    switch (service) {
    case GECALL:
    case GESAVE:
    case GERSTR: return 3;
    case GEINFO: return 2;
    case GEMORE: reach(d, at + 3); return 1;
    case GERELS: return 1 + ge_upper(word_at(d, at + 1)) % 64;
    default: return 0;
    }
}

// CALL's TSX1 is followed by a transfer round its identifier, arguments and error returns.
static void trace_call(Disassembly *d, uint32_t at) {
    enum { LONGEST_CALL = 64 };
    GeWord skip = word_at(d, at + 1);
    uint32_t end = ge_upper(skip);
    if (ge_opcode(skip) != GE_OP_TRA || ge_tag(skip) != TAG_N || end - (at + 3) > LONGEST_CALL ||
        ge_opcode(word_at(d, at + 2)) == GE_OP_TRA) {
        return;
    }
    mark(d, at + 2, AS_POINTERS);
    for (uint32_t address = at + 3; address < end; address++) {
        if (ge_opcode(word_at(d, address)) == GE_OP_TRA) {
            reach(d, address);
        } else {
            mark(d, address, AS_ARGUMENT);
        }
    }
}

static void trace(Disassembly *d, uint32_t at) {
    GeWord word = word_at(d, at);
    unsigned opcode = ge_opcode(word);
    unsigned tag = ge_tag(word);
    uint32_t address = ge_upper(word);
    if (GE_INSTRUCTIONS[opcode].use == USE_TRANSFER && (tag == TAG_N || tag == TAG_IC)) {
        reach(d, address + (tag == TAG_IC ? at : 0));
    }
    if (opcode == GE_OP_TSX1) {
        trace_call(d, at);
    }
    const char *kinds = ge_descriptor_kinds(GE_INSTRUCTIONS[opcode].use);
    for (uint8_t i = 0; kinds[i]; i++) {
        Cell *cell = cell_at(d, at + 1 + i);
        cell->operand = cell->role == AS_DATA ? i : cell->operand;
        mark(d, at + 1 + i, AS_DESCRIPTOR);
    }
    if (opcode == GE_OP_MME) {
        if (address != GEFINI && address != GEBORT) {
            reach(d, at + 1 + trace_service(d, at, address));
        }
    } else if (opcode != GE_OP_TRA && opcode != GE_OP_RET && opcode != GE_OP_TSS) {
        reach(d, at + 1 + strlen(kinds));
    }
}

// The instruction that a descriptor belongs to.
static GeWord owner_of(const Disassembly *d, const Cell *cell) {
    return word_at(d, cell->word->address - 1 - cell->operand);
}

static bool points_into_memory(const Disassembly *d, const Cell *cell, Role role, GeWord word) {
    return role == AS_CODE ? has_memory_address(word)
           : role == AS_DESCRIPTOR
               ? ge_descriptor_has_address(owner_of(d, cell), cell->operand, word)
               : role > AS_COMMAND;
}

static void label_operands(Disassembly *d, const Cell *cell) {
    GeWord word = cell->word->value;
    if (points_into_memory(d, cell, cell->role, word)) {
        label_pointer(d, ge_upper(word));
    }
    if (cell->role == AS_POINTERS && cell_at(d, ge_lower(word))->role == AS_DCW) {
        label(d, ge_lower(word));
    }
}

static void survey(Disassembly *d) {
    const Object *object = d->object;
    for (uint32_t service = 1; service <= GE_LAST_SERVICE; service++) {
        symbol_enter(&d->names, ge_service_name(service));
    }
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            Cell *cell = cell_at(d, segment->words.items[j].address);
            cell->word = cell->word ? cell->word : &segment->words.items[j];
            note_use(d, cell);
        }
        for (size_t j = 0; j < segment->symbols.count; j++) {
            const ObjectSymbol *symbol = &segment->symbols.items[j];
            give_name(d, cell_at(d, symbol->address), symbol->name);
        }
    }
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        if (segment->has_start) {
            reach(d, segment->start);
            label(d, segment->start & GE_HALF_MASK);
        }
    }
    for (uint32_t address = 0; (address = skip_unused(d, address)) < GE_MEMORY_WORDS; address++) {
        if (d->cells[address].word && d->cells[address].word->kind == WORD_INSTRUCTION) {
            reach(d, address);
        }
    }
    while (d->to_trace.count > 0) {
        trace(d, d->to_trace.items[--d->to_trace.count]);
    }
    for (uint32_t address = 0; (address = skip_unused(d, address)) < GE_MEMORY_WORDS; address++) {
        if (d->cells[address].word) {
            label_operands(d, &d->cells[address]);
        }
    }
}

typedef struct {
    char text[16];
} AddressText;

static AddressText address_text(const Disassembly *d, uint32_t address, bool symbolic) {
    enum { SMALL_NEGATIVE = GE_MEMORY_WORDS - 4096 };
    AddressText result;
    const Cell *cell = cell_at(d, address);
    if (symbolic && cell->label && (address >= GE_RESERVED_WORDS || cell->word)) {
        snprintf(result.text, sizeof result.text, "%s", cell->label);
    } else {
        int number = (int)(address & GE_HALF_MASK);
        snprintf(result.text, sizeof result.text, "%d",
                 number >= SMALL_NEGATIVE ? number - GE_MEMORY_WORDS : number);
    }
    return result;
}

static void put_card(const Disassembly *d, const char *symbol, const char *operation,
                     const char *field, const char *comment) {
    char *line = format_string("%-6s %-7s %-15s %s", symbol, operation, field, comment);
    size_t length = size_without_trailing_blanks(line, strlen(line));
    output_printf(d->output, "%.*s\n", (int)length, line);
    free(line);
}

// Text has a letter or a blank in its first place, which small numbers and most fractions lack.
static bool looks_like_text(GeWord word) {
    GeWordText text = ge_text_of_word(word);
    for (const char *at = text.text; *at; at++) {
        if (!isupper((unsigned char)*at) && !strchr(at == text.text ? " " : " .,-123456789", *at)) {
            return false;
        }
    }
    return true;
}

static void spell_data(GeWord word, GeSpelling *spelling) {
    enum { SMALL = 100000 };
    char *field = spelling->field;
    if (ge_magnitude(ge_signed(word)) < SMALL) {
        spelling->operation = "DEC";
        snprintf(field, sizeof spelling->field, "%" PRId64, ge_signed(word));
    } else if (looks_like_text(word)) {
        spelling->operation = "BCI";
        snprintf(field, sizeof spelling->field, "1,%-6s", ge_text_of_word(word).text);
    } else {
        spelling->operation = "OCT";
        snprintf(field, sizeof spelling->field, "%012" PRIo64, word);
    }
}

// False if the word is not what its role would have it be.
static bool spell_in_role(const Disassembly *d, const Cell *cell, GeWord word, Role role,
                          GeSpelling *spelling) {
    static const char *const DCW_NAMES[] = {"IOTD", "IOTP", "TDCW", "IONTP"};
    AddressText upper = address_text(d, ge_upper(word), points_into_memory(d, cell, role, word));
    const GeCommand *command = role == AS_COMMAND ? ge_command_of(word) : NULL;
    char *field = spelling->field;
    size_t size = sizeof spelling->field;
    switch (role) {
    case AS_CODE:
        return ge_spell(word, upper.text, spelling) && spelling->exact &&
               (d->later || !spelling->is_later);
    case AS_DESCRIPTOR:
        // A length is read as a register only after an instruction that was written as one.
        if (!d->after_multiword) {
            return false;
        }
        ge_spell_descriptor(owner_of(d, cell), cell->operand, word, upper.text, spelling);
        return spelling->exact;
    case AS_COMMAND:
        spelling->operation = command ? command->name : NULL;
        return command && word == (command->word | (command->form == COMMAND_COUNTED)) &&
               (strcmp(command->name, "WEF") != 0 || d->later == (word == GE_LATER_WEF));
    case AS_POINTERS:
        spelling->operation = "ZERO";
        snprintf(field, size, "%s,%s", upper.text,
                 address_text(d, ge_lower(word), cell_at(d, ge_lower(word))->role == AS_DCW).text);
        return true;
    case AS_ARGUMENT:
        spelling->operation = "ARG";
        snprintf(field, size, "%s", upper.text);
        return ge_lower(word) == (d->inhibited && !d->later ? GE_INHIBIT_BIT : 0);
    case AS_DCW:
        spelling->operation = DCW_NAMES[ge_dcw_kind(word)];
        snprintf(field, size, "%s,%u", upper.text, (unsigned)(word & GE_TALLY_MASK));
        return ge_lower(word) >> 14 == 0;
    default: return false;
    }
}

static void write_word(Disassembly *d, const ObjectWord *word) {
    Cell *cell = cell_at(d, word->address);
    Role role = cell->word == word               ? cell->role
                : word->kind == WORD_INSTRUCTION ? AS_CODE
                                                 : AS_DATA;
    GeWord value = word->value & GE_WORD_MASK;
    unsigned opcode = ge_opcode(value);
    GeSpelling spelling = {0};
    bool is_spelt = spell_in_role(d, cell, value, role, &spelling);
    d->after_multiword =
        role == AS_DESCRIPTOR
            ? d->after_multiword
            : is_spelt && role == AS_CODE && ge_use_has_descriptors(GE_INSTRUCTIONS[opcode].use);
    if (!is_spelt || (role == AS_CODE && opcode == GE_OP_RPD && word->address % 2 == 0)) {
        spell_data(value, &spelling);
    } else if (role == AS_CODE && GE_INSTRUCTIONS[opcode].use != USE_REPEAT &&
               d->inhibited != ((value & GE_INHIBIT_BIT) != 0)) {
        d->inhibited = !d->inhibited;
        put_card(d, "", "INHIB", d->inhibited ? "ON" : "OFF", "");
    }
    char comment[48];
    snprintf(comment, sizeof comment, "%06" PRIo32 " %012" PRIo64 "%s", word->address, value,
             word->kind == WORD_FAULTY ? " INCOMPLETE" : "");
    put_card(d, cell->label_written || !cell->label ? "" : cell->label, spelling.operation,
             spelling.field, comment);
    cell->label_written = true;
}

static void write_preamble(const Disassembly *d) {
    const PropertyList *properties = &d->object->properties;
    for (size_t i = 0; i < properties->count; i++) {
        const Property *property = &properties->items[i];
        if (strcmp(property->name, "unresolved") == 0 && gmap_is_symbol(property->value)) {
            output_printf(d->output, "* THE SYMREF %s IS UNRESOLVED, AND TAKEN AS ZERO\n",
                          property->value);
        }
    }
    if (d->later) {
        output_printf(d->output, "* FOR THE HONEYWELL 6000: ASSEMBLE WITH -M H6000\n");
    }
    put_card(d, "", "ABS", "", "");
    for (uint32_t address = 0; (address = skip_unused(d, address)) < GE_MEMORY_WORDS; address++) {
        if (d->cells[address].label && !d->cells[address].word) {
            char octal[12];
            snprintf(octal, sizeof octal, "%" PRIo32, address);
            put_card(d, d->cells[address].label, "BOOL", octal, "");
        }
    }
}

static bool write_segments(Disassembly *d) {
    const Object *object = d->object;
    bool exact = true;
    AddressText start = {""};
    uint64_t next = UINT64_MAX;
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        if (*start.text) {
            put_card(d, "", "TCD", start.text, "");
        }
        for (size_t j = 0; j < segment->words.count; j++) {
            const ObjectWord *word = &segment->words.items[j];
            if (exact && (word->address > GE_HALF_MASK || word->value > GE_WORD_MASK)) {
                diag_finding(d->output->diag, at_file(object->origin),
                             "the word at %" PRIo32 " is not one that a GE-635 can hold",
                             word->address);
                exact = false;
            }
            if (word->address != next) {
                char origin[12];
                snprintf(origin, sizeof origin, "%" PRIu32, word->address & GE_HALF_MASK);
                put_card(d, "", "ORG", origin, "");
                d->after_multiword = false;
            }
            write_word(d, word);
            next = (uint64_t)word->address + 1;
        }
        start = segment->has_start ? address_text(d, segment->start, true) : (AddressText){""};
    }
    put_card(d, "", "END", start.text, "");
    return exact;
}

bool ge_disassemble(const Object *object, Output *output) {
    Disassembly d = {object, output, .cells = allocate(GE_MEMORY_WORDS, sizeof(Cell)),
                     .later = ge_is_h6000(object->model)};
    survey(&d);
    write_preamble(&d);
    bool exact = write_segments(&d);
    symbols_free(&d.names);
    free(d.to_trace.items);
    free(d.cells);
    return exact;
}
