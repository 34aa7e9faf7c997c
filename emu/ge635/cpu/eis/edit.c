// MVE and MVNE, which move a string under the control of micro-operations: bytes of five bits of
// code and four of count or choice (the manual's "Micro Operations for Edit Instructions").
#include "emu/ge635/cpu/eis.h"
#include "emu/ge635/cpu/eis/numbers.h"

enum { LONGEST = 63 };

typedef enum {
    INSM = 1,
    ENF,
    SES,
    MVZB,
    MVZA,
    MFLS,
    MFLC,
    INSB,
    INSA,
    INSN,
    INSP,
    IGN,
    MVC,
    MSES,
    MORS,
    LTE,
    CHT,
} MicroOperation;

// The insertion table, whose entries a micro-operation numbers from 1.
enum { BLANK, STAR, PLUS, MINUS, CURRENCY, COMMA, POINT, ZERO, ENTRIES };

typedef struct {
    GeEis eis;
    bool numeric;
    uint16_t source[LONGEST];
    uint32_t source_length, taken;
    GeString operations, target;
    uint32_t obeyed, written;
    unsigned table[ENTRIES];
    bool significant, negative, all_zero, blank_when_zero; // the flags ES, SN, Z and BZ
} Edit;

static bool is_full(const Edit *edit) {
    return edit->written == edit->target.length;
}

static void put(Edit *edit, unsigned character) {
    if (!is_full(edit)) {
        ge_put(&edit->target, edit->written++, character);
    }
}

static unsigned next_byte(Edit *edit) {
    if (edit->obeyed == edit->operations.length) {
        ge_illegal_procedure(&edit->eis);
    }
    return ge_get(&edit->operations, edit->obeyed++);
}

// A digit that goes into nine bits has the zone of the table's zero.
static unsigned take(Edit *edit) {
    if (edit->taken == edit->source_length) {
        ge_illegal_procedure(&edit->eis);
    }
    unsigned zone = edit->numeric && edit->target.bits == 9 ? edit->table[ZERO] & 0760 : 0;
    return zone | edit->source[edit->taken++];
}

static unsigned *entry(Edit *edit, unsigned number) {
    if (number < 1 || number > ENTRIES) {
        ge_illegal_procedure(&edit->eis);
    }
    return &edit->table[number - 1];
}

static unsigned sign(const Edit *edit) {
    return edit->table[edit->negative ? MINUS : PLUS];
}

// Choice 0 is the byte that follows, which is passed whether it is used or not.
static void insert(Edit *edit, unsigned choice, bool wanted, unsigned otherwise) {
    unsigned chosen = choice == 0 ? next_byte(edit) : *entry(edit, choice);
    put(edit, wanted ? chosen : edit->table[otherwise]);
}

static void move_suppressed(Edit *edit, MicroOperation operation, unsigned character) {
    if (!edit->significant && (character & 017) == 0) {
        put(edit, edit->table[operation == MVZA ? STAR : BLANK]);
        return;
    }
    if (!edit->significant && (operation == MFLS || operation == MFLC)) {
        put(edit, operation == MFLS ? sign(edit) : edit->table[CURRENCY]);
    }
    edit->significant = true;
    put(edit, character);
}

static void move(Edit *edit, MicroOperation operation, unsigned count) {
    bool seeks_sign = operation == MSES && !edit->numeric;
    for (; count > 0 && !is_full(edit); count--) {
        unsigned character = take(edit);
        edit->all_zero &= (character & 017) == 0;
        if (seeks_sign && (character & (edit->table[PLUS] | edit->table[MINUS]))) {
            edit->negative |= !(character & edit->table[PLUS]);
            seeks_sign = false;
        }
        if (operation >= MVZB && operation <= MFLC) {
            move_suppressed(edit, operation, character);
        } else {
            put(edit, operation == MORS ? character | sign(edit) : character);
        }
    }
}

static void set_suppression(Edit *edit, MicroOperation operation, unsigned field) {
    enum { FIRST_BIT = 010, SECOND_BIT = 004 };
    if (operation == ENF && !edit->significant) {
        put(edit, field & FIRST_BIT ? edit->table[CURRENCY] : sign(edit));
    }
    edit->significant = operation == ENF || (field & FIRST_BIT);
    edit->blank_when_zero |= (field & SECOND_BIT) != 0;
}

static void obey(Edit *edit, MicroOperation operation, unsigned field) {
    unsigned count = field == 0 ? 16 : field;
    switch (operation) {
    case ENF:
    case SES: set_suppression(edit, operation, field); break;
    case INSA: insert(edit, field, edit->significant, STAR); break;
    case INSB: insert(edit, field, edit->significant, BLANK); break;
    case INSN: insert(edit, field, edit->negative, BLANK); break;
    case INSP: insert(edit, field, !edit->negative, BLANK); break;
    case LTE: *entry(edit, field) = next_byte(edit); break;
    case CHT:
        for (size_t i = 0; i < ENTRIES; i++) {
            edit->table[i] = next_byte(edit);
        }
        break;
    case INSM:
        while (count-- > 0) {
            put(edit, edit->table[BLANK]);
        }
        break;
    case IGN:
        edit->taken += count;
        edit->taken = edit->taken < edit->source_length ? edit->taken : edit->source_length;
        break;
    default:
        if (operation < INSM || operation > CHT) {
            ge_illegal_procedure(&edit->eis);
        }
        move(edit, operation, count);
    }
}

static Edit begin(GeCpu *cpu, GeWord instruction) {
    Edit edit = {.eis = ge_eis_begin(cpu, instruction, 3),
                 .table = {' ', '*', '+', '-', '$', ',', '.', '0'},
                 .all_zero = true};
    edit.operations = ge_alphanumeric_operand(&edit.eis, 1, 9);
    edit.target = ge_alphanumeric_operand(&edit.eis, 2, 0);
    edit.operations.length %= LONGEST + 1;
    edit.target.length %= LONGEST + 1;
    return edit;
}

static void finish(Edit *edit) {
    while (!is_full(edit)) {
        unsigned byte = next_byte(edit);
        obey(edit, (MicroOperation)(byte >> 4), byte & 017);
    }
    for (uint32_t i = 0; edit->all_zero && edit->blank_when_zero && i < edit->written; i++) {
        ge_put(&edit->target, i, edit->table[BLANK]);
    }
}

void ge_edit_string(GeCpu *cpu, GeWord instruction) {
    Edit edit = begin(cpu, instruction);
    GeString source = ge_alphanumeric_operand(&edit.eis, 0, 0);
    edit.source_length = source.length % (LONGEST + 1);
    for (uint32_t i = 0; i < edit.source_length; i++) {
        edit.source[i] = (uint16_t)ge_get(&source, i);
    }
    finish(&edit);
}

void ge_edit_number(GeCpu *cpu, GeWord instruction) {
    Edit edit = begin(cpu, instruction);
    GeNumeric source = ge_numeric_operand(&edit.eis, 0);
    GeDecimal number;
    int digits = ge_read_number(&edit.eis, &source, &number);
    for (int i = 0; i < digits; i++) {
        edit.source[i] = (uint16_t)ge_decimal_digit(&number, digits - 1 - i);
    }
    edit.source_length = (uint32_t)digits;
    edit.numeric = true;
    edit.negative = number.negative;
    finish(&edit);
}
