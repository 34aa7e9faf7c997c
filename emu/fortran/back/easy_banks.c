// EASY II for a program that needs more than one bank of the H-1400. Its code and scalars stay in
// the first bank, and its arrays lie in the other seven. An index register reaches only one bank,
// so here a pointer is a decimal number, and a primitive loads or stores through it.
#include <inttypes.h>
#include <string.h>

#include "emu/fortran/back/coder.h"

enum { BANK_WORDS = 4096, LARGEST_NEAR = 4 };

static bool is_far(const Storage *storage) {
    return storage->cells > LARGEST_NEAR && !storage->is_library;
}

// The tag of a cell that points at the operand; NULL if that can be addressed directly.
static const char *pointer_to(Coder *coder, IrOperand cell) {
    if (!cell.storage || !(cell.indirect || is_far(cell.storage))) {
        return NULL;
    }
    Storage *pointer = cell.indirect
                           ? cell.storage
                           : ir_address(coder->program, cell.storage, cell.offset).storage;
    return coder_address(coder, pointer, 0);
}

static void load(Coder *coder, IrOperand *cell, const char *copy) {
    const char *pointer = pointer_to(coder, *cell);
    if (pointer) {
        *cell = ir_global(coder->program, copy);
        ftn_easy_call_with(coder, "$LOAD", pointer, "", coder_address(coder, cell->storage, 0));
    }
}

// The primitives that take pointers have twins for these.
static Routine *twin_of(Coder *coder, Routine *routine) {
    const char *twin = coder_text(coder, "%sFAR", routine->name);
    return routine->is_primitive && symbol_find(&coder->primitives, twin)
               ? ir_subroutine(coder->program, twin)
               : routine;
}

static void translate(Coder *coder, const IrOp *op) {
    IrOp near = *op;
    if (op->code == IR_CALL || op->code == IR_CALL_WEAK) {
        near.routine = op->routine ? twin_of(coder, op->routine) : NULL;
    } else {
        load(coder, &near.a, "$FARA");
        load(coder, &near.b, "$FARB");
    }
    const char *pointer = pointer_to(coder, op->result);
    near.result = pointer ? ir_global(coder->program, "$FARA") : op->result;
    near.code = op->code == IR_ELEMENT ? IR_ADD : op->code;
    easy_back_end.translate(coder, &near);
    if (pointer) {
        ftn_easy_call_with(coder, "$STORE", pointer, coder_address(coder, near.result.storage, 0),
                           primitive_tag(coder, "t"));
    }
}

static Datum *address_in(const Storage *storage) {
    return storage->is_constant && storage->data->kind == DATUM_ADDRESS ? storage->data : NULL;
}

// The assembler cannot write an address in decimal, so all are worked out here, in the order of
// ftn_easy_lay_down. Returns the end of the far storage.
static int64_t allocate_words(Coder *coder) {
    Storage *record = coder_global(coder, "$RECORD");
    int64_t ends[] = {coder->size, BANK_WORDS};
    for (size_t i = 0; i < coder->used.count; i++) {
        Storage *storage = coder->used.items[i];
        if (address_in(storage)) {
            coder_address(coder, address_in(storage)->storage, 0);
        }
        storage->word = ends[is_far(storage)];
        ends[is_far(storage)] += storage == record ? 0 : storage->cells;
    }
    record->word = ends[0] + 1;
    for (size_t i = 0; i < coder->used.count; i++) {
        Datum *address = address_in(coder->used.items[i]);
        if (address) {
            *address = (Datum){DATUM_INTEGER, .number = address->storage->word + address->number};
        }
    }
    return ends[1];
}

static void set_location(Coder *coder, int64_t word) {
    coder_line(coder, "SETLOC", coder_text(coder, "%" PRId64, word % BANK_WORDS), "",
               coder_text(coder, "%" PRId64, word / BANK_WORDS));
}

// The first word is always laid down, to bear the tag.
static void lay_down_far(Coder *coder, const Storage *storage) {
    int64_t next = -1;
    for (int64_t i = 0; i < (storage->data ? storage->cells : 1); i++) {
        Datum datum = storage->data ? storage->data[i] : (Datum){0};
        if (i > 0 && datum.kind == DATUM_NONE) {
            continue;
        }
        if (i != next || (storage->word + i) % BANK_WORDS == 0) {
            set_location(coder, storage->word + i);
        }
        coder->next_tag = i == 0 ? storage->tag : "";
        ftn_easy_constant(coder, &datum);
        next = i + 1;
    }
}

static void finish(Coder *coder) {
    primitives_add(coder);
    int64_t end = allocate_words(coder);
    ftn_easy_lay_down(coder, is_far);
    int64_t near_size = coder->size;
    for (size_t i = 0; i < coder->used.count; i++) {
        if (is_far(coder->used.items[i])) {
            lay_down_far(coder, coder->used.items[i]);
        }
    }
    ftn_easy_end(coder);
    coder->size = end;
    if (near_size > BANK_WORDS) {
        coder->size = near_size;
        coder->memory = BANK_WORDS;
        coder->unit = "words for its code, in the first bank";
    }
}

const BackEnd easy_banks_back_end = {"emu/fortran/library/easy.txt",
                                     ftn_easy_begin,
                                     translate,
                                     finish,
                                     ftn_easy_size_of,
                                     ftn_easy_write,
                                     "words"};
