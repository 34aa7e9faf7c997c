// GO TO, IF and DO.
#include <string.h>

#include "emu/fortran/front/front.h"

Numbered *ftn_find_numbered(const Compiler *c, unsigned number) {
    char name[16];
    snprintf(name, sizeof name, "%u", number);
    return (Numbered *)symbol_find(&c->unit->numbers, name);
}

Numbered *ftn_numbered(Compiler *c) {
    const char *at = c->at;
    unsigned number = (unsigned)ftn_digits(c, FORTRAN_MAX_NUMBER, "a statement number");
    Numbered *numbered = ftn_find_numbered(c, number);
    if (!numbered) {
        ftn_fail(c, at, "no statement is numbered %u", number);
    }
    return numbered;
}

static Numbered *executable(Compiler *c) {
    const char *at = c->at;
    Numbered *numbered = ftn_numbered(c);
    if (!numbered->label) {
        ftn_fail(c, at, "statement %s is not executable", numbered->symbol.name);
    }
    return numbered;
}

Label *ftn_destination(Compiler *c) {
    return executable(c)->label;
}

// An index out of range goes on to the next statement.
static void computed_go_to(Compiler *c) {
    const char *list = c->at + 1;
    if (!ftn_closing(c->at)) {
        ftn_fail(c, c->at, "this parenthesis is never closed");
    }
    c->at = ftn_closing(c->at) + 1;
    ftn_accept(c, ",");
    IrOperand index = ftn_value(c, ftn_typed_expression(c, FTN_INTEGER));
    const char *end = c->at;
    Label *next = ir_label(c->program, "L");
    int64_t count = 0;
    ftn_emit_if(c, IR_IF_AT_MOST, index, 0, next);
    c->at = list;
    do {
        ftn_emit_if(c, IR_IF_AT_MOST, index, ++count, ftn_destination(c));
    } while (ftn_accept(c, ","));
    ftn_expect(c, ")");
    ftn_emit_label(c, next);
    c->at = end;
}

// The variable holds the statement's number, so that a wrong value can be caught.
void ftn_assign_number(Compiler *c) {
    Node *number = ftn_integer(c, executable(c)->statement->number);
    ftn_expect(c, "TO");
    ftn_assign(c, ftn_value(c, ftn_scalar(c, FTN_NONE)), number);
}

// Decks are found whose list lacks a statement that is assigned, so the list is only checked.
static void assigned_go_to(Compiler *c) {
    const char *at = c->at;
    Variable *variable = ftn_variable(c, ftn_name(c));
    if (variable->is_external || variable->statement_function) {
        ftn_fail(c, at, "%s is a subprogram, not a variable", variable->symbol.name);
    }
    ftn_accept(c, ",");
    if (ftn_accept(c, "(")) {
        do {
            executable(c);
        } while (ftn_accept(c, ","));
        ftn_expect(c, ")");
    }
    for (size_t i = 0; i < c->unit->assigned.count; i++) {
        const Numbered *numbered = c->unit->assigned.items[i];
        ftn_emit_if(c, IR_IF_EQUAL, ftn_place_of(c, variable), numbered->statement->number,
                    numbered->label);
    }
    ftn_emit_call(c, "$ASTRAY");
}

void ftn_go_to(Compiler *c) {
    if (*c->at == '(') {
        computed_go_to(c);
    } else if (ftn_at_name(c)) {
        assigned_go_to(c);
    } else {
        ftn_emit_jump(c, ftn_destination(c));
    }
}

// A difference is not worked out but compared, since it may be one of Hollerith words.
static void arithmetic_if(Compiler *c, Node *value) {
    if (value->type < FTN_INTEGER || value->type == FTN_COMPLEX) {
        ftn_fail(c, value->at, "an arithmetic IF cannot test %s", ftn_type_name(value->type));
    }
    Label *to[3];
    for (size_t i = 0; i < COUNT_OF(to); i++) {
        to[i] = ftn_destination(c);
        ftn_expect(c, i < 2 ? "," : "");
    }
    value = value->type == FTN_DOUBLE ? ftn_part(c, value, 0) : value;
    bool is_difference = value->kind == NODE_OPERATION && value->code == IR_SUBTRACT;
    Node *zero = ftn_converted(c, ftn_integer(c, 0), value->type);
    IrOperand a = ftn_value(c, is_difference ? value->left : value);
    IrOperand b = ftn_value(c, is_difference ? value->right : zero);
    bool is_real = value->type == FTN_REAL;
    if (to[1] != to[0] && to[1] != to[2]) {
        ftn_emit(c, (IrOp){IR_IF_EQUAL, is_real, .a = a, .b = b, .label = to[1]});
    }
    if (to[0] != to[2] && to[1] == to[2]) {
        ftn_emit(c, (IrOp){IR_IF_ABOVE, is_real, .a = b, .b = a, .label = to[0]});
    } else if (to[0] != to[2]) {
        ftn_emit(c, (IrOp){IR_IF_AT_MOST, is_real, .a = a, .b = b, .label = to[0]});
    }
    ftn_emit_jump(c, to[2]);
}

// The run time tests constants of the machine, and so leaves out what does not apply.
static bool is_never(const Compiler *c, const Node *condition) {
    int64_t a;
    int64_t b;
    return ftn_in_library(c) && condition->kind == NODE_COMPARISON &&
           ftn_is_integer(condition->left, &a) && ftn_is_integer(condition->right, &b) &&
           (condition->code == IR_IF_EQUAL ? a != b : condition->code == IR_IF_UNEQUAL && a == b);
}

static void logical_if(Compiler *c, Node *condition) {
    ftn_extension(c, c->statement->text, HAS_FOUR, "logical IF");
    condition = ftn_converted(c, condition, FTN_LOGICAL);
    const char *action = c->at;
    if (is_never(c, condition)) {
        c->at += strlen(c->at);
        return;
    }
    if (!ftn_is_assignment(action) && ftn_accept(c, "GOTO") && ftn_at_digit(c)) {
        ftn_branch(c, condition, true, ftn_destination(c));
        return;
    }
    c->at = action;
    Label *next = ir_label(c->program, "L");
    ftn_branch(c, condition, false, next);
    ftn_nest(c);
    ftn_action(c);
    ftn_emit_label(c, next);
}

// FORTRAN II's tests of the machine are FORTRAN IV's subroutines, which answer 1 for yes.
static bool indicator_if(Compiler *c) {
    static const struct {
        const char *text, *routine;
        bool is_numbered;
    } TESTS[] = {
        {"(SENSELIGHT", "SLITET", true},
        {"(SENSESWITCH", "SSWTCH", true},
        {"ACCUMULATOROVERFLOW", "OVERFL", false},
        {"QUOTIENTOVERFLOW", "OVERFL", false},
        {"DIVIDECHECK", "DVCHK", false},
        {"(EOF)", "EOF", false},
        {"(PARITY)", "PARITY", false},
    };
    const char *comma = ftn_find_outer(c->at, ',');
    bool has_two_ways = comma && !strchr(comma + 1, ',') && comma[-1] >= '0' && comma[-1] <= '9';
    for (size_t i = 0; has_two_ways && i < COUNT_OF(TESTS); i++) {
        if (!ftn_accept(c, TESTS[i].text)) {
            continue;
        }
        ftn_extension(c, c->statement->text, TESTS[i].is_numbered ? HAS_SENSE : HAS_TWO,
                      TESTS[i].is_numbered ? "IF (SENSE ...)" : "IF that tests an indicator");
        Node *answer = ftn_place_node(c, ir_global(c->program, "$ANSWER"), FTN_INTEGER);
        if (TESTS[i].is_numbered) {
            ftn_call_subroutine(c, TESTS[i].routine, ftn_typed_expression(c, FTN_INTEGER), answer);
            ftn_expect(c, ")");
        } else {
            ftn_call_subroutine(c, TESTS[i].routine, answer, NULL);
        }
        ftn_emit_if(c, IR_IF_EQUAL, answer->place, 1, ftn_destination(c));
        ftn_expect(c, ",");
        ftn_emit_jump(c, ftn_destination(c));
        return true;
    }
    return false;
}

void ftn_if(Compiler *c) {
    if (indicator_if(c)) {
        return;
    }
    ftn_expect(c, "(");
    Node *value = ftn_expression(c);
    ftn_expect(c, ")");
    (ftn_at_digit(c) ? arithmetic_if : logical_if)(c, value);
}

static IrOperand parameter(Compiler *c) {
    Node *node = ftn_typed_expression(c, FTN_INTEGER);
    if (node->kind == NODE_PLACE) {
        return node->place;
    }
    ftn_extension(c, node->at, HAS_NONE, "expressions as the limits of a loop");
    IrOperand kept = {.storage = ir_storage(c->program, "LIMIT", 1)};
    ftn_assign(c, kept, node);
    return kept;
}

// The test is at the bottom, so a loop always runs once.
Loop ftn_begin_loop(Compiler *c) {
    Node *variable = ftn_scalar(c, FTN_INTEGER);
    if (variable->kind != NODE_PLACE) {
        ftn_fail(c, variable->at, "a loop's variable has no subscripts");
    }
    ftn_expect(c, "=");
    IrOperand first = parameter(c);
    ftn_expect(c, ",");
    Loop loop = {
        .variable = variable->place, .limit = parameter(c), .top = ir_label(c->program, "L")};
    const char *at = c->at + 1;
    loop.step = ftn_accept(c, ",") ? parameter(c) : ir_integer(c->program, 1);
    int64_t step;
    if (ir_is_integer(loop.step, &step) && step == 0) {
        ftn_fail(c, at, "a loop's step cannot be 0");
    } else if (ir_is_integer(loop.step, &step) && step < 0) {
        ftn_extension(c, at, HAS_NONE, "loops that count down");
    }
    ftn_emit_move(c, FTN_INTEGER, loop.variable, first);
    ftn_emit_label(c, loop.top);
    return loop;
}

void ftn_end_loop(Compiler *c, const Loop *loop) {
    int64_t step;
    bool downward = ir_is_integer(loop->step, &step) && step < 0;
    ftn_emit(c, (IrOp){IR_ADD, .result = loop->variable, .a = loop->variable, .b = loop->step});
    ftn_emit(c, (IrOp){IR_IF_AT_MOST, .a = downward ? loop->limit : loop->variable,
                       .b = downward ? loop->variable : loop->limit, .label = loop->top});
}

void ftn_do(Compiler *c) {
    const char *at = c->at;
    const Numbered *last = ftn_numbered(c);
    if (last->statement <= c->statement || ftn_is_end(last->statement->text)) {
        ftn_fail(c, at, "statement %s cannot end this loop: it must lie between here and END",
                 last->symbol.name);
    }
    if (c->loops.count > 0 &&
        last->statement > c->loops.items[c->loops.count - 1].last->statement) {
        ftn_fail(c, at, "this loop ends after the one that holds it");
    }
    ftn_accept(c, ",");
    Loop loop = ftn_begin_loop(c);
    loop.last = last;
    LIST_ADD(&c->loops, loop);
}

void ftn_end_loops(Compiler *c) {
    while (c->loops.count > 0 &&
           c->loops.items[c->loops.count - 1].last->statement == c->statement) {
        ftn_end_loop(c, &c->loops.items[--c->loops.count]);
    }
}
