// Branches, halts, modes and the control registers.
#include "emu/h200/cpu/cpu.h"
#include "emu/h200/isa/actions.h"

// Variants 01-17 name switches 1-4, and 21-37 switches 5-8. All that are named must be on.
static bool test_switches(H200 *cpu) {
    unsigned named = (cpu->variant & 017U) << (cpu->variant & 020 ? 4 : 0);
    if (named && cpu->sense_guarded) {
        h200_require_privilege(cpu, "a test of the sense switches");
    }
    return (cpu->switches & named) == named;
}

// A branch through one of the monitor's return addresses, where nothing has been put.
static bool leaves_for_monitor(H200 *cpu, const H200Instruction *instruction) {
    return cpu->stands_in_for_monitor && instruction->a_modifier == MODIFIER_INDIRECT &&
           (instruction->a == MONITOR_RETURN_3 || instruction->a == MONITOR_RETURN_4) &&
           h200_number(cpu->memory + instruction->a, cpu->width) == 0;
}

void h200_branch(H200 *cpu, const H200Instruction *instruction) {
    bool conditional = instruction->addresses == 0 || (instruction->loads & LOADS_VARIANT);
    if (conditional && !(cpu->variant & 040 ? h200_test_indicators(cpu) : test_switches(cpu))) {
        return;
    }
    if (leaves_for_monitor(cpu, instruction)) {
        h200_stop(cpu, H200_EXITED, "exit to the monitor");
    }
    h200_take_branch(cpu);
}

void h200_branch_on_character(H200 *cpu, const H200Instruction *instruction) {
    if (h200_test_character(instruction->code, h200_fetch(cpu, cpu->bar, 0), cpu->variant)) {
        h200_take_branch(cpu);
    } else {
        cpu->bar = h200_stepped(cpu, cpu->bar, -1);
    }
}

void h200_halt(H200 *cpu, const H200Instruction *instruction) {
    if (instruction->addresses == 2) {
        h200_stop(cpu, H200_HALTED, "halt with AAR %o, BAR %o", cpu->aar, cpu->bar);
    }
    if (instruction->addresses == 1) {
        h200_take_branch(cpu);
    }
    h200_stop(cpu, H200_HALTED, "halt");
}

void h200_no_operation(H200 *cpu, const H200Instruction *instruction) {
    (void)cpu;
    (void)instruction;
}

void h200_change_addressing(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    unsigned width = h200_width_of_variant(cpu->variant);
    if (width == 4 && !(cpu->model->features & FEATURE_LONG_ADDRESSES)) {
        h200_stop(cpu, H200_FAULT, "the %s lacks the instruction CAM %02o (%s)", cpu->model->name,
                  cpu->variant, h200_feature_name(FEATURE_LONG_ADDRESSES));
    }
    h200_set_mode(cpu, width, cpu->variant & 004);
}

void h200_change_sequence(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    h200_exchange_sequence(cpu, REGISTER_CSR);
}

// Registers 41-43, 45-47, 51-53 and 55-57 are thirds of the floating accumulators: the exponent,
// then the low and the high half of the mantissa.
typedef struct {
    uint64_t *accumulator; // NULL for any other register
    unsigned shift;
    uint64_t mask;
} AccumulatorPart;

static AccumulatorPart accumulator_part(H200 *cpu, unsigned number) {
    unsigned part = number & 3;
    if (number >> 4 != 2 || part == 0) {
        return (AccumulatorPart){0};
    }
    return (AccumulatorPart){&cpu->accumulators[number >> 2 & 3], part == 1 ? 0 : 18 * part - 24,
                             part == 1 ? 07777 : 0777777};
}

static uint32_t *control_register(H200 *cpu, unsigned number) {
    switch (number) {
    case REGISTER_AAR:
    case REGISTER_OPERAND: return &cpu->aar;
    case REGISTER_BAR: return &cpu->bar;
    case REGISTER_SR: return &cpu->sr;
    default: return &cpu->registers[number];
    }
}

void h200_store_register(H200 *cpu, const H200Instruction *instruction) {
    unsigned number = cpu->variant;
    if (number < REGISTER_FIRST_PROGRAM) {
        h200_require_privilege(cpu, "SCR of a channel counter");
    }
    uint32_t address = h200_own_address(cpu, instruction);
    AccumulatorPart part = accumulator_part(cpu, number);
    uint64_t value = part.accumulator             ? *part.accumulator >> part.shift & part.mask
                     : number == REGISTER_OPERAND ? address
                                                  : *control_register(cpu, number) & cpu->mask;
    h200_store_number(cpu, address, cpu->width, value);
}

void h200_load_register(H200 *cpu, const H200Instruction *instruction) {
    unsigned number = cpu->variant;
    bool programs_own = number == REGISTER_CSR || number == REGISTER_AAR ||
                        number == REGISTER_BAR || number == REGISTER_SR;
    if (!programs_own || !cpu->lcr_permitted) {
        h200_require_privilege(cpu, "LCR");
    }
    uint64_t value = h200_fetch_number(cpu, h200_own_address(cpu, instruction), cpu->width);
    AccumulatorPart part = accumulator_part(cpu, number);
    if (part.accumulator) {
        *part.accumulator &= ~(part.mask << part.shift);
        *part.accumulator |= (value & part.mask) << part.shift;
    } else {
        *control_register(cpu, number) = (cpu->at & ~cpu->mask) | ((uint32_t)value & cpu->mask);
    }
}
