// Corrections follow the program. Each names a statement of the uncorrected program, by the last
// name before it and a count, and the new statements come behind it.
#include <inttypes.h>

#include "emu/monrobot/sap/statement.h"

typedef struct {
    SapStatement *statement;
    const SapStatement *removed_by;
    SapProgram replacements, insertions;
} Slot;

typedef struct {
    Assembly *assembly;
    LIST(Slot) slots;
    SymbolTable names; // whose values are places among the slots
} Master;

static void add_slot(Master *master, SapStatement *statement) {
    if (*statement->name && !symbol_find(&master->names, statement->name)) {
        symbol_enter(&master->names, statement->name)->value = (int64_t)master->slots.count;
    }
    LIST_ADD(&master->slots, (Slot){.statement = statement});
}

static Slot *find_slot(Master *master, const SapStatement *correction) {
    const Symbol *name = symbol_find(&master->names, correction->operand);
    size_t place = name ? (size_t)name->value + correction->value : 0;
    if (!name) {
        asm_error(master->assembly, correction->card, correction->operand_column,
                  "the uncorrected program has no name %s", correction->operand);
    } else if (place >= master->slots.count) {
        asm_error(master->assembly, correction->card, 0, "the program ends before that statement");
    }
    return name && place < master->slots.count ? &master->slots.items[place] : NULL;
}

// Returns where the statements behind the correction belong, or NULL.
static SapProgram *open_correction(Master *master, const SapStatement *correction) {
    Slot *slot = correction->error ? NULL : find_slot(master, correction);
    if (!slot || correction->kind == SAP_INSERT) {
        return slot ? &slot->insertions : NULL;
    }
    if (slot->removed_by) {
        asm_error(master->assembly, correction->card, 0,
                  "line %" PRIu64 " has already corrected that statement",
                  slot->removed_by->card->number);
        return NULL;
    }
    slot->removed_by = correction;
    return correction->kind == SAP_REPLACE ? &slot->replacements : NULL;
}

// Returns how many lines it has, with its heading.
static size_t take_correction(Master *master, SapStatement *lines, size_t count) {
    SapProgram *target = open_correction(master, lines);
    size_t statements = 0;
    size_t length = 1;
    for (; length < count && !sap_is_correction(&lines[length]); length++) {
        statements += lines[length].kind != SAP_COMMENT;
        if (target && lines[length].kind != SAP_COMMENT) {
            LIST_ADD(target, &lines[length]);
        }
    }
    if (!lines->error && (lines->kind == SAP_ELIMINATE) != (statements == 0)) {
        asm_error(master->assembly, lines->card, 0, "%s",
                  statements ? "statements follow this, but *E takes none"
                             : "no statement follows this correction");
    }
    return length;
}

static void move_statements(SapProgram *program, SapProgram *more) {
    for (size_t i = 0; i < more->count; i++) {
        LIST_ADD(program, more->items[i]);
    }
    free(more->items);
}

SapProgram sap_merge_corrections(Assembly *assembly, SapStatement *statements, size_t count) {
    Master master = {.assembly = assembly};
    size_t next = 0;
    for (; next < count && !sap_is_correction(&statements[next]); next++) {
        if (statements[next].kind != SAP_COMMENT) {
            add_slot(&master, &statements[next]);
        }
    }
    while (next < count) {
        next += take_correction(&master, statements + next, count - next);
    }
    SapProgram program = {0};
    for (size_t i = 0; i < master.slots.count; i++) {
        Slot *slot = &master.slots.items[i];
        if (!slot->removed_by) {
            LIST_ADD(&program, slot->statement);
        }
        move_statements(&program, &slot->replacements);
        move_statements(&program, &slot->insertions);
    }
    free(master.slots.items);
    symbols_free(&master.names);
    return program;
}
