// The first pass: scans each statement's operands, gives it its place, and defines its tag.
#include <ctype.h>

#include "emu/h200/easycoder/easycoder.h"

typedef struct {
    Easycoder *assembler;
    uint32_t counter;
    unsigned width;
    EzStatement *previous; // the statement before the one in hand
    EzStatement *repeater; // a REP or GEN that waits for its statement
    EzStatement *area;     // the DA that fields would belong to
    uint8_t area_modifier;
    EzStatement *segment_first;
} Layout;

static void layout_error(const Layout *layout, EzStatement *statement, unsigned column,
                         const char *cause) {
    asm_error(layout->assembler->assembly, statement->card, column, "%s", cause);
}

static void define_at(const Layout *layout, EzStatement *statement, uint32_t address) {
    h200_define_tag(layout->assembler, statement, (EzValue){address, MODIFIER_NONE});
}

static bool names_leftmost(const EzStatement *statement) {
    bool usually = statement->kind == EZ_INSTRUCTION || statement->kind == EZ_DA;
    return usually != h200_location(statement->card).indented;
}

static void occupy(Layout *layout, EzStatement *statement, int64_t address, uint64_t size) {
    if (address < 0 || (uint64_t)address + size > H200_MAX_MEMORY) {
        layout_error(layout, statement, COLUMN_OPERATION,
                     "the statement lies beyond the largest memory");
        statement->copies = 0;
        return;
    }
    statement->placed = true;
    statement->address = (uint32_t)address;
    statement->size = (uint32_t)size;
    if (statement->address + size > layout->assembler->highest) {
        layout->assembler->highest = statement->address + statement->size;
    }
}

// A number in the location field is where a tag would point. It leaves the counter alone.
static void place(Layout *layout, EzStatement *statement, uint64_t size, uint8_t modifier) {
    EzLocation location = h200_location(statement->card);
    int64_t tagged = statement->kind == EZ_DA ? (int64_t)size : statement->length;
    // RESV 0 has no rightmost position: it serves as a label for the next.
    int64_t offset = names_leftmost(statement) || tagged == 0 ? 0 : tagged - 1;
    if (location.is_number) {
        occupy(layout, statement, strtol(location.text, NULL, 10) - offset, size);
        return;
    }
    h200_define_tag(layout->assembler, statement, (EzValue){layout->counter + offset, modifier});
    occupy(layout, statement, layout->counter, size);
    layout->counter += statement->size;
}

static void take_steps(Layout *layout, EzStatement *statement) {
    EzOperand *operand = statement->operands;
    for (const EzOperand *step = layout->repeater->operands; step; step = step->next) {
        if (!operand) {
            layout_error(layout, layout->repeater, step->column,
                         "the next card has no operand for this step");
            return;
        }
        operand->step = step->step;
        operand = operand->next;
    }
}

static void place_repeatable(Layout *layout, EzStatement *statement) {
    if (layout->repeater) {
        statement->copies = layout->repeater->copies;
        take_steps(layout, statement);
        layout->repeater = NULL;
    }
    place(layout, statement, (uint64_t)statement->length * statement->copies, MODIFIER_NONE);
}

// A statement that must have operands may have them anywhere from column 21 to 24.
static EzScanner required_operands(const Layout *layout, EzStatement *statement) {
    enum { LEEWAY = 3 };
    EzScanner scanner = h200_scanner(layout->assembler, statement);
    for (unsigned skipped = 0; skipped <= LEEWAY; skipped++) {
        if (h200_column(statement->card, COLUMN_OPERANDS + skipped) != ' ') {
            scanner.column += skipped;
            break;
        }
    }
    return scanner;
}

static void lay_out_constant(Layout *layout, EzStatement *statement) {
    EzScanner scanner = required_operands(layout, statement);
    bool is_delimited = strchr("@:'", h200_peek(&scanner));
    if (h200_scan_constant(&scanner, &statement->constant) && h200_peek(&scanner) != ' ') {
        // One stray character after the closing sign leaves no doubt about the constant.
        if (is_delimited && h200_column(statement->card, scanner.column + 1) == ' ' &&
            !strchr("@:',", h200_peek(&scanner))) {
            asm_warning(layout->assembler->assembly, statement->card, scanner.column,
                        "a character after the constant is ignored");
        } else {
            h200_scan_end(&scanner);
        }
    }
    static const uint8_t STAND_IN = BLANK;
    if (statement->constant.length == 0) {
        statement->constant = (EzConstant){&STAND_IN, 1};
    }
    statement->length = statement->constant.length;
    place_repeatable(layout, statement);
}

static bool scan_place(const Layout *layout, EzScanner *scanner, uint32_t *address) {
    EzOperand *operand = arena_allocate(layout->assembler->arena, sizeof *operand);
    if (!h200_scan_address(scanner, operand)) {
        return false;
    }
    scanner->statement->operands = operand;
    return h200_evaluate_place(layout->assembler, scanner->statement, operand, layout->counter,
                               address) &&
           h200_scan_end(scanner);
}

// RESV,x fills with the character in column 20.
static void lay_out_reservation(Layout *layout, EzStatement *statement) {
    EzScanner scanner = required_operands(layout, statement);
    scan_place(layout, &scanner, &statement->length);
    if (h200_column(statement->card, COLUMN_OPERANDS - 2) == ',') {
        uint8_t *fill = arena_allocate(layout->assembler->arena, 1);
        scanner.column = COLUMN_OPERANDS - 1;
        h200_scan_character(&scanner, fill);
        statement->constant = (EzConstant){fill, 1};
    }
    place(layout, statement, statement->length, MODIFIER_NONE);
}

// DA mXs[,R][,Xn]
static void lay_out_area(Layout *layout, EzStatement *statement) {
    EzScanner scanner = required_operands(layout, statement);
    uint32_t index = 0;
    bool record_marked = false;
    bool sound =
        h200_scan_decimal(&scanner, "the number of areas", 1, H200_MAX_MEMORY,
                          &statement->copies) &&
        (h200_accept(&scanner, 'X') || h200_scan_error(&scanner, "an X must follow, as in 1X80")) &&
        h200_scan_decimal(&scanner, "an area's size", 1, H200_MAX_MEMORY, &statement->length);
    while (sound && h200_accept(&scanner, ',')) {
        if (h200_accept(&scanner, 'X')) {
            sound = h200_scan_decimal(&scanner, "an index register", 0, 15, &index);
        } else if (h200_accept(&scanner, 'R')) {
            record_marked = true;
        } else {
            sound = h200_scan_end(&scanner);
        }
    }
    if (!sound || !h200_scan_end(&scanner)) {
        statement->copies = 0;
    }
    layout->area = statement;
    layout->area_modifier = (uint8_t)index;
    place(layout, statement, (uint64_t)statement->copies * statement->length + record_marked,
          layout->area_modifier);
}

// "first,last" is a field, with a word mark in each area; "last" alone is only a tag.
static void lay_out_field(Layout *layout, EzStatement *statement) {
    const EzStatement *area = layout->area;
    EzScanner scanner = required_operands(layout, statement);
    uint32_t first = 1;
    uint32_t last = 1;
    if (!area) {
        layout_error(layout, statement, COLUMN_OPERATION, "the operation code is missing");
        define_at(layout, statement, layout->counter);
        return;
    }
    uint32_t size = area->copies ? area->length : H200_MAX_MEMORY;
    bool sound = h200_scan_decimal(&scanner, "a position in this area", 1, size, &first);
    last = first;
    if (sound && h200_accept(&scanner, ',')) {
        sound = h200_scan_decimal(&scanner, "this field's last position", first, size, &last);
        statement->left_marks |= h200_column(statement->card, COLUMN_MARK) == ' ' ||
                                         strchr("LR", h200_column(statement->card, COLUMN_MARK))
                                     ? WORD_MARK
                                     : 0;
    }
    statement->placed = sound && h200_scan_end(&scanner) && area->copies > 0;
    statement->area = area;
    statement->address = area->address + first - 1;
    statement->length = last - first + 1;
    uint32_t tagged = area->address + (names_leftmost(statement) ? first : last) - 1;
    h200_define_tag(layout->assembler, statement, (EzValue){tagged, layout->area_modifier});
}

// The literals go into the list of statements after `after`.
static void lay_down_literals(Layout *layout, EzStatement *after) {
    Easycoder *assembler = layout->assembler;
    for (size_t i = 0; i < assembler->literals.count; i++) {
        EzStatement *literal = assembler->literals.items[i];
        occupy(layout, literal, layout->counter, literal->length);
        layout->counter += literal->size;
        assembler->pool.pending.items[i]->address = literal->address + literal->length - 1;
        literal->next = after->next;
        after = after->next = literal;
    }
    assembler->literals.count = 0;
    literals_restart(&assembler->pool);
}

// A pool that no LITORG placed follows the last statement, unless an ORG has gone back and
// something of the segment lies there: then it follows everything.
static void lay_down_last_literals(Layout *layout, const EzStatement *closing) {
    Easycoder *assembler = layout->assembler;
    uint64_t end = layout->counter;
    for (size_t i = 0; i < assembler->literals.count; i++) {
        end += assembler->literals.items[i]->length;
    }
    if (end == layout->counter || !layout->previous) {
        return;
    }
    for (const EzStatement *other = layout->segment_first; other != closing; other = other->next) {
        if (other->size > 0 && other->address < end &&
            other->address + other->size > layout->counter) {
            layout->counter = assembler->highest;
            break;
        }
    }
    lay_down_literals(layout, layout->previous);
}

// A tag in column 8 gets the counter's new value, and an indented one the old.
static void move_counter(Layout *layout, EzStatement *statement) {
    uint32_t before = layout->counter;
    uint32_t value = 0;
    EzScanner scanner = required_operands(layout, statement);
    if (statement->kind == EZ_LITORG && h200_peek(&scanner) == ' ') {
        value = before;
    } else if (!scan_place(layout, &scanner, &value)) {
        value = statement->kind == EZ_MORG ? 1 : before;
    }
    if (statement->kind == EZ_MORG && (value == 0 || (value & (value - 1)))) {
        layout_error(layout, statement, COLUMN_OPERANDS, "MORG takes a power of 2");
        value = 1;
    }
    layout->counter = statement->kind == EZ_MORG ? (before + value - 1) & ~(value - 1) : value;
    statement->placed = true;
    statement->address = layout->counter;
    define_at(layout, statement,
              h200_location(statement->card).indented ? before : layout->counter);
}

static void require_tag(const Layout *layout, EzStatement *statement) {
    if (!*h200_location(statement->card).text) {
        layout_error(layout, statement, COLUMN_LOCATION, "the tag is missing");
    }
}

// Whether an EQU can be worked out at once, which keeps long chains of them shallow.
static bool looks_only_back(const Easycoder *assembler, const EzStatement *statement) {
    for (const EzTerm *term = statement->operands->terms; term; term = term->next) {
        const Symbol *tag =
            term->tag ? h200_find_tag(assembler, term->tag, statement->suffix) : NULL;
        if (term->tag && (statement->suffix || !tag || !tag->defined)) {
            return false;
        }
    }
    return true;
}

static void lay_out_equate(Layout *layout, EzStatement *statement) {
    Easycoder *assembler = layout->assembler;
    EzScanner scanner = required_operands(layout, statement);
    EzOperand *operand = arena_allocate(assembler->arena, sizeof *operand);
    require_tag(layout, statement);
    statement->address = layout->counter;
    statement->operands =
        h200_scan_address(&scanner, operand) && h200_scan_end(&scanner) ? operand : NULL;
    EzValue value = {0};
    bool known = statement->operands && looks_only_back(assembler, statement) &&
                 h200_evaluate(assembler, statement, operand, layout->counter, &value);
    Symbol *tag = h200_define_tag(assembler, statement, value);
    if (tag) {
        tag->defined = known;
        tag->detail = statement;
    }
}

// REP n, or GEN n and a signed step for each operand of the next statement.
static void lay_out_repeater(Layout *layout, EzStatement *statement) {
    EzScanner scanner = required_operands(layout, statement);
    bool sound = h200_scan_decimal(&scanner, "the count", 0, H200_MAX_MEMORY, &statement->copies);
    EzOperand **link = &statement->operands;
    while (sound && statement->kind == EZ_GEN && h200_accept(&scanner, ',')) {
        EzOperand *step = *link = arena_allocate(layout->assembler->arena, sizeof *step);
        step->column = scanner.column;
        bool minus = !h200_accept(&scanner, '+') && h200_accept(&scanner, '-');
        uint32_t amount = 0;
        sound = h200_scan_decimal(&scanner, "a step", 0, H200_MAX_MEMORY, &amount);
        step->step = minus ? -(int64_t)amount : amount;
        link = &step->next;
    }
    if (sound) {
        h200_scan_end(&scanner);
    }
    layout->repeater = statement;
}

// CLEAR low,high[,character], HSM low,high, EX start and END [start]: all evaluated later.
static void scan_addresses(const Layout *layout, EzStatement *statement, unsigned count) {
    Easycoder *assembler = layout->assembler;
    EzScanner scanner = required_operands(layout, statement);
    EzOperand *operands = arena_allocate(assembler->arena, (count + 1) * sizeof *operands);
    statement->address = layout->counter;
    for (unsigned i = 0; i < count; i++) {
        if (i > 0 && !h200_accept(&scanner, ',')) {
            h200_scan_error(&scanner, "a comma and the highest address must follow");
            return;
        }
        if (!h200_scan_address(&scanner, &operands[i])) {
            return;
        }
        operands[i].next = i + 1 < count ? &operands[i + 1] : NULL;
    }
    if (statement->kind == EZ_CLEAR && h200_accept(&scanner, ',')) {
        if (!h200_scan_variants(&scanner, &operands[count])) {
            return;
        }
        statement->constant = operands[count].variants;
    }
    statement->operands = h200_scan_end(&scanner) ? operands : NULL;
}

// END's location field names the loading area: an address given earlier, or else the positions
// after the program.
static void name_loading_area(Layout *layout, EzStatement *statement) {
    EzLocation location = h200_location(statement->card);
    const Symbol *tag = h200_find_tag(layout->assembler, location.text, statement->suffix);
    if (location.is_number) {
        occupy(layout, statement, strtol(location.text, NULL, 10), CARD_COLUMNS);
    } else if (tag && tag->defined) {
        occupy(layout, statement, tag->value, CARD_COLUMNS);
    } else if (*location.text) {
        define_at(layout, statement, layout->assembler->highest);
        occupy(layout, statement, layout->assembler->highest, CARD_COLUMNS);
    }
}

static void end_segment(Layout *layout, EzStatement *statement) {
    lay_down_last_literals(layout, statement);
    if (statement->kind != EZ_END ||
        !source_is_blank(statement->card, COLUMN_OPERANDS, COLUMN_OPERANDS + 1)) {
        scan_addresses(layout, statement, 1);
    }
    layout->segment_first = statement;
    if (statement->kind == EZ_END) {
        name_loading_area(layout, statement);
    } else {
        define_at(layout, statement, layout->counter);
    }
}

static void set_address_mode(Layout *layout, EzStatement *statement) {
    EzScanner scanner = required_operands(layout, statement);
    uint32_t width = layout->width;
    if (h200_scan_decimal(&scanner, "an address's length", 2, 4, &width)) {
        h200_scan_end(&scanner);
    }
    layout->width = width;
}

static void lay_out_statement(Layout *layout, EzStatement *statement) {
    switch (statement->kind) {
    case EZ_REMARK:
    case EZ_CEQU: return;
    case EZ_INSTRUCTION:
    case EZ_DSA:
        h200_scan_operands(layout->assembler, statement);
        place_repeatable(layout, statement);
        return;
    case EZ_UNKNOWN: // a position for it, so that a run with --keep-going stops there
        statement->length = 1;
        statement->left_marks = WORD_MARK;
        place_repeatable(layout, statement);
        return;
    case EZ_DCW:
    case EZ_DC: lay_out_constant(layout, statement); return;
    case EZ_RESV: lay_out_reservation(layout, statement); return;
    case EZ_DA: lay_out_area(layout, statement); return;
    case EZ_FIELD: lay_out_field(layout, statement); return;
    case EZ_ORG:
    case EZ_MORG: move_counter(layout, statement); return;
    case EZ_LITORG:
        move_counter(layout, statement);
        lay_down_literals(layout, statement);
        return;
    case EZ_EQU: lay_out_equate(layout, statement); return;
    case EZ_EX:
    case EZ_XFR:
    case EZ_END: end_segment(layout, statement); return;
    case EZ_HSM: scan_addresses(layout, statement, 2); return; // its tag placed the dump routine
    case EZ_CLEAR: scan_addresses(layout, statement, 2); break;
    case EZ_REP:
    case EZ_GEN: lay_out_repeater(layout, statement); break;
    case EZ_ADMODE: set_address_mode(layout, statement); break;
    default: break;
    }
    if (!statement->tag_passed_on) {
        define_at(layout, statement, layout->counter);
    }
}

// An instruction's length depends on its variants, so CEQU cards are taken before all others.
static void define_control_equates(Layout *layout) {
    char suffix = 0;
    for (EzStatement *statement = layout->assembler->first; statement;
         statement = statement->next) {
        EzScanner scanner = required_operands(layout, statement);
        if (statement->kind == EZ_SFX) {
            suffix = (char)(h200_peek(&scanner) == ' ' ? 0 : h200_peek(&scanner));
            scanner.column += isalnum(suffix) != 0;
            suffix = (char)(h200_scan_end(&scanner) ? suffix : 0);
        }
        statement->suffix = suffix;
        if (statement->kind != EZ_CEQU) {
            continue;
        }
        require_tag(layout, statement);
        EzOperand operand;
        if (h200_scan_variants(&scanner, &operand) && h200_scan_end(&scanner)) {
            statement->constant = operand.variants;
        }
        if (statement->constant.length > EASYCODER_CEQU_LENGTH) {
            layout_error(layout, statement, COLUMN_OPERANDS, "CEQU names at most 3 characters");
            statement->constant.length = EASYCODER_CEQU_LENGTH;
        }
        EzValue value = {h200_number(statement->constant.characters, statement->constant.length),
                         0};
        Symbol *tag = h200_define_tag(layout->assembler, statement, value);
        if (tag) {
            tag->detail = statement;
        }
    }
}

void h200_lay_out_program(Easycoder *assembler) {
    Layout layout = {.assembler = assembler, .width = 2, .segment_first = assembler->first};
    define_control_equates(&layout);
    for (EzStatement *statement = assembler->first; statement; statement = statement->next) {
        if (statement->kind != EZ_REMARK && !statement->is_literal) {
            EzStatement *repeater = layout.repeater;
            statement->width = layout.width;
            layout.area = statement->kind == EZ_FIELD ? layout.area : NULL;
            lay_out_statement(&layout, statement);
            if (repeater && (layout.repeater == repeater || layout.repeater == statement)) {
                layout_error(&layout, repeater, COLUMN_OPERATION,
                             "a constant or an instruction must follow");
                layout.repeater = layout.repeater == repeater ? NULL : statement;
            }
        }
        layout.previous = statement;
    }
    assembler->laid_out = true;
}
