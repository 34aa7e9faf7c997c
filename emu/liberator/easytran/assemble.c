// Loads the statements into the 1401's storage, overlay by overlay, and makes their items.
#include "emu/liberator/easytran/easytran.h"

enum { RECORD_MARK_CHARACTER = 032, GROUP_MARK_CHARACTER = 077 };

// The device that a term names, itself or through EQU cards; or NULL.
static const char *device_of(const Easytran *easytran, const Term *term) {
    for (unsigned depth = 0; depth < EASYTRAN_MAX_EQU_DEPTH; depth++) {
        const Statement *definition = easytran_definition(easytran, term);
        if (!definition || definition->kind != STATEMENT_EQU) {
            break;
        }
        term = &definition->a;
    }
    return term->kind == TERM_DEVICE ? term->name : NULL;
}

// Returns the position after it.
static uint8_t *load_address(Easytran *easytran, Statement *statement, const Term *term,
                             uint8_t *positions) {
    const char *device = device_of(easytran, term);
    IbmAddress address;
    if (term->kind == TERM_NONE) {
        return positions;
    }
    easytran_evaluate(easytran, statement, term, &address);
    ibm_put_address(positions, (unsigned)address.place, address.index);
    for (size_t i = 0; device && i < 3; i++) {
        int character = i < strlen(device) ? ibm_character(device[i]) : 0;
        positions[i] = (uint8_t)(character < 0 ? 0 : character);
    }
    return positions + 3;
}

static void mark_area(Statement *area) {
    unsigned step = area->to + area->has_record_marks;
    for (unsigned i = 0; i < area->copies; i++) {
        area->marks[i * step] = IBM_MARK;
        if (area->has_record_marks) {
            area->marks[i * step + area->to] = RECORD_MARK_CHARACTER;
        }
    }
    if (area->has_group_mark) {
        area->marks[area->length - 1] = GROUP_MARK_CHARACTER | IBM_MARK;
    }
}

static void load_area(Easytran *easytran, Statement *area, uint8_t *positions) {
    area->marks = arena_allocate(&easytran->assembly->arena, area->length);
    mark_area(area);
    for (unsigned i = 0; i < area->length; i++) {
        bool replaces = area->is_cleared || (area->marks[i] & IBM_CHARACTER);
        positions[i] = area->marks[i] | (replaces ? 0 : positions[i]);
    }
}

static void load_field(const Statement *field, uint8_t *storage) {
    const Statement *area = field->area;
    for (unsigned i = 0; area->marks && field->from && i < area->copies; i++) {
        unsigned at = i * (area->to + area->has_record_marks) + field->from - 1;
        area->marks[at] |= IBM_MARK;
        storage[area->place + (int)at] |= IBM_MARK;
    }
}

static void load(Easytran *easytran, Statement *statement, uint8_t *storage) {
    uint8_t *positions = storage + statement->place;
    if (statement->area) {
        load_field(statement, storage);
    }
    if (statement->length == 0 || statement->kind == STATEMENT_DS) {
        return;
    }
    if (statement->kind == STATEMENT_DA) {
        load_area(easytran, statement, positions);
        return;
    }
    uint8_t loaded[8] = {statement->code};
    bool is_instruction = statement->kind == STATEMENT_INSTRUCTION;
    uint8_t *end = load_address(easytran, statement, &statement->a, loaded + is_instruction);
    *load_address(easytran, statement, &statement->b, end) =
        (uint8_t)(statement->d == NO_D ? 0 : statement->d);
    for (unsigned i = 0; i < statement->length; i++) {
        positions[i] = statement->characters                              ? statement->characters[i]
                       : is_instruction || statement->a.kind != TERM_NONE ? loaded[i % 8]
                                                                          : 0;
    }
    *positions |= is_instruction || statement->is_marked ? IBM_MARK : 0;
}

static ItemKind item_kind(const Statement *statement) {
    switch (statement->length ? statement->kind : STATEMENT_EQU) {
    case STATEMENT_INSTRUCTION: return ITEM_INSTRUCTION;
    case STATEMENT_CONSTANT: return ITEM_CONSTANT;
    case STATEMENT_DA: return statement->is_cleared ? ITEM_CONSTANT : ITEM_AREA;
    case STATEMENT_DS: return ITEM_AREA;
    default: return statement->kind == STATEMENT_REMARK ? ITEM_REMARK : ITEM_NAME;
    }
}

static void add_item(Conversion *conversion, Statement *statement) {
    static const uint8_t NO_MARKS[IBM_STORAGE];
    char made[16];
    snprintf(made, sizeof made, "K%05d", statement->named);
    const char *label = *statement->label ? statement->label : statement->is_literal ? made : NULL;
    Item item = {.kind = item_kind(statement),
                 .card = statement->card,
                 .label = label ? arena_string(&conversion->assembly->arena, label) : NULL,
                 .is_literal = label == made,
                 .remark = statement->remark,
                 .overlay = (unsigned)conversion->overlays.count - 1,
                 .place = (unsigned)statement->place % IBM_STORAGE,
                 .length = statement->length,
                 .marks = statement->marks ? statement->marks : NO_MARKS,
                 .named = statement->named < 0 ? 0 : (unsigned)statement->named};
    statement->item = conversion_add_item(conversion, item);
}

// Returns false if no more may follow.
static bool end_overlay(Easytran *easytran, Conversion *conversion, Statement *statement) {
    Overlay *overlay = conversion->overlays.items[conversion->overlays.count - 1];
    IbmAddress start = {0};
    if (statement->a.kind == TERM_NONE) {
        asm_warning(easytran->assembly, statement->card, 0,
                    "the card names no start, so the program cannot be run");
    }
    easytran_evaluate(easytran, statement, &statement->a, &start);
    overlay->start = (unsigned)start.place;
    overlay->card = statement->card;
    if (statement->kind == STATEMENT_END) {
        return false;
    }
    if (conversion->overlays.count == LIBERATOR_MAX_OVERLAYS) {
        easytran_error(easytran, statement, 0, "a program may have at most %d EX and XFR cards",
                       LIBERATOR_MAX_OVERLAYS - 1);
        return false;
    }
    conversion_add_overlay(conversion);
    return true;
}

static const Item *base_of(const Easytran *easytran, const Term *term) {
    const Statement *definition = easytran_definition(easytran, term);
    return definition && !term->is_complement ? definition->item : NULL;
}

// A remark goes with what follows it, and an instruction without one shows its literal.
static void relate_items(const Easytran *easytran) {
    bool in_procedure = false;
    for (size_t i = easytran->statements.count; i-- > 0;) {
        const Statement *statement = easytran->statements.items[i];
        Item *item = statement->item;
        if (!item) {
            continue;
        }
        if (item->kind == ITEM_REMARK) {
            item->is_in_procedure = in_procedure;
        } else if (item->kind != ITEM_NAME || item->label) {
            in_procedure = item->kind == ITEM_INSTRUCTION;
        }
        if (item->kind == ITEM_INSTRUCTION || statement->kind == STATEMENT_EQU) {
            item->bases[0] = base_of(easytran, &statement->a);
            item->bases[1] = base_of(easytran, &statement->b);
        } else if (statement->area) {
            item->bases[0] = statement->area->item;
        }
        const Statement *literal =
            statement->a.literal ? statement->a.literal : statement->b.literal;
        item->remark = item->remark || !literal ? item->remark : literal->remark;
    }
}

void easytran_assemble(Easytran *easytran, Conversion *conversion) {
    conversion_add_overlay(conversion);
    bool goes_on = true;
    for (size_t i = 0; i < easytran->statements.count && goes_on; i++) {
        Statement *statement = easytran->statements.items[i];
        load(easytran, statement,
             conversion->overlays.items[conversion->overlays.count - 1]->storage);
        add_item(conversion, statement);
        if (statement->kind >= STATEMENT_EX) {
            goes_on = end_overlay(easytran, conversion, statement);
        }
    }
    relate_items(easytran);
}
