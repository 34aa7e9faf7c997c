// Comparisons on the H-400 and H-800, which jump only on "unequal" and "at most".
//
// Equality is awkward. As numbers, +0 equals -0, but so do two words of Hollerith that differ only
// in the four bits of the sign. As bits it is the other way round. Where an operand could be
// either, both tests are made.
#include "emu/fortran/back/coder.h"

typedef enum { AS_NUMBERS = 1, AS_BITS = 2, AS_BOTH = 3 } Equality;

static Equality equality_for(const IrOp *op, IrOperand operand, const WordMachine *machine) {
    const Datum *constant = ir_constant_of(operand);
    bool is_signed_word = !op->is_real || machine->reals_are_signed_words;
    if (constant) {
        return ir_is_zero(operand) || (constant->kind != DATUM_TEXT && is_signed_word) ? AS_NUMBERS
                                                                                       : AS_BITS;
    }
    return AS_BOTH;
}

static void skip_if(Coder *coder, const WordMachine *machine, const char *test, const char *a,
                    const char *b, int words) {
    coder_line(coder, test, a, b, coder_text(coder, "%s%d", machine->skip, words));
}

// Jumps unless the test holds.
static void jump_unless(Coder *coder, const WordMachine *machine, const char *test, const char *a,
                        const char *b, Label *label) {
    skip_if(coder, machine, test, a, b, 2);
    machine->jump(coder, NULL, "", "", label);
}

static void equality(Coder *coder, const IrOp *op, const WordMachine *machine, const char *a,
                     const char *b) {
    Equality kind = equality_for(op, op->b, machine);
    kind = kind == AS_BOTH ? equality_for(op, op->a, machine) : kind;
    bool wants_equal = op->code == IR_IF_EQUAL;
    if (kind == AS_BOTH) {
        const char *zero = machine->operand(coder, ir_integer(coder->program, 0), 2);
        if (wants_equal) {
            skip_if(coder, machine, machine->signed_unequal, a, b, 4);
            machine->jump(coder, machine->signed_at_most, a, zero, op->label);
        } else {
            machine->jump(coder, machine->signed_unequal, a, b, op->label);
            skip_if(coder, machine, machine->signed_at_most, a, zero, 2);
        }
    }
    const char *test = kind == AS_NUMBERS ? machine->signed_unequal : machine->bits_unequal;
    if (wants_equal) {
        jump_unless(coder, machine, test, a, b, op->label);
    } else {
        machine->jump(coder, test, a, b, op->label);
    }
}

// Among integers, a > b is b + 1 <= a, which takes one word where b is a constant.
static IrOp without_above(Coder *coder, const IrOp *op) {
    int64_t largest = coder->program->target->shape->largest_integer;
    int64_t value;
    IrOp same = *op;
    if (op->code == IR_IF_ABOVE && ir_is_integer(op->b, &value) && value < largest) {
        same = (IrOp){IR_IF_AT_MOST, .a = ir_integer(coder->program, value + 1), .b = op->a};
    } else if (op->code == IR_IF_ABOVE && ir_is_integer(op->a, &value) && value > -largest) {
        same = (IrOp){IR_IF_AT_MOST, .a = op->b, .b = ir_integer(coder->program, value - 1)};
    }
    same.label = op->label;
    return same;
}

void words_branch(Coder *coder, const IrOp *op, const WordMachine *machine) {
    IrOp test = without_above(coder, op);
    const char *a = machine->operand(coder, test.a, 0);
    const char *b = machine->operand(coder, test.b, 1);
    const char *at_most = test.is_real ? machine->real_at_most : machine->signed_at_most;
    if (test.code == IR_IF_AT_MOST) {
        machine->jump(coder, at_most, a, b, test.label);
    } else if (test.code == IR_IF_ABOVE) {
        jump_unless(coder, machine, at_most, a, b, test.label);
    } else {
        equality(coder, &test, machine, a, b);
    }
}
