// The operation table: the pseudo-operations of appendix D, then whatever instructions.c lists.
#include "emu/ge635/gmap/gmap.h"
#include "emu/ge635/gmap/listing.h"
#include "emu/ge635/isa/instructions.h"

enum {
    PLACE = GMAP_LABELS_PLACE,
    LABEL = GMAP_TAKES_LABEL,
    LATER = GMAP_LABELS_PLACE | GMAP_LATER,
    LISTING = GMAP_CONTROLS_LISTING,
    STEP_BOTH = REPEAT_STEP_FIRST | REPEAT_STEP_SECOND,
};

#define FIRST(handler) .first = (handler)
#define SECOND(handler) .second = (handler)
#define BOTH(handler) .first = (handler), .second = (handler)
#define REPEAT(opcode, control)                                                                    \
    BOTH(gmap_repeat), PLACE, .variant = (control), .word = (opcode) << 9 | GE_INHIBIT_BIT

static const GmapOperation PSEUDO_OPERATIONS[] = {
    // Control.
    {"DETAIL", BOTH(gmap_switch), LISTING, GMAP_DETAIL},
    {"LIST", BOTH(gmap_switch), LISTING, GMAP_LIST},
    {"PCC", BOTH(gmap_switch), LISTING, GMAP_PCC},
    {"PMC", BOTH(gmap_switch), LISTING, GMAP_PMC},
    {"REF", BOTH(gmap_switch), LISTING, GMAP_REF},
    {"EDITP", BOTH(gmap_switch), LISTING, GMAP_EDITP},
    {"INHIB", BOTH(gmap_switch), .variant = GMAP_INHIB},
    {"PUNCH", BOTH(gmap_switch), .variant = GMAP_PUNCH},
    {"EJECT", SECOND(gmap_eject), LISTING},
    {"REM", .traits = LABEL | GMAP_IS_TEXT},
    {"LBL", SECOND(gmap_lbl), LISTING | GMAP_IS_TEXT},
    {"TTL", SECOND(gmap_title), LISTING | LABEL | GMAP_IS_TEXT, false},
    {"TTLS", SECOND(gmap_title), LISTING | LABEL | GMAP_IS_TEXT, true},
    {"ABS", FIRST(gmap_abs), .variant = false},
    {"FUL", FIRST(gmap_abs), .variant = true},
    {"TCD", SECOND(gmap_transfer), PLACE, false},
    {"HEAD", FIRST(gmap_head)},
    {"DCARD", FIRST(gmap_dcard)},
    {"END", SECOND(gmap_transfer), PLACE, true},
    {"OPD", FIRST(gmap_opd), .traits = LABEL | GMAP_CONTINUES},
    {"OPSYN", FIRST(gmap_opsyn), .traits = LABEL},

    // Location counters.
    {"USE", FIRST(gmap_use_counter)},
    {"BEGIN", FIRST(gmap_begin)},
    {"ORG", FIRST(gmap_origin), .traits = LABEL, false},
    {"LOC", FIRST(gmap_origin), .traits = LABEL, true},

    // Defining symbols. Without a handler, the variant is what column 7 would say.
    {"EQU", FIRST(gmap_equ), .traits = LABEL},
    {"FEQU", FIRST(gmap_fequ), .traits = LABEL},
    {"BOOL", FIRST(gmap_bool), .traits = LABEL},
    {"SET", FIRST(gmap_set), SECOND(gmap_set_again), LABEL},
    {"MIN", FIRST(gmap_extreme), .traits = LABEL, false},
    {"MAX", FIRST(gmap_extreme), .traits = LABEL, true},
    {"SYMDEF", BOTH(gmap_symdef), GMAP_RELOCATABLE | GMAP_CONTINUES},
    {"SYMREF", FIRST(gmap_symref), .traits = GMAP_RELOCATABLE | GMAP_CONTINUES},
    {"NULL", .traits = PLACE | GMAP_IS_TEXT},
    {"EVEN", .traits = PLACE, 'E'},
    {"ODD", .traits = PLACE, 'O'},
    {"EIGHT", .traits = PLACE, '8'},

    // Data and storage.
    {"OCT", BOTH(gmap_oct), PLACE},
    {"DEC", BOTH(gmap_dec), PLACE},
    {"BCI", BOTH(gmap_bci), PLACE | GMAP_IS_TEXT},
    {"VFD", BOTH(gmap_vfd), PLACE | GMAP_CONTINUES},
    {"DUP", FIRST(gmap_dup), .traits = PLACE},
    {"BSS", FIRST(gmap_reserve), .traits = PLACE, false},
    {"BFS", FIRST(gmap_reserve), .traits = LABEL, true},
    {"BLOCK", FIRST(gmap_block), .traits = GMAP_RELOCATABLE},
    {"LIT", FIRST(gmap_lay_pool), SECOND(gmap_emit_pool), PLACE},

    // Conditionals.
    {"INE", FIRST(gmap_condition), .variant = '#'},
    {"IFE", FIRST(gmap_condition), .variant = '='},
    {"IFL", FIRST(gmap_condition), .variant = '<'},
    {"IFG", FIRST(gmap_condition), .variant = '>'},

    // Special words.
    {"ARG", BOTH(gmap_instruction), PLACE, .format = GMAP_AS_INSTRUCTION},
    {"NONOP", BOTH(gmap_nonop), PLACE},
    {"ZERO", BOTH(gmap_zero), PLACE},
    {"MAXSZ", SECOND(gmap_maxsz)},
    {"TALLY", BOTH(gmap_tally), PLACE, 'Y'},
    {"TALLYB", BOTH(gmap_tally), PLACE, 'B'},
    {"TALLYD", BOTH(gmap_tally), PLACE, 'D'},
    {"TALLYC", BOTH(gmap_tally), PLACE, 'C'},
    {"RPT", REPEAT(GE_OP_RPT, REPEAT_LOAD_X0)},
    {"RPTX", REPEAT(GE_OP_RPT, 0)},
    {"RPD", REPEAT(GE_OP_RPD, REPEAT_LOAD_X0 | STEP_BOTH)},
    {"RPDX", REPEAT(GE_OP_RPD, 0)},
    {"RPDA", REPEAT(GE_OP_RPD, REPEAT_LOAD_X0 | REPEAT_STEP_FIRST)},
    {"RPDB", REPEAT(GE_OP_RPD, REPEAT_LOAD_X0 | REPEAT_STEP_SECOND)},
    {"RPL", REPEAT(GE_OP_RPL, REPEAT_LOAD_X0)},
    {"RPLX", REPEAT(GE_OP_RPL, 0)},

    // Macros.
    {"MACRO", FIRST(gmap_macro), .traits = LABEL},
    {"ENDM", FIRST(gmap_stray)},
    {"IDRP", FIRST(gmap_stray)},
    {"ETC", FIRST(gmap_stray)},
    {"CRSM", BOTH(gmap_switch), .variant = GMAP_CRSM},
    {"ORGCSM", FIRST(gmap_orgcsm)},
    {"DELM", FIRST(gmap_delm)},
    {"PUNM", FIRST(gmap_punm)},
    {"LODM", FIRST(gmap_lodm)},

    // Linkage.
    {"CALL", BOTH(gmap_call), PLACE | GMAP_CONTINUES},
    {"SAVE", BOTH(gmap_save), PLACE},
    {"RETURN", BOTH(gmap_return), PLACE},
    {"ERLK", BOTH(gmap_erlk), PLACE | GMAP_RELOCATABLE},

    // For the Honeywell 6000.
    {"ADSC9", BOTH(gmap_alphanumeric_descriptor), LATER, 9},
    {"ADSC6", BOTH(gmap_alphanumeric_descriptor), LATER, 6},
    {"ADSC4", BOTH(gmap_alphanumeric_descriptor), LATER, 4},
    {"NDSC9", BOTH(gmap_numeric_descriptor), LATER, 9},
    {"NDSC4", BOTH(gmap_numeric_descriptor), LATER, 4},
    {"BDSC", BOTH(gmap_bit_descriptor), LATER},
    {"ASCII", BOTH(gmap_ascii), LATER | GMAP_IS_TEXT, 'A'},
    {"UASCI", BOTH(gmap_ascii), LATER | GMAP_IS_TEXT, 'U'},
    {"DATE", BOTH(gmap_date), LATER | GMAP_IS_TEXT},
    {"MICROP", BOTH(gmap_micro_operations), LATER | GMAP_CONTINUES},
};

static unsigned rules_of(GeUse use) {
    bool ignores_address = use == USE_NOTHING || use == USE_ANY || use == USE_ENTRY;
    return (ge_use_takes_direct(use) ? 0 : GMAP_NO_DIRECT) |
           (ge_use_takes_character(use) ? 0 : GMAP_NO_CHARACTER) |
           (ignores_address ? 0 : GMAP_NEEDS_ADDRESS) | (use == USE_MASKED ? GMAP_OCTAL_TAG : 0);
}

static GmapOperation instruction_operation(unsigned opcode) {
    const GeInstruction *instruction = &GE_INSTRUCTIONS[opcode];
    bool displaces = instruction->use == USE_DISPLACEMENT;
    GmapHandler handler = ge_use_has_descriptors(instruction->use) ? gmap_multiword
                          : displaces                              ? gmap_displacement
                                                                   : gmap_instruction;
    return (GmapOperation){instruction->name,
                           BOTH(handler),
                           ge_is_later(opcode) ? LATER : PLACE,
                           .word = ge_instruction_word(0, opcode, TAG_N) |
                                   (displaces ? GE_ADDRESS_REGISTER_BIT : 0),
                           .rules = rules_of(instruction->use),
                           .format = GMAP_AS_INSTRUCTION};
}

// The later GMAP also has LDX for LDX0 to LDX7, and AWDX for an AWD that starts from zero.
static bool find_instruction(const char *name, GmapOperation *operation) {
    size_t length = strlen(name);
    for (unsigned opcode = 0; opcode < GE_OPCODES && length > 0; opcode++) {
        const GeInstruction *instruction = &GE_INSTRUCTIONS[opcode];
        const char *own = instruction->name;
        if (!own || *own != *name || strncmp(own, name, length - 1) != 0) {
            continue;
        }
        const char *ending = own + length - 1;
        bool is_stem = ending[0] == name[length - 1] && strcmp(ending + 1, "0") == 0;
        bool is_fresh = !*ending && name[length - 1] == 'X' && instruction->use == USE_DISPLACEMENT;
        if (is_stem || is_fresh || strcmp(own, name) == 0) {
            *operation = instruction_operation(opcode);
            operation->traits |= is_stem ? GMAP_LATER : 0;
            operation->rules |= is_stem ? GMAP_REGISTER_FIRST : 0;
            operation->word ^= is_fresh ? GE_ADDRESS_REGISTER_BIT : 0;
            return true;
        }
    }
    return false;
}

bool gmap_builtin_operation(const char *name, GmapOperation *operation) {
    for (size_t i = 0; i < COUNT_OF(PSEUDO_OPERATIONS); i++) {
        if (strcmp(PSEUDO_OPERATIONS[i].name, name) == 0) {
            *operation = PSEUDO_OPERATIONS[i];
            return true;
        }
    }
    if (find_instruction(name, operation)) {
        return true;
    }
    for (size_t i = 0; ge_command_at(i); i++) {
        const GeCommand *command = ge_command_at(i);
        if (strcmp(command->name, name) == 0) {
            *operation = (GmapOperation){
                command->name,
                BOTH(gmap_command),
                PLACE,
                command->form,
                command->word,
                .format = command->form == COMMAND_DCW ? GMAP_AS_DCW : GMAP_AS_COMMAND};
            return true;
        }
    }
    return false;
}

// Statements point at their operations, so a new definition is a new one. NULL removes it.
void gmap_define_operation(Gmap *g, const char *name, const GmapOperation *operation) {
    Symbol *entry = symbol_enter(&g->operations, name);
    entry->defined = true;
    entry->detail = NULL;
    if (operation) {
        GmapOperation *copy = entry->detail = arena_allocate(&g->arena, sizeof *copy);
        *copy = *operation;
        copy->name = entry->name;
    }
}

const GmapOperation *gmap_find_operation(Gmap *g, const char *name) {
    const Symbol *entry = symbol_enter(&g->operations, name);
    GmapOperation operation;
    if (!entry->defined) {
        bool exists = gmap_builtin_operation(name, &operation) &&
                      (g->later || !(operation.traits & GMAP_LATER));
        if (g->later && strcmp(name, "WEF") == 0) {
            operation.word = GE_LATER_WEF;
        }
        gmap_define_operation(g, name, exists ? &operation : NULL);
    }
    return entry->detail;
}
