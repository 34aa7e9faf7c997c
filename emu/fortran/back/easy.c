// EASY II, for the H-400 and H-1400. An integer is the signed decimal word, but addresses are
// binary: a pointer holds its address three times over, in the places of the three index registers,
// so that one SST into word 16 loads any of them.
#include <inttypes.h>
#include <string.h>

#include "emu/fortran/back/coder.h"

enum { ORIGIN = 100, COMMAND_COLUMNS = 10 };

static const char *direct(Coder *coder, const char *global) {
    return coder_address(coder, coder_global(coder, global), 0);
}

static const char *operand(Coder *coder, IrOperand cell, unsigned field) {
    static const char *const MASKS[] = {"mask1", "mask2", "mask3"};
    (void)field;
    if (!cell.indirect) {
        return coder_address(coder, cell.storage, cell.offset);
    }
    bool must_load;
    unsigned number = coder_register(coder, cell.storage, &must_load);
    if (must_load) {
        coder_line(coder, "SST", coder_address(coder, cell.storage, 0),
                   primitive_tag(coder, MASKS[number]), "16");
    }
    return coder_text(coder, "%" PRId64 ",%u", cell.offset, number + 1);
}

static void jump(Coder *coder, const char *test, const char *a, const char *b, Label *label) {
    coder_line(coder, test ? test : "SCH", a, b, coder_label(coder, label));
}

static const WordMachine MACHINE = {"NNC", "LNC", "NAC", "LNC", "@+", true, operand, jump};

// A primitive finds its three addresses in the word after the call.
void ftn_easy_call_with(Coder *coder, const char *primitive, const char *a, const char *b,
                        const char *c) {
    coder_line(coder, "STX", direct(coder, "$RET"), "", primitive_tag(coder, primitive));
    coder_line(coder, "NOP", a, b, c);
}

static void floating_hardware(Coder *coder, const IrOp *op, const char *a, const char *b,
                              const char *c) {
    if (op->code == IR_FLOAT || op->code == IR_FIX) {
        coder_line(coder, op->code == IR_FIX ? "UNF" : "FLT", primitive_tag(coder, "whole"), a, c);
    } else if (op->code != IR_DIVIDE) {
        coder_line(coder,
                   op->code == IR_ADD        ? "FPA"
                   : op->code == IR_SUBTRACT ? "FPS"
                                             : "FPM",
                   a, b, c);
    } else if (ir_constant_of(op->b) && !ir_is_zero(op->b)) {
        coder_line(coder, "FPD", b, a, c);
    } else {
        coder_line(coder, "NNC", b, primitive_tag(coder, "zero"), "@+3");
        coder_line(coder, "STX", direct(coder, "$LINK"), "", primitive_tag(coder, "$BYZERO"));
        coder_line(coder, "SCH", "", "", "@+2");
        coder_line(coder, "FPD", b, a, c);
    }
}

static void arithmetic(Coder *coder, const IrOp *op) {
    static const char *const PLAIN[] = {[IR_ADD] = "ADD",
                                        [IR_SUBTRACT] = "SUB",
                                        [IR_AND] = "EXT",
                                        [IR_OR] = "SMP",
                                        [IR_XOR] = "HAD"};
    static const char *const FLOATING[] = {
        [IR_ADD] = "$FADD",    [IR_SUBTRACT] = "$FSUB", [IR_MULTIPLY] = "$FMUL",
        [IR_DIVIDE] = "$FDIV", [IR_FLOAT] = "$FLOAT",   [IR_FIX] = "$FIX"};
    const char *a = operand(coder, op->a, 0);
    const char *b = operand(coder, op->b, 1);
    const char *c = operand(coder, op->result, 2);
    bool is_floating =
        op->code == IR_FLOAT || op->code == IR_FIX || (op->is_real && op->code <= IR_DIVIDE);
    if (is_floating && coder->program->target->has_floating_point) {
        floating_hardware(coder, op, a, b, c);
    } else if (is_floating) {
        ftn_easy_call_with(coder, FLOATING[op->code], a, b, c);
    } else if (op->code == IR_DIVIDE || op->code == IR_ELEMENT) {
        ftn_easy_call_with(coder, op->code == IR_DIVIDE ? "$DIVIDE" : "$INDEX", a, b, c);
    } else if (op->code == IR_MULTIPLY) {
        coder_line(coder, "MPY", a, b, primitive_tag(coder, "t"));
        coder_line(coder, "TSN", "0", "1", c);
    } else {
        coder_line(coder, PLAIN[op->code], a, b, c);
    }
}

// STX keeps the index registers along with the return, but the callee may move the pointers.
static void call(Coder *coder, const IrOp *op) {
    Routine *routine = op->routine;
    if (!routine) {
        const char *entry = operand(coder, op->a, 0);
        coder_line(coder, "STX", direct(coder, "$LINK"), "", entry);
    } else if (routine->is_primitive) {
        coder_line(coder, "STX", direct(coder, strcmp(routine->name, "$STOP") ? "$RET" : "$HALTED"),
                   "", primitive_tag(coder, routine->name));
    } else {
        coder_line(coder, "STX", direct(coder, "$LINK"), "", coder_label(coder, &routine->entry));
    }
    coder_forget_registers(coder);
}

static void translate(Coder *coder, const IrOp *op) {
    switch (op->code) {
    case IR_MOVE: {
        const char *from = operand(coder, op->a, 0);
        coder_line(coder, "TSN", from, "1", operand(coder, op->result, 2));
        break;
    }
    case IR_JUMP: jump(coder, NULL, "", "", op->label); break;
    case IR_IF_EQUAL:
    case IR_IF_UNEQUAL:
    case IR_IF_AT_MOST:
    case IR_IF_ABOVE: words_branch(coder, op, &MACHINE); break;
    case IR_CALL:
    case IR_CALL_WEAK: call(coder, op); break;
    case IR_ENTER:
        coder_line(coder, "TSN", direct(coder, "$LINK"), "1", operand(coder, op->a, 2));
        break;
    case IR_RETURN:
        coder_line(coder, "RTX", operand(coder, op->a, 0), "", operand(coder, op->a, 2));
        break;
    default: arithmetic(coder, op);
    }
}

// Columns 58 and 59 ask for 4,096 words and for multiplication and division.
void ftn_easy_begin(Coder *coder) {
    coder_line(coder, "PROGRAM", "FORTRN", "", "           4S");
    coder_line(coder, "SEGMENT", "FORTRN", "MAIN", "");
    coder_line(coder, "SETLOC", coder_text(coder, "%d", ORIGIN), "", "");
    coder->size = ORIGIN;
}

// An address that is too long for the command field gets a tag; `finish` defines it.
static void pointer(Coder *coder, const char *address) {
    const char *term = coder_text(coder, "T#%s", address);
    if (strlen(term) > COMMAND_COLUMNS) {
        Line definition = {coder_new_tag(coder, "AT"), "EQUALS", address, "", "", NULL, NULL};
        LIST_ADD(&coder->last_lines, definition);
        term = coder_text(coder, "T#%s", definition.tag);
    }
    coder_line(coder, term, term, term, "F#0");
}

void ftn_easy_constant(Coder *coder, const Datum *datum) {
    uint64_t word = word_of_cell(datum->cell);
    const char *text = datum->kind == DATUM_TEXT ? coder_plain_text(coder, &datum->cell) : NULL;
    if (datum->kind == DATUM_ADDRESS) {
        pointer(coder, coder_address(coder, datum->storage, datum->number));
    } else if (datum->kind == DATUM_ENTRY) {
        pointer(coder, coder_label(coder, &datum->routine->entry));
    } else if (datum->kind == DATUM_INTEGER) {
        coder_line(coder, "CON", coder_text(coder, "H#%+" PRId64, datum->number), "", "");
    } else if (datum->kind == DATUM_REAL) {
        coder_line(
            coder, "CON",
            coder_text(coder, "H#%c%011" PRIX64, word >> 44 ? '+' : '-', word & 0xFFFFFFFFFFF), "",
            "");
    } else {
        coder_line(coder, "CON",
                   text ? coder_text(coder, "A#%s", text)
                        : coder_text(coder, "O#%016" PRIo64, word),
                   "", "");
    }
}

static void reserve_words(Coder *coder, int64_t cells) {
    coder_line(coder, "RESV", coder_text(coder, "%" PRId64, cells), "", "");
}

static void lay_down(Coder *coder, Storage *storage) {
    coder->next_tag = storage->tag;
    coder_storage(coder, storage, (DataWriter){ftn_easy_constant, reserve_words});
}

// The record comes last, so that one which is too long for it overruns nothing.
void ftn_easy_lay_down(Coder *coder, bool (*is_elsewhere)(const Storage *storage)) {
    Storage *record = coder_global(coder, "$RECORD");
    for (size_t i = 0; i < coder->used.count; i++) {
        Storage *storage = coder->used.items[i];
        if (storage != record && !(is_elsewhere && is_elsewhere(storage))) {
            lay_down(coder, storage);
        }
    }
    if (record->is_used) {
        reserve_words(coder, 1); // for its banner
        lay_down(coder, record);
    }
}

void ftn_easy_end(Coder *coder) {
    for (size_t i = 0; i < coder->last_lines.count; i++) {
        LIST_ADD(&coder->lines, coder->last_lines.items[i]);
    }
    coder->next_tag = coder_label(coder, &coder->program->main->entry);
    coder_line(coder, "BEGIN", "", "", "");
}

static void finish(Coder *coder) {
    primitives_add(coder);
    ftn_easy_lay_down(coder, NULL);
    ftn_easy_end(coder);
}

// A number for a tag puts the word in one of the reserved locations.
int64_t ftn_easy_size_of(const Line *line) {
    if (strcmp(line->operation, "RESV") == 0) {
        return strtol(line->a, NULL, 10);
    }
    return strcmp(line->operation, "BEGIN") != 0 && (*line->tag < '0' || *line->tag > '9');
}

void ftn_easy_write(Assembly *assembly, const Line *line) {
    if (!line->operation) {
        coder_write_remark(assembly, line, "        R,");
    } else {
        asm_translate(assembly, line->origin, "        %-6s%-10s%-11s%-11s%s", line->tag,
                      line->operation, line->a, line->b, line->c);
    }
}

const BackEnd easy_back_end = {"emu/fortran/library/easy.txt",
                               ftn_easy_begin,
                               translate,
                               finish,
                               ftn_easy_size_of,
                               ftn_easy_write,
                               "words"};
