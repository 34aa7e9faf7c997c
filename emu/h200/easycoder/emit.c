// The second pass: evaluates the operands, and fills the object and the listing.
#include <inttypes.h>

#include "emu/h200/easycoder/easycoder.h"

typedef struct {
    Easycoder *assembler;
    Assembly *assembly;
    Segment *segment; // NULL until something needs one
    char program[PROGRAM_NAME_LENGTH * UTF8_MAX_BYTES + 1];
    char name[SEGMENT_NAME_LENGTH * UTF8_MAX_BYTES + 1]; // of the next segment, if SEG gave one
    unsigned segments;                                   // of this program so far
    uint8_t *widths; // for each position, the mode of the instruction last assembled there
    bool is_full;
} Emitter;

static Segment *segment_of(Emitter *emitter) {
    if (!emitter->segment) {
        if (!*emitter->name) {
            snprintf(emitter->name, sizeof emitter->name, "%02u", (emitter->segments + 1) % 100);
        }
        emitter->segment =
            object_add_segment(emitter->assembly->object, emitter->program, emitter->name);
        emitter->segments++;
        *emitter->name = '\0';
    }
    return emitter->segment;
}

static void emit(Emitter *emitter, EzStatement *statement, uint32_t address, unsigned value,
                 WordKind kind) {
    emitter->is_full |=
        !asm_emit(emitter->assembly, segment_of(emitter), statement->card, address, value, kind);
}

static uint8_t marks_at(const EzStatement *statement, uint32_t offset, uint32_t length) {
    return (uint8_t)((offset == 0 ? statement->left_marks : 0) |
                     (offset + 1 == length ? statement->right_marks : 0));
}

static void need_memory(Emitter *emitter, uint32_t address) {
    if (address >= emitter->assembler->highest) {
        emitter->assembler->highest = address + 1;
    }
}

static bool modifier_fits(Emitter *emitter, EzStatement *statement, const EzOperand *operand,
                          unsigned modifier) {
    if (modifier != MODIFIER_NONE && statement->width == 2) {
        asm_error(emitter->assembly, statement->card, operand->column,
                  "a two-character address cannot be indexed or indirect (ADMODE)");
        return false;
    }
    if (modifier > SHORT_INDEXES && modifier != MODIFIER_INDIRECT && statement->width == 3) {
        asm_error(emitter->assembly, statement->card, operand->column,
                  "a three-character address can name only X1 to X6 (ADMODE)");
        return false;
    }
    return true;
}

// A short address reaches only the 4K or 32K that hold its instruction.
static void check_reach(Emitter *emitter, EzStatement *statement, const EzOperand *operand,
                        EzValue value, uint32_t here) {
    uint32_t mask = h200_address_mask(statement->width);
    bool indexed = h200_is_index(value.modifier);
    bool is_used =
        statement->kind == EZ_INSTRUCTION && statement->code != OP_NOP && statement->code != OP_H;
    if (value.value < 0 ? indexed : (value.value & ~(int64_t)mask) == (here & ~mask)) {
        return;
    }
    if (value.value >= 0 && value.value <= mask && (indexed || !is_used)) {
        return;
    }
    bool is_error = is_used && value.value > mask;
    if (!is_error && here != statement->address && statement->card->messages) {
        return; // one warning serves for all of GEN's copies
    }
    (is_error ? asm_error : asm_warning)(
        emitter->assembly, statement->card, operand->column,
        "address %" PRId64 " is outside %u to %u, which %u characters reach from here", value.value,
        here & ~mask, here | mask, statement->width);
}

static uint32_t assemble_operand(Emitter *emitter, EzStatement *statement, const EzOperand *operand,
                                 uint32_t copy, uint8_t *positions) {
    uint32_t here = statement->address + copy * statement->length;
    int64_t step = operand->step * copy;
    if (operand->kind == EZ_VARIANTS) {
        uint32_t length = operand->variants.length;
        for (uint32_t i = length; i-- > 0; step = (step - (step & DATA_BITS)) / 64) {
            step += operand->variants.characters[i];
            positions[i] = step & DATA_BITS;
        }
        return length;
    }
    EzValue value;
    bool known = h200_evaluate(emitter->assembler, statement, operand, here, &value);
    value.value += step;
    if (operand->kind == EZ_TABLE) {
        if (known && (value.value < 0 || value.value % 64 != 0 || value.modifier)) {
            asm_error(emitter->assembly, statement->card, operand->column,
                      "a translation table begins at a multiple of 64 (MORG 64)");
        }
        h200_encode_number((uint64_t)value.value >> 6, positions, 2);
        return 2;
    }
    H200Address address = {0};
    if (known && modifier_fits(emitter, statement, operand, value.modifier)) {
        check_reach(emitter, statement, operand, value, here);
        address = (H200Address){(uint32_t)value.value, value.modifier};
    }
    h200_encode_number(h200_pack_address(address, statement->width), positions, statement->width);
    return statement->width;
}

static void note_needs(Emitter *emitter, EzStatement *statement) {
    const H200Operation *operation = &h200_operations[statement->code];
    emitter->assembler->features |= operation->feature |
                                    (statement->code == OP_RVI ? FEATURE_PROTECT : 0) |
                                    (statement->width == 4 ? FEATURE_LONG_ADDRESSES : 0);
    for (size_t i = 0; emitter->assembly->model && i < H200_MODELS; i++) {
        const H200Model *model = &h200_models[i];
        if (strcmp(model->name, emitter->assembly->model) == 0 &&
            (operation->feature & ~model->features)) {
            asm_warning(emitter->assembly, statement->card, COLUMN_OPERATION,
                        "the %s lacks the instruction %s (%s)", model->name, operation->mnemonic,
                        h200_feature_name(operation->feature));
        }
    }
}

static void emit_copy(Emitter *emitter, EzStatement *statement, uint32_t copy) {
    uint32_t address = statement->address + copy * statement->length;
    uint8_t assembled[EASYCODER_MAX_INSTRUCTION] = {0};
    bool is_instruction = statement->kind == EZ_INSTRUCTION;
    if (is_instruction) {
        assembled[0] = (uint8_t)statement->code;
        emitter->widths[address] = (uint8_t)statement->width;
    }
    uint8_t *next = assembled + is_instruction;
    for (const EzOperand *operand = statement->operands; operand; operand = operand->next) {
        next += assemble_operand(emitter, statement, operand, copy, next);
    }
    const uint8_t *positions =
        statement->constant.length ? statement->constant.characters : assembled;
    for (uint32_t i = 0; i < statement->length; i++) {
        emit(emitter, statement, address + i,
             positions[i] | marks_at(statement, i, statement->length),
             is_instruction && i == 0 ? WORD_INSTRUCTION : WORD_DATA);
    }
    if (copy == 0 || statement->operands) {
        h200_list_statement(emitter->assembly, statement, copy, positions);
    }
}

static void emit_marks(Emitter *emitter, EzStatement *statement, uint32_t address,
                       uint32_t length) {
    uint32_t ends[] = {0, length - 1};
    for (uint32_t i = 0; i < 2 && i < length; i++) {
        uint8_t marks = marks_at(statement, ends[i], length);
        if (marks) {
            emit(emitter, statement, address + ends[i], MARKS_ONLY | marks, WORD_DATA);
        }
    }
}

// RESV, DA and its fields load no characters, unless RESV names one.
static void emit_reservation(Emitter *emitter, EzStatement *statement) {
    const EzStatement *area = statement->area ? statement->area : statement;
    for (uint32_t i = 0; statement->constant.length && i < statement->length && !emitter->is_full;
         i++) {
        emit(emitter, statement, statement->address + i,
             *statement->constant.characters | marks_at(statement, i, statement->length),
             WORD_DATA);
    }
    bool marks_alone =
        !statement->constant.length && (statement->left_marks | statement->right_marks);
    for (uint32_t i = 0; marks_alone && i < area->copies && !emitter->is_full; i++) {
        emit_marks(emitter, statement, statement->address + i * area->length, statement->length);
    }
    if (statement->kind == EZ_DA && statement->size > statement->copies * statement->length) {
        emit(emitter, statement, statement->address + statement->size - 1, MARKS_ONLY | RECORD_MARK,
             WORD_DATA);
    }
}

static bool evaluate_limits(Emitter *emitter, EzStatement *statement, uint32_t limits[2]) {
    const EzOperand *low = statement->operands;
    if (!low) {
        return false;
    }
    bool known =
        h200_evaluate_place(emitter->assembler, statement, low, statement->address, limits);
    if (!h200_evaluate_place(emitter->assembler, statement, low->next, statement->address,
                             limits + 1) ||
        !known) {
        return false;
    }
    if (limits[0] > limits[1]) {
        asm_error(emitter->assembly, statement->card, low->next->column,
                  "the highest address, %u, is below the lowest, %u", limits[1], limits[0]);
        return false;
    }
    need_memory(emitter, limits[1]);
    return true;
}

static bool ends_segment(const EzStatement *statement) {
    return statement->kind == EZ_EX || statement->kind == EZ_XFR || statement->kind == EZ_END;
}

static void emit_clears(Emitter *emitter, EzStatement *from, const EzStatement *until) {
    for (EzStatement *statement = from; statement != until && !ends_segment(statement);
         statement = statement->next) {
        uint32_t limits[2];
        if (statement->kind != EZ_CLEAR || !evaluate_limits(emitter, statement, limits)) {
            continue;
        }
        uint8_t fill = statement->constant.length ? *statement->constant.characters : 0;
        for (uint32_t address = limits[0]; address <= limits[1] && !emitter->is_full; address++) {
            emit(emitter, statement, address, fill, WORD_DATA);
        }
    }
}

static EzStatement *find_closing_clears(EzStatement *statement) {
    EzStatement *first = NULL;
    for (; statement->kind != EZ_END; statement = statement->next) {
        bool may_intervene =
            statement->kind == EZ_REMARK || statement->kind == EZ_HSM || statement->is_literal;
        if (statement->kind == EZ_CLEAR) {
            first = first ? first : statement;
        } else if (!may_intervene) {
            first = NULL;
        }
    }
    return first;
}

static void end_segment(Emitter *emitter, EzStatement *statement) {
    Object *object = emitter->assembly->object;
    bool is_needed = statement->operands || object->segments.count == 0;
    Segment *segment = is_needed ? segment_of(emitter) : NULL;
    if (statement->operands &&
        h200_evaluate_place(emitter->assembler, statement, statement->operands, statement->address,
                            &segment->start)) {
        segment->has_start = true;
    }
    if (emitter->segment) {
        segment = emitter->segment;
        unsigned width = segment->has_start ? emitter->widths[segment->start] : 0;
        object_add_property(object, &segment->properties, PROPERTY_ADMODE, "%u",
                            width ? width : statement->width);
    }
    if (statement->kind == EZ_END && statement->placed) {
        object_add_property(object, &object->properties, PROPERTY_LOADER, "%u", statement->address);
    }
    emitter->segment = NULL;
}

// PROG and SEG begin a segment. One that they cut short has no start, and the loader goes on.
static void take_name(Emitter *emitter, const EzStatement *statement) {
    bool is_program = statement->kind == EZ_PROG;
    char *name = is_program ? emitter->program : emitter->name;
    const char *text = utf8_skip(statement->card->text, COLUMN_OPERANDS - 1);
    for (size_t i = is_program ? PROGRAM_NAME_LENGTH : SEGMENT_NAME_LENGTH; i-- > 0;) {
        if (*text && *text != ' ') {
            name += utf8_encode(code_point_for_markup(code_point_upper(utf8_next(&text))), name);
        }
    }
    *name = '\0';
    emitter->segments = is_program ? 0 : emitter->segments;
    emitter->segment = NULL;
    h200_list_heading(emitter->assembly, emitter->program, emitter->name);
}

static void note_uses(Easycoder *assembler, const EzStatement *statement) {
    CrossReference *mentions = &assembler->mentions;
    size_t first = mentions->count;
    for (const EzOperand *operand = statement->operands; operand; operand = operand->next) {
        for (const EzTerm *term = operand->terms; term; term = term->next) {
            Symbol *tag = term->tag ? h200_find_tag(assembler, term->tag, statement->suffix) : NULL;
            if (tag && !cross_reference_has(mentions, first, tag)) {
                cross_reference_add(mentions, tag, statement->card->number);
            }
        }
    }
}

static void obey_directive(Emitter *emitter, EzStatement *statement) {
    Object *object = emitter->assembly->object;
    uint32_t limits[2];
    EzValue value;
    switch (statement->kind) {
    case EZ_RESV:
    case EZ_DA:
    case EZ_FIELD:
        if (statement->placed) {
            emit_reservation(emitter, statement);
        }
        break;
    case EZ_EQU:
        if (statement->operands && h200_evaluate(emitter->assembler, statement, statement->operands,
                                                 statement->address, &value)) {
            statement->placed = value.value >= 0;
            statement->shown = (uint32_t)value.value;
        }
        break;
    case EZ_HSM:
        if (evaluate_limits(emitter, statement, limits)) {
            object_add_property(object, &object->properties, PROPERTY_DUMP_FROM, "%u", limits[0]);
            object_add_property(object, &object->properties, PROPERTY_DUMP_TO, "%u", limits[1]);
        }
        break;
    case EZ_PROG:
    case EZ_SEG: take_name(emitter, statement); break;
    case EZ_EX:
    case EZ_XFR:
    case EZ_END: end_segment(emitter, statement); break;
    default: break;
    }
}

static bool loads_characters(const EzStatement *statement) {
    EzKind kind = statement->kind;
    return statement->placed && statement->copies > 0 &&
           (kind == EZ_INSTRUCTION || kind == EZ_UNKNOWN || kind == EZ_DCW || kind == EZ_DC ||
            kind == EZ_DSA);
}

static void emit_statement(Emitter *emitter, EzStatement *statement) {
    if (emitter->assembly->listing) {
        note_uses(emitter->assembler, statement);
    }
    statement->shown = statement->address;
    if (statement->kind == EZ_INSTRUCTION) {
        note_needs(emitter, statement);
    }
    if (loads_characters(statement)) {
        // One faulty copy says all that there is to say.
        for (uint32_t copy = 0; copy < statement->copies; copy++) {
            emit_copy(emitter, statement, copy);
            if (emitter->is_full || (statement->operands && statement->card->messages &&
                                     asm_card_has_error(statement->card))) {
                break;
            }
        }
    } else {
        obey_directive(emitter, statement);
        h200_list_statement(emitter->assembly, statement, 0, NULL);
    }
    if (!statement->is_literal) {
        listing_messages(emitter->assembly, statement->card);
    }
}

// CLEAR takes effect before its segment is loaded; just before END, before the whole program is.
static void emit_program(Emitter *emitter) {
    EzStatement *first = emitter->assembler->first;
    EzStatement *closing_clears = find_closing_clears(first);
    bool closing_done = !closing_clears;
    bool load_begun = false;
    for (EzStatement *statement = first; statement; statement = statement->next) {
        bool is_heading = statement->kind == EZ_PROG || statement->kind == EZ_SEG;
        bool loads = statement->size > 0 || statement->kind == EZ_CLEAR || ends_segment(statement);
        if (loads && !is_heading && !load_begun) {
            if (!closing_done) {
                emit_clears(emitter, closing_clears, NULL);
            }
            emit_clears(emitter, statement, closing_clears);
            closing_done = load_begun = true;
        }
        emit_statement(emitter, statement);
        load_begun &= !ends_segment(statement);
    }
}

// Four-character addresses can be indexed to anywhere, so only the largest memory is sure to do.
static const H200Model *model_for(const Easycoder *assembler) {
    H200ModelId id = assembler->features & FEATURE_MASTER_GROUP     ? MODEL_8200
                     : assembler->features & FEATURE_LONG_ADDRESSES ? MODEL_4200
                                                                    : MODEL_200;
    while (id < MODEL_4200 && ((assembler->features & ~h200_models[id].features) ||
                               assembler->highest > h200_models[id].memory)) {
        id++;
    }
    return &h200_models[id];
}

// Each tag goes with the first segment, since all segments share them.
static void export_tags(const Easycoder *assembler, Object *object) {
    for (size_t i = 0; i < assembler->tags.count; i++) {
        const Symbol *tag = symbol_at(&assembler->tags, i);
        const EzStatement *definition = tag->detail;
        if (tag->defined && tag->value >= 0 && tag->value < H200_MAX_MEMORY &&
            !(definition && definition->kind == EZ_CEQU)) {
            object_add_symbol(object, object->segments.items[0], tag->name, (uint32_t)tag->value);
        }
    }
}

void h200_assemble(Assembly *assembly) {
    Easycoder assembler = {
        .assembly = assembly, .arena = &assembly->arena, .code = punch_code_named("h200")};
    h200_read_statements(&assembler);
    h200_lay_out_program(&assembler);

    Emitter emitter = {
        .assembler = &assembler, .assembly = assembly, .widths = allocate(H200_MAX_MEMORY, 1)};
    h200_list_heading(assembly, "", "");
    emit_program(&emitter);
    h200_settle_tags(&assembler);
    export_tags(&assembler, assembly->object);
    assembly->object->model = model_for(&assembler)->name;
    h200_list_cross_reference(&assembler);

    free(emitter.widths);
    free(assembler.literals.items);
    free(assembler.mentions.items);
    literals_free(&assembler.pool);
    symbols_free(&assembler.macros);
    symbols_free(&assembler.tags);
}
