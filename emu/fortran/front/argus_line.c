// Automath-800 took a line of ARGUS on a card with A in column 1. Its layout is lost, so this one
// is chosen: a command and three addresses, with blanks between. An address is a variable, an
// element, a constant or - for none; a number in the last is a statement to jump to.
#include <string.h>

#include "emu/fortran/front/front.h"

// Blanks are gone from the text, but show as gaps in its columns.
static const char *end_of_field(const Compiler *c) {
    const char *at = c->at + (*c->at != '\0');
    while (*at && ftn_position(c, at).column == ftn_position(c, at - 1).column + 1) {
        at++;
    }
    return at;
}

// The field is read as a statement of its own, so that a name ends where the field does.
static void address(Compiler *c, IrOperand *operand, Label **label) {
    const FtnStatement *whole = c->statement;
    const char *end = end_of_field(c);
    FtnStatement *field = arena_copy(&c->program->arena, whole, sizeof *whole);
    field->positions += c->at - whole->text;
    field->text = c->at = arena_text(&c->program->arena, c->at, (size_t)(end - c->at));
    c->statement = field;
    if (label && ftn_at_digit(c)) {
        *label = ftn_destination(c);
    } else if (strcmp(c->at, "-") == 0) {
        c->at++;
    } else {
        Node *node = label ? ftn_scalar(c, FTN_NONE) : ftn_expression(c);
        *operand = ftn_value(c, node->type == FTN_TEXT ? ftn_text_as(c, node, FTN_REAL) : node);
    }
    ftn_expect_end(c);
    c->statement = whole;
    c->at = end;
}

void ftn_argus_line(Compiler *c) {
    static const char COMMANDS[] =
        " BA BS DA DS WA WD BM DM BD DD HA SM EX SS TX TS NA NN LA LN "
        "FBA FBS FBM FBD FDA FDS FDM FDD FBAU FBSU FDAU FDSU FFN FLN FNN ";
    const char *end = end_of_field(c);
    char spaced[16];
    snprintf(spaced, sizeof spaced, " %.*s ", (int)(end - c->at), c->at);
    if (end == c->at || !strstr(COMMANDS, spaced)) {
        ftn_fail(c, c->at,
                 "a line of ARGUS here is a three-address command that adds, multiplies, "
                 "divides, moves or compares");
    }
    IrOp op = {.code = IR_VERBATIM,
               .mnemonic = arena_text(&c->program->arena, c->at, (size_t)(end - c->at))};
    c->at = end;
    c->unit->has_begun = true;
    address(c, &op.a, NULL);
    address(c, &op.b, NULL);
    address(c, &op.result, &op.label);
    ftn_expect_end(c);
    ftn_emit(c, op);
}
