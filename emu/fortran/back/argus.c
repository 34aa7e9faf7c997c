// ARGUS, for the H-800 and H-1800. A direct address reaches only the 2,048 words of its own bank,
// so data is never addressed directly. Index registers 0 to 4 always cover the "near" cells, which
// are given out as they are first used; any other cell is reached through a SPEC word in the code.
// A jump to another bank goes by way of a stub at the end of its own.
//
// A pointer is a special register's word, which counts as a negative number.
#include <inttypes.h>
#include <string.h>

#include "emu/fortran/back/coder.h"

enum {
    BANK_WORDS = 2048,
    ORIGIN = 64,
    PAGE_WORDS = 256, // that one index register covers
    NEAR_PAGES = 5,
    LARGEST_NEAR = 64,
    LONGEST_OPERATION = 20,
    MASK_WORDS = 128,  // which the assembler adds, with the gap before them
    RECORD_WORDS = 48, // at the top of memory
};

static void bring_near(Coder *coder, Storage *storage) {
    int64_t at = coder->near_words;
    if (at % PAGE_WORDS + storage->cells > PAGE_WORDS) {
        at += PAGE_WORDS - at % PAGE_WORDS;
    }
    if (!storage->is_used && storage->cells <= LARGEST_NEAR &&
        at < (int64_t)NEAR_PAGES * PAGE_WORDS && storage != coder_global(coder, "$RECORD")) {
        storage->is_near = true;
        storage->word = at;
        coder->near_words = at + storage->cells;
    }
    coder_address(coder, storage, 0);
}

static const char *cell_at(Coder *coder, Storage *storage, int64_t offset, unsigned field) {
    bring_near(coder, storage);
    const char *address = coder_address(coder, storage, offset);
    if (storage->is_near) {
        return address;
    }
    coder_line(coder, "TS", "C,+1", coder_text(coder, "Z,R%u", field), "C,+2");
    coder_line(coder, "SPEC", "", "", address);
    return coder_text(coder, "N,R%u", field);
}

static const char *operand(Coder *coder, IrOperand cell, unsigned field) {
    if (!cell.indirect) {
        return cell_at(coder, cell.storage, cell.offset, field);
    }
    bool must_load;
    unsigned number = NEAR_PAGES + coder_register(coder, cell.storage, &must_load);
    if (must_load) {
        coder_line(coder, "TX", cell_at(coder, cell.storage, 0, field), "-",
                   coder_text(coder, "Z,X%u", number));
    }
    return coder_text(coder, "%u,%" PRId64, number, cell.offset);
}

static const char *global(Coder *coder, const char *name) {
    return cell_at(coder, coder_global(coder, name), 0, 0);
}

static void jump(Coder *coder, const char *test, const char *a, const char *b, Label *label) {
    coder_line(coder, test ? test : "TS", test ? a : "-", test ? b : "-",
               coder_label(coder, label));
    coder->lines.items[coder->lines.count - 1].jump = label;
    if (label->bank != coder->bank && label->wanted_in_bank != coder->bank) {
        label->wanted_in_bank = coder->bank;
        label->stub = NULL;
        coder->stubs_owed++;
    }
}

static const WordMachine MACHINE = {"NN", "LN", "NA", "FLN", "C,+", false, operand, jump};

// This leaves the history register alone, so a call may pass through it.
static void far_jump(Coder *coder, const char *tag) {
    coder_line(coder, "TX", "C,+1", "-", "Z,SC");
    coder_line(coder, "SPEC", "", "", tag);
}

static void add_stubs(Coder *coder) {
    for (size_t i = coder->first_line_of_bank, end = coder->lines.count; i < end; i++) {
        Label *label = coder->lines.items[i].jump;
        if (label && label->bank != coder->bank) {
            if (!label->stub) {
                label->stub = coder->next_tag = coder_new_tag(coder, "TO");
                far_jump(coder, label->tag);
            }
            coder->lines.items[i].c = label->stub;
        }
    }
}

static void reserve_words(Coder *coder, int64_t words) {
    if (words > 0) {
        coder_line(coder, "RESERVE", coder_text(coder, "%" PRId64, words), "", "");
    }
}

static void need_room(Coder *coder, int64_t words) {
    int64_t end = (int64_t)coder->bank * BANK_WORDS;
    if (coder->size + words + 2 * (coder->stubs_owed + 2) <= end) {
        return;
    }
    SourceCard *origin = coder->origin;
    const char *next = coder_new_tag(coder, "BANK");
    far_jump(coder, next);
    coder->origin = NULL;
    add_stubs(coder);
    reserve_words(coder, end - coder->size);
    coder->bank++;
    coder->first_line_of_bank = coder->lines.count;
    coder->stubs_owed = 0;
    coder->origin = origin;
    coder->next_tag = next;
    coder_line(coder, "PR", "", "", "-");
}

static void call_primitive(Coder *coder, const char *name) {
    primitive_tag(coder, name);
    jump(coder, NULL, "", "", &ir_subroutine(coder->program, name)->entry);
}

static void arithmetic(Coder *coder, const IrOp *op) {
    static const char *const FIXED[] = {[IR_ADD] = "BA", [IR_SUBTRACT] = "BS", [IR_AND] = "EX",
                                        [IR_OR] = "SM",  [IR_XOR] = "HA",      [IR_ELEMENT] = "BS"};
    static const char *const FLOATING[] = {
        [IR_ADD] = "FBA", [IR_SUBTRACT] = "FBS", [IR_MULTIPLY] = "FBM"};
    const char *a = operand(coder, op->a, 0);
    const char *b = ir_same(op->a, op->b) ? a : operand(coder, op->b, 1);
    const char *c = operand(coder, op->result, 2);
    if (op->code == IR_FLOAT) {
        coder_line(coder, "FFN", global(coder, "$SCALE44"), a, c);
    } else if (op->code == IR_FIX || (op->code == IR_DIVIDE && !op->is_real)) {
        coder_line(coder, "TX", b, "-", global(coder, "$Y"));
        coder_line(coder, "TX", a, "-", global(coder, "$X"));
        call_primitive(coder, op->code == IR_FIX ? "$FIX" : "$DIVIDE");
        coder_line(coder, "TX", global(coder, "$X"), "-", c);
    } else if (op->code == IR_DIVIDE) {
        coder_line(coder, "FBD", b, a, c);
    } else if (op->is_real && op->code < IR_DIVIDE) {
        coder_line(coder, FLOATING[op->code], a, b, c);
    } else if (op->code == IR_MULTIPLY) {
        coder_line(coder, "BM", a, b, "-");
        coder_line(coder, "TS", "-", c, "-");
    } else {
        coder_line(coder, FIXED[op->code], a, b, c);
    }
}

static void call(Coder *coder, const IrOp *op) {
    if (!op->routine) {
        coder_line(coder, "TS", cell_at(coder, op->a.storage, 0, 0), "Z,R7", "N,R7");
    } else if (op->routine->is_primitive) {
        call_primitive(coder, op->routine->name);
    } else {
        jump(coder, NULL, "", "", &op->routine->entry);
    }
    coder_forget_registers(coder);
}

static void verbatim(Coder *coder, const IrOp *op) {
    const char *a = op->a.storage ? operand(coder, op->a, 0) : "-";
    const char *b = op->b.storage ? operand(coder, op->b, 1) : "-";
    if (op->label) {
        jump(coder, op->mnemonic, a, b, op->label);
    } else {
        coder_line(coder, op->mnemonic, a, b,
                   op->result.storage ? operand(coder, op->result, 2) : "-");
    }
}

// Reaching a far cell takes a jump, which would spoil the history register.
static void enter(Coder *coder, Storage *link) {
    bring_near(coder, link);
    coder_line(coder, "TX", "Z,SH", "-", link->is_near ? link->tag : global(coder, "$X"));
    if (!link->is_near) {
        coder_line(coder, "TX", global(coder, "$X"), "-", cell_at(coder, link, 0, 2));
    }
}

static void translate(Coder *coder, const IrOp *op) {
    if (op->code != IR_ENTER) {
        need_room(coder, LONGEST_OPERATION);
    }
    switch (op->code) {
    case IR_MOVE: {
        const char *from = operand(coder, op->a, 0);
        coder_line(coder, "TX", from, "-", operand(coder, op->result, 2));
        break;
    }
    case IR_JUMP: jump(coder, NULL, "", "", op->label); break;
    case IR_IF_EQUAL:
    case IR_IF_UNEQUAL:
    case IR_IF_AT_MOST:
    case IR_IF_ABOVE: words_branch(coder, op, &MACHINE); break;
    case IR_CALL:
    case IR_CALL_WEAK: call(coder, op); break;
    case IR_VERBATIM: verbatim(coder, op); break;
    case IR_ENTER: enter(coder, op->a.storage); break;
    case IR_RETURN: coder_line(coder, "TX", operand(coder, op->a, 0), "-", "Z,SC"); break;
    default: arithmetic(coder, op);
    }
}

// The equipment code puts the reader, printer and punch on channel G, and tapes on the others.
// The record lies at the top of memory, so that one which is too long for it overruns nothing.
static void begin(Coder *coder) {
    enum { ELEVEN_PLACES = 0xCB }; // the sign and exponent at which FFN floats an integer
    Datum scale = {DATUM_TEXT, cell_of_word((uint64_t)ELEVEN_PLACES << 40), .number = 0};
    coder_global(coder, "$SCALE44")->data =
        arena_copy(&coder->program->arena, &scale, sizeof scale);
    global(coder, "$SCALE44");
    primitives_each_global(coder, bring_near);
    coder_line(coder, "PROGRAM", "FORTRAN", "MAIN", "111111A1");
    coder_line(coder, "SETLOC,1", coder_text(coder, "%d", BANK_WORDS - RECORD_WORDS + 1), "BG", "");
    coder->next_tag = coder_address(coder, coder_global(coder, "$RECORD"), 0);
    reserve_words(coder, coder_global(coder, "$RECORD")->cells);
    coder_line(coder, "SETLOC,2", coder_text(coder, "%d", ORIGIN), "B0", "");
    coder->size = ORIGIN;
}

static void constant(Coder *coder, const Datum *datum) {
    const char *text = datum->kind == DATUM_TEXT ? coder_plain_text(coder, &datum->cell) : NULL;
    if (datum->kind == DATUM_ADDRESS) {
        coder_line(coder, "SPEC", "", "", coder_address(coder, datum->storage, datum->number));
    } else if (datum->kind == DATUM_ENTRY) {
        coder_line(coder, "SPEC", "", "", coder_label(coder, &datum->routine->entry));
    } else if (datum->kind == DATUM_INTEGER) {
        coder_line(coder, "FXBIN", coder_text(coder, "%+" PRId64, datum->number), "", "");
    } else if (text) {
        coder_line(coder, "ALF", text, "", "");
    } else {
        coder_line(coder, "OCT", coder_text(coder, "%016" PRIo64, word_of_cell(datum->cell)), "",
                   "");
    }
}

static void lay_down(Coder *coder, Storage *storage) {
    coder->next_tag = storage->tag;
    coder_storage(coder, storage, (DataWriter){constant, reserve_words});
}

static void directive(Coder *coder, const char *tag, const char *operation, const char *a,
                      const char *c) {
    LIST_ADD(&coder->lines, (Line){tag, operation, a, "", c, NULL, NULL});
}

static void lay_down_near(Coder *coder) {
    int64_t first = coder->size;
    for (size_t i = 0; i < coder->used.count; i++) {
        Storage *storage = coder->used.items[i];
        if (!storage->is_near) {
            continue;
        }
        int64_t at = storage->word;
        reserve_words(coder, first + at - coder->size);
        lay_down(coder, storage);
        directive(coder, storage->tag, "ASSIGN",
                  coder_text(coder, "%" PRId64 ",%" PRId64, at / PAGE_WORDS, at % PAGE_WORDS), "");
        if (at % PAGE_WORDS == 0) {
            const char *page = coder_text(coder, "Z,X%" PRId64, at / PAGE_WORDS);
            directive(coder, page, "SPEC", "", storage->tag);
        }
    }
}

static void finish(Coder *coder) {
    Storage *record = coder_global(coder, "$RECORD");
    need_room(coder, primitives_size(coder));
    primitives_add(coder);
    add_stubs(coder);
    lay_down_near(coder);
    for (size_t i = 0; i < coder->used.count; i++) {
        if (!coder->used.items[i]->is_near && coder->used.items[i] != record) {
            lay_down(coder, coder->used.items[i]);
        }
    }
    directive(coder, "Z,SC", "SPEC", "", coder_label(coder, &coder->program->main->entry));
    coder->size += MASK_WORDS + RECORD_WORDS;
    LIST_ADD(&coder->lines, (Line){"", "END", "FORTRAN", "MAIN", "", NULL, NULL});
    directive(coder, "", "ENDARGUS", "", "");
}

static int64_t size_of(const Line *line) {
    return strcmp(line->operation, "RESERVE") == 0 ? strtol(line->a, NULL, 10)
                                                   : !strchr(line->tag, ',');
}

static void write_line(Assembly *assembly, const Line *line) {
    if (!line->operation) {
        coder_write_remark(assembly, line, "R,");
    } else {
        asm_translate(assembly, line->origin, "%-10s%-13s%-14s%-14s%s", line->tag, line->operation,
                      line->a, line->b, line->c);
    }
}

const BackEnd argus_back_end = {
    "emu/fortran/library/argus.txt", begin, translate, finish, size_of, write_line, "words"};
