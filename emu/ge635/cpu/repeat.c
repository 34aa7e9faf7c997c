// RPT, RPD and RPL (GE-625/635 Programming Reference Manual, "Repeat Instruction Coding Formats"
// and the table look-up among the coding examples). X0 holds the count and the conditions, and each
// repeated instruction finds its operand through its own index register.
#include "emu/ge635/cpu/address.h"

typedef struct {
    GeWord operation; // the instruction without its address and tag
    GeWord *index;
    bool indirect;
    uint32_t place;
} Repeated;

static bool alters_x0(unsigned opcode) {
    return opcode == GE_OP_LDX0 || opcode == GE_OP_LCX0 || opcode == GE_OP_EAX0 ||
           opcode == GE_OP_ADX0 || opcode == GE_OP_ADLX0 || opcode == GE_OP_SBX0 ||
           opcode == GE_OP_SBLX0 || opcode == GE_OP_ANX0 || opcode == GE_OP_ORX0 ||
           opcode == GE_OP_ERX0 || opcode == GE_OP_LXL0;
}

static bool reads_x0(unsigned opcode) {
    return opcode == GE_OP_STX0 || opcode == GE_OP_ASX0 || opcode == GE_OP_SSX0 ||
           opcode == GE_OP_ANSX0 || opcode == GE_OP_ORSX0 || opcode == GE_OP_ERSX0 ||
           opcode == GE_OP_CMPX0 || opcode == GE_OP_CANX0 || opcode == GE_OP_CNAX0 ||
           opcode == GE_OP_SXL0;
}

static bool may_repeat(unsigned opcode, GeRepeatKind kind) {
    switch (GE_INSTRUCTIONS[opcode].use) {
    case USE_CHARACTER:
    case USE_WORD:
    case USE_PAIR:
    case USE_NOTHING:
    case USE_ANY: break;
    case USE_STORE_CHARACTER:
    case USE_STORE:
    case USE_STORE_PAIR:
    case USE_ADDRESS:
    case USE_SHIFT:
        if (kind == GE_REPEAT_LINKED) {
            return false;
        }
        break;
    default: return false;
    }
    return !alters_x0(opcode) && !reads_x0(opcode);
}

// Takes the next instruction of the program to be repeated.
static Repeated take_repeated(GeCpu *cpu, GeRepeatKind kind, uint32_t *address) {
    uint32_t place = cpu->next;
    GeWord instruction = cpu->memory[place];
    cpu->next = (cpu->next + 1) & GE_HALF_MASK;
    unsigned tag = ge_tag(instruction);
    bool indirect = (tag & TAG_KIND) == TAG_RI && kind != GE_REPEAT_LINKED;
    unsigned designator = indirect ? tag - TAG_RI : tag;
    if (!ge_tag_is_index(designator) || designator == TAG_X0 ||
        !may_repeat(ge_opcode(instruction), kind)) {
        ge_break_off(cpu, GE_FAULT_REPEAT, instruction);
    }
    *address = ge_base_address(cpu, instruction);
    return (Repeated){ge_lower(instruction) - ge_modifier(instruction), &cpu->registers[tag % 8],
                      indirect, place};
}

static void advance(const Repeated *repeated, uint32_t words) {
    *repeated->index = (*repeated->index + ge_halves(words, 0)) & GE_UPPER;
}

static void execute_once(GeCpu *cpu, const Repeated *repeated) {
    GeWord address = *repeated->index;
    if (repeated->indirect) {
        address = cpu->memory[ge_upper(address)] & GE_UPPER;
    }
    ge_execute(cpu, address | repeated->operation, repeated->place);
}

// The operand's upper half is the link to the next, and the instruction must see zeros there: it
// is given a copy in the spare words past the end of memory. Returns the link.
static uint32_t execute_linked(GeCpu *cpu, const Repeated *repeated) {
    uint32_t address = ge_upper(*repeated->index);
    if (GE_INSTRUCTIONS[ge_opcode(repeated->operation)].use == USE_PAIR) {
        address &= ~1U;
    }
    cpu->memory[GE_MEMORY_WORDS] = ge_lower(cpu->memory[address]);
    cpu->memory[GE_MEMORY_WORDS + 1] = cpu->memory[address | 1];
    ge_execute(cpu, (GeWord)GE_MEMORY_WORDS << GE_HALF_BITS | repeated->operation, repeated->place);
    return ge_upper(cpu->memory[address]);
}

static bool condition_holds(const GeCpu *cpu, uint32_t control) {
    uint32_t holding = (cpu->zero ? REPEAT_TZE : REPEAT_TNZ) |
                       (cpu->negative ? REPEAT_TMI : REPEAT_TPL) |
                       (cpu->carry ? REPEAT_TRC : REPEAT_TNC) |
                       (cpu->other_indicators & IR_OVERFLOW ? REPEAT_TOV : 0);
    return control & holding;
}

// Counts a round, and returns whether there is to be another.
static bool goes_on(GeCpu *cpu, bool list_goes_on) {
    GeWord *x0 = &cpu->registers[GE_X0];
    *x0 = (*x0 - ge_halves(1U << REPEAT_COUNT_SHIFT, 0)) & GE_UPPER;
    uint32_t control = ge_upper(*x0);
    bool stopped = (control & REPEAT_CONDITIONS) && condition_holds(cpu, control);
    bool exhausted = control >> REPEAT_COUNT_SHIFT == 0 || !list_goes_on;
    // On the 6000 an overflow in the last round does not hide that the count ran out.
    cpu->tally_runout =
        exhausted &&
        (!stopped || (cpu->model == GE_H6000 && !condition_holds(cpu, control & ~REPEAT_TOV)));
    return !stopped && !exhausted;
}

static void repeat_single(GeCpu *cpu, const Repeated *repeated, uint32_t delta) {
    do {
        execute_once(cpu, repeated);
        advance(repeated, delta);
    } while (goes_on(cpu, true));
}

static void repeat_linked(GeCpu *cpu, const Repeated *repeated) {
    for (;;) {
        uint32_t link = execute_linked(cpu, repeated);
        if (!goes_on(cpu, link != 0)) {
            return;
        }
        *repeated->index = ge_halves(link, 0);
    }
}

static void repeat_double(GeCpu *cpu, const Repeated *first, uint32_t delta) {
    uint32_t second_start = 0;
    Repeated second = take_repeated(cpu, GE_REPEAT_DOUBLE, &second_start);
    uint32_t control = ge_upper(cpu->registers[GE_X0]);
    do {
        execute_once(cpu, first);
        advance(&second, second_start);
        second_start = 0;
        execute_once(cpu, &second);
        advance(first, control & REPEAT_STEP_FIRST ? delta : 0);
        advance(&second, control & REPEAT_STEP_SECOND ? delta : 0);
    } while (goes_on(cpu, true));
}

void ge_repeat(GeCpu *cpu, GeWord instruction, GeRepeatKind kind) {
    if (kind == GE_REPEAT_DOUBLE && cpu->ic % 2 == 0) {
        ge_break_off(cpu, GE_FAULT_REPEAT, instruction);
    }
    if (ge_upper(instruction) & REPEAT_LOAD_X0) {
        cpu->registers[GE_X0] = instruction & GE_UPPER;
    }
    uint32_t start = 0;
    Repeated first = take_repeated(cpu, kind, &start);
    advance(&first, start);
    cpu->overflow_ignored = !(ge_upper(cpu->registers[GE_X0]) & REPEAT_TOV);
    switch (kind) {
    case GE_REPEAT_SINGLE: repeat_single(cpu, &first, ge_tag(instruction)); break;
    case GE_REPEAT_DOUBLE: repeat_double(cpu, &first, ge_tag(instruction)); break;
    case GE_REPEAT_LINKED: repeat_linked(cpu, &first); break;
    }
    cpu->overflow_ignored = false;
}
