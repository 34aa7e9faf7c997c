// The 1800's times are those of Appendix C of the manual. The 800 takes as many cycles, except
// where Auerbach's report on it has a figure of its own; the 8200 has its own table.
#include "emu/h800/isa/timing.h"

enum { TICK_OF_800 = 60, TICK_OF_1800 = 20, TICK_OF_8200 = 5 }; // in nanoseconds

const H800Model H800_MODEL_TABLE[H800_MODELS] = {
    {MODEL_800, TICK_OF_800, 100, 200, 100, 1100},
    {MODEL_1800, TICK_OF_1800, 100, 200, 100, 1100},
    {MODEL_8200_WORDS, TICK_OF_8200, 750 / TICK_OF_8200, 750 / TICK_OF_8200, 500 / TICK_OF_8200,
     (17750 - 9950) / TICK_OF_8200},
};

// The kinds of address that the appendix tells apart.
typedef struct {
    bool active;
    bool indexed;
    bool special;  // direct special register or indirect, and not indexed
    bool both;     // indexed special register or indexed indirect
    bool indirect; // of either kind
} Kind;

typedef struct {
    Kind a, b, c;
    bool masked;
    int count;
} Shape;

static Kind kind_of(Word word, H800Field field, bool has_designators) {
    unsigned bits = word_field(word, field);
    if (bits == INACTIVE) {
        return (Kind){0};
    }
    bool indexed = bits & INDEXED_BIT;
    bool designated = has_designators && (word_field(word, FIELD_COMMAND) & designator_bit(field));
    return (Kind){true, indexed, designated && !indexed, designated && indexed,
                  designated && (bits & INDIRECT_BIT)};
}

static bool is_register(Kind kind) {
    return (kind.special || kind.both) && !kind.indirect;
}

// Indexing overlaps the fetch before it, unless that fetch has a special register to put back.
static int indexing_of_operands(const Shape *s) {
    return (s->a.indexed || s->b.indexed) + (s->a.special && s->b.indexed);
}

static int indexing_of_all(const Shape *s) {
    return indexing_of_operands(s) + (s->b.special && s->c.indexed ? 1 + s->a.special : 0);
}

static int addition_cycles(const Shape *s) {
    if (!s->b.active) {
        int unmasked = !s->c.active ? 3 : 4 + s->a.active;
        return unmasked + s->a.indexed + (s->masked ? 1 + s->c.active : 0);
    }
    return 4 + !s->a.active + indexing_of_all(s) + (s->masked ? 1 + s->c.active : 0);
}

static int transfer_cycles(const Shape *s) {
    if (s->masked) {
        return 5 + (s->a.indexed || s->c.indexed);
    }
    return 3 + s->a.indexed + ((s->a.special || s->a.both) && s->c.indexed);
}

static int transfer_and_jump_cycles(const Shape *s) {
    int target = s->c.indexed + s->c.indirect;
    if (!s->b.active) {
        return 4 + s->masked + s->a.active + s->a.indexed + target - (s->c.active ? 0 : 2);
    }
    int operands = s->a.both && s->b.indexed ? 2 : !s->a.active || s->a.indexed || s->b.indexed;
    return (s->masked ? 6 : 4) + operands + s->b.special + target;
}

static int multiple_transfer_cycles(const Shape *s) {
    int indexing = s->a.indexed ? s->count : s->c.indexed;
    if (s->c.indexed && s->a.special) {
        indexing = s->count + 1;
    } else if (s->c.indexed && s->a.both) {
        indexing = 2 * s->count;
    }
    return 1 + 2 * s->count + indexing;
}

// The shifter moves 16, 4 or 1 places at a time, and makes two moves in a cycle.
static int shifting_cycles(int places) {
    int moves = places / 16 + places % 16 / 4 + places % 4;
    return moves == 0 ? 0 : (moves - 1) / 2;
}

static int counted_cycles(H800Operation operation, const Shape *s) {
    if (s->count == 0) {
        return 2;
    }
    if (operation == H800_OP_MT) {
        return multiple_transfer_cycles(s);
    }
    if (operation == H800_OP_TN) {
        return 5 + (2 + is_register(s->a) + is_register(s->c)) * s->count +
               (s->a.both && s->a.indirect) + (s->c.both && s->c.indirect);
    }
    return 3 + s->count + s->a.indexed;
}

// What is added to the basic time of the instructions that have no rule of their own.
static int extra_cycles(H800Operation operation, const Shape *s) {
    int to_register = s->c.special && !s->c.indirect ? 2 : 0;
    int target = s->c.indexed + s->c.indirect;
    switch (operation) {
    case H800_OP_NA:
    case H800_OP_NN:
    case H800_OP_LA:
    case H800_OP_LN:
    case H800_OP_FLN: return s->masked + indexing_of_operands(s) + s->b.special;
    case H800_OP_CP: return 2 * s->masked + indexing_of_operands(s) + s->b.indirect + target;
    case H800_OP_BM:
    case H800_OP_DM: return s->a.indexed + s->b.indexed + s->c.indexed;
    case H800_OP_EX:
    case H800_OP_SS:
        return indexing_of_operands(s) + (s->b.special && s->c.indexed) + to_register -
               !s->c.active;
    case H800_OP_RT:
    case H800_OP_IT: return (s->a.both && s->a.indirect) + (s->c.both && s->c.indirect);
    case H800_OP_CC: return s->c.indexed;
    case H800_OP_SWE:
    case H800_OP_SWS:
    case H800_OP_SPE:
    case H800_OP_SPS: return shifting_cycles(s->count) + s->a.indexed + s->c.indexed + to_register;
    case H800_OP_SSL: return shifting_cycles(s->count) + s->a.indexed + target;
    case H800_OP_RF:
    case H800_OP_RB:
    case H800_OP_WF: return s->c.indexed - (s->c.active ? 0 : 2) - (!s->a.active && !s->b.active);
    case H800_OP_PRINT: return s->a.indexed + target - !s->c.active;
    case H800_OP_S: return s->c.indexed;
    case H800_OP_RW:
    case H800_OP_MPC:
    case H800_OP_PR:
    case H800_OP_ULD: return 0;
    default: return indexing_of_all(s) - !s->b.active; // the scientific instructions
    }
}

// Auerbach, Honeywell 800, "Central Processor", .421: the 801B is slower than the 1800's unit by
// more than its memory is. Each figure there serves for both radices.
static unsigned basic_ticks(const H800Model *model, H800Operation operation) {
    static const uint16_t MICROSECONDS_ON_800[OPERATIONS] = {
        [H800_OP_DM] = 200,  [H800_OP_BD] = 272,  [H800_OP_DD] = 272,  [H800_OP_FBA] = 42,
        [H800_OP_FBS] = 42,  [H800_OP_FDA] = 42,  [H800_OP_FDS] = 42,  [H800_OP_FBAU] = 42,
        [H800_OP_FBSU] = 42, [H800_OP_FDAU] = 42, [H800_OP_FDSU] = 42, [H800_OP_FBAE] = 42,
        [H800_OP_FBSE] = 42, [H800_OP_FBM] = 100, [H800_OP_FDM] = 100, [H800_OP_FBD] = 400,
        [H800_OP_FDD] = 400,
    };
    unsigned own = model->id == MODEL_800 ? MICROSECONDS_ON_800[operation] : 0;
    return own ? own * 1000 / TICK_OF_800 : H800_OPERATIONS[operation].ticks;
}

// In nanoseconds: with direct addresses, and with all three indexed and indirect.
typedef struct {
    unsigned least, most;
} TimeRange;

// Auerbach, Honeywell 8200, "Word Processor Instruction Set". What it leaves out takes as long as
// an addition; that includes the peripheral instructions, which a unit of their own carries out.
static TimeRange range_on_8200(H800Operation operation, unsigned count) {
    switch (operation) {
    case H800_OP_BT:
    case H800_OP_DT: return (TimeRange){1250 + 250 * count, 1500 + 750 * count};
    case H800_OP_MT:
    case H800_OP_TN: return (TimeRange){1250 + 750 * count, 1250 + 1500 * count};
    case H800_OP_RT:
    case H800_OP_IT: return (TimeRange){1250, 1250};
    case H800_OP_BM:
    case H800_OP_DM:
    case H800_OP_FBM:
    case H800_OP_FDM: return (TimeRange){5000, 5000};
    case H800_OP_BD:
    case H800_OP_DD: return (TimeRange){14000, 14000};
    case H800_OP_FBD:
    case H800_OP_FDD: return (TimeRange){13000, 13000};
    case H800_OP_FCON: return (TimeRange){9950, 9950};
    case H800_OP_NA:
    case H800_OP_NN:
    case H800_OP_LA:
    case H800_OP_LN:
    case H800_OP_FLN: return (TimeRange){3000, 3500};
    case H800_OP_SS: return (TimeRange){2500, 3750};
    case H800_OP_SSL: return (TimeRange){3000, 6000};
    case H800_OP_TX:
    case H800_OP_TS: return (TimeRange){1750, 2250};
    case H800_OP_CC: return (TimeRange){3750, 6000};
    case H800_OP_CP: return (TimeRange){2500, 3000};
    case H800_OP_MPC: return (TimeRange){3500, 3750};
    case H800_OP_PR: return (TimeRange){1750, 1750};
    default: break;
    }
    if (operation >= H800_OP_FBA && operation <= H800_OP_FBSE) {
        return (TimeRange){2250, 5500};
    }
    return (TimeRange){1750, H800_OPERATIONS[operation].form == FORM_SHIFT ? 4500 : 3000};
}

static unsigned modifications(Kind kind) {
    return (unsigned)kind.indexed + (kind.special || kind.both);
}

// Each use of a register goes an equal part of the way to the longest time; a mask takes a cycle.
static unsigned ticks_on_8200(const H800Model *model, H800Operation operation, const Shape *s) {
    H800Form form = H800_OPERATIONS[operation].form;
    bool b_is_address = operation != H800_OP_TX && (form == FORM_GENERAL || form == FORM_FIELD);
    unsigned made =
        modifications(s->a) + modifications(s->c) + (b_is_address ? modifications(s->b) : 0);
    TimeRange range = range_on_8200(operation, (unsigned)s->count);
    unsigned time = range.least + (range.most - range.least) * made / (b_is_address ? 6 : 4);
    return time / TICK_OF_8200 + (s->masked ? model->memory_cycle : 0);
}

unsigned h800_instruction_ticks(const H800Model *model, H800Operation operation, Word word) {
    unsigned command = word_field(word, FIELD_COMMAND);
    bool designators = h800_has_designators(operation, command);
    Shape shape = {
        .a = kind_of(word, FIELD_A, designators),
        .b = kind_of(word, FIELD_B, designators),
        .c = kind_of(word, FIELD_C, designators),
        .masked = h800_is_masked(operation, command),
        .count = (int)(word_field(word, FIELD_B) >> COUNT_SHIFT),
    };
    if (model->id == MODEL_8200_WORDS) {
        return ticks_on_8200(model, operation, &shape);
    }
    const H800OperationInfo *info = &H800_OPERATIONS[operation];
    int cycles;
    if (operation == H800_OP_TX) {
        cycles = transfer_cycles(&shape);
    } else if (operation == H800_OP_TS) {
        cycles = transfer_and_jump_cycles(&shape);
    } else if (info->form == FORM_COUNT) {
        cycles = counted_cycles(operation, &shape);
    } else if ((info->form == FORM_FIELD && info->c_role == C_RESULT) || operation == H800_OP_EBA ||
               operation == H800_OP_EBS) {
        cycles = addition_cycles(&shape);
    } else {
        bool indexed_routine = operation == H800_OP_S && (command & INDEXED_BIT);
        return (unsigned)((int)basic_ticks(model, operation) +
                          TICKS_PER_CYCLE * (extra_cycles(operation, &shape) + indexed_routine));
    }
    return (unsigned)cycles * TICKS_PER_CYCLE;
}
