// What the debugger and the stubs need to know of the H-800.
#include "emu/h800/system/mit_monitor.h"

static const H800 *view_of(const Machine *machine) {
    return &((const H800System *)machine)->cpu;
}

// Of the three addresses, which receives the result; FIELD_COMMAND for none.
static H800Field result_field(H800Operation operation) {
    switch (operation) {
    case H800_OP_TS:
    case H800_OP_CP: return FIELD_B;
    case H800_OP_RF:
    case H800_OP_RB: return FIELD_A;
    case H800_OP_NA:
    case H800_OP_NN:
    case H800_OP_LA:
    case H800_OP_LN:
    case H800_OP_FLN:
    case H800_OP_SSL:
    case H800_OP_WF:
    case H800_OP_RW:
    case H800_OP_PRINT:
    case H800_OP_PR:
    case H800_OP_S:
    case H800_OP_ILLEGAL: return FIELD_COMMAND;
    default: return FIELD_C;
    }
}

static size_t destinations(const Machine *machine, Stretch places[MOST_DESTINATIONS],
                           bool *surely) {
    const H800 *cpu = view_of(machine);
    H800Decoded next = {.address = (uint16_t)location_in(*cpu->source)};
    h800_decode(cpu->model, &next, h800_word((H800 *)cpu, next.address));
    H800Field field = result_field(next.operation);
    const H800Operand operands[] = {{.mode = MODE_INACTIVE}, next.a, next.b, next.c};
    H800Operand to = operands[field];
    if (!is_memory_mode(to) && to.mode != MODE_INDIRECT) {
        return 0;
    }
    bool counted = field == FIELD_C && H800_OPERATIONS[next.operation].form == FORM_COUNT;
    bool has_b = !counted && next.operation != H800_OP_TX &&
                 H800_OPERATIONS[next.operation].form != FORM_SHIFT;
    // The register may be stepped first by the instruction's own counter or its earlier addresses.
    H800Register base = stepped(cpu->own[to.number], &cpu->own[to.number] == cpu->source);
    for (H800Field earlier = FIELD_A; earlier < field; earlier++) {
        if (may_step(operands[earlier]) && operands[earlier].number == to.number &&
            (earlier == FIELD_A || has_b)) {
            base = stepped(base, operands[earlier].value);
        }
    }
    unsigned first = to.mode == MODE_DIRECT
                         ? to.value
                         : location_in(stepped(base, to.mode == MODE_INDEXED ? to.value : 0));
    places[0] = (Stretch){first, next.operation == H800_OP_TN ? next.count : 1};
    *surely = field != FIELD_A && !(counted && next.count == 0);
    return 1;
}

static bool result_register(const Machine *machine, unsigned group, size_t index, uint64_t *value) {
    if (index >= GROUP_REGISTERS || (index >= REGISTER_SC && index <= REGISTER_CSH)) {
        return false;
    }
    *value = view_of(machine)->registers[group * GROUP_REGISTERS + index];
    return true;
}

static unsigned running_group(const Machine *machine) {
    return view_of(machine)->group;
}

static bool is_system_entry(const Machine *machine, uint32_t address) {
    return ((const H800System *)machine)->mit && address >= MIT_ENTRIES && address < MIT_END;
}

// A call that changed counters left its own just after it.
static void return_to(Machine *machine, uint32_t from, uint32_t address) {
    H800 *cpu = &((H800System *)machine)->cpu;
    H800Counter other = cpu->counter == IN_SEQUENCE ? IN_COSEQUENCE : IN_SEQUENCE;
    if (location_in(cpu->own[REGISTER_SC + other]) == from + 1) {
        set_counter(cpu, other);
    }
    *cpu->source = register_for(address);
}

static bool load_segment(Machine *machine, const Segment *segment) {
    return h800_load_segment(&((H800System *)machine)->cpu, segment);
}

const Inspector h800_inspector = {
    .destinations = destinations,
    .result_register = result_register,
    .group = running_group,
    .is_system_entry = is_system_entry,
    .loads_by_name = true,
    .return_to = return_to,
    .stops_at_faulty_words = true,
    .load_segment = load_segment,
};
