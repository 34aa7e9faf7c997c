// Indicators, faults, and the instructions that execute others.
#include "emu/ge635/cpu/cpu.h"

#include "emu/ge635/cpu/address.h"

enum {
    OTHER_INDICATORS =
        IR_OVERFLOW | IR_EXPONENT_OVERFLOW | IR_EXPONENT_UNDERFLOW | IR_OVERFLOW_MASK | IR_PARITY,
    NO_VECTOR = -1,
};

uint32_t ge_indicators(const GeCpu *cpu) {
    return cpu->other_indicators | (cpu->zero ? IR_ZERO : 0) | (cpu->negative ? IR_NEGATIVE : 0) |
           (cpu->carry ? IR_CARRY : 0) | (cpu->tally_runout ? IR_TALLY_RUNOUT : 0);
}

void ge_set_indicators(GeCpu *cpu, uint32_t indicators) {
    cpu->zero = indicators & IR_ZERO;
    cpu->negative = indicators & IR_NEGATIVE;
    cpu->carry = indicators & IR_CARRY;
    cpu->tally_runout = indicators & IR_TALLY_RUNOUT;
    cpu->other_indicators =
        indicators & (OTHER_INDICATORS | (cpu->model == GE_H6000 ? IR_TRUNCATION : 0));
}

uint64_t ge_elapsed(const GeCpu *cpu) {
    uint64_t time = 0;
    for (size_t opcode = 0; opcode < GE_OPCODES; opcode++) {
        const GeInstruction *instruction = &GE_INSTRUCTIONS[opcode];
        time += cpu->executed[opcode] *
                (cpu->model == GE_625 ? instruction->time_625 : instruction->time);
    }
    return time;
}

void ge_break_off(GeCpu *cpu, GeEvent event, GeWord culprit) {
    cpu->event = event;
    cpu->culprit = culprit;
    cpu->overflow_ignored = false;
    cpu->execute_chain = 0;
    longjmp(cpu->escape, 1);
}

void ge_overflow(GeCpu *cpu, uint32_t indicator) {
    if (cpu->overflow_ignored) {
        return;
    }
    cpu->other_indicators |= indicator;
    if (!(cpu->other_indicators & IR_OVERFLOW_MASK)) {
        GeEvent exponent_fault = indicator == IR_EXPONENT_OVERFLOW ? GE_FAULT_EXPONENT_OVERFLOW
                                                                   : GE_FAULT_EXPONENT_UNDERFLOW;
        ge_break_off(cpu, indicator == IR_OVERFLOW ? GE_FAULT_OVERFLOW : exponent_fault, 0);
    }
}

static int vector_of(GeEvent event) {
    switch (event) {
    case GE_FAULT_OPCODE:
    case GE_FAULT_LATER:
    case GE_FAULT_PROCEDURE:
    case GE_FAULT_TAG:
    case GE_FAULT_REPEAT:
    case GE_FAULT_COMMAND: return 0;
    case GE_FAULT_FAULT_TAG: return 4;
    case GE_FAULT_DIVIDE: return 6;
    case GE_FAULT_OVERFLOW:
    case GE_FAULT_TRUNCATION:
    case GE_FAULT_EXPONENT_OVERFLOW:
    case GE_FAULT_EXPONENT_UNDERFLOW: return 8;
    case GE_FAULT_DERAIL: return 12;
    default: return NO_VECTOR;
    }
}

// A fault has a pair of words at the foot of the program: the first receives the way back, and the
// second, unless it is zero, is executed. If that word is what faulted, it would do so for ever.
static bool enter_fault_vector(GeCpu *cpu) {
    int vector = vector_of(cpu->event);
    if (vector == NO_VECTOR) {
        return false;
    }
    uint32_t entry = (uint32_t)vector + 1;
    cpu->memory[vector] = ge_halves(cpu->ic + 1, ge_indicators(cpu));
    if (cpu->memory[entry] == 0 || cpu->ic == entry) {
        return false;
    }
    cpu->next = entry;
    return true;
}

GeEvent ge_run(GeCpu *cpu) {
    if (setjmp(cpu->escape) != 0) {
        if (!enter_fault_vector(cpu)) {
            return cpu->event;
        }
    }
    ge_spend_budget(cpu);
    return GE_RUNNING;
}

// XEC and XED. IC stays that of the first of the chain.
void ge_execute_indirect(GeCpu *cpu, GeWord instruction, unsigned count) {
    bool outermost = cpu->execute_chain == 0;
    if (++cpu->execute_chain > GE_LOCKUP_LIMIT) {
        ge_break_off(cpu, GE_FAULT_LOCKUP, instruction);
    }
    uint32_t address = ge_address(cpu, instruction) & ~(count - 1);
    const GeWord *words = &cpu->memory[address];
    GeWord second = words[count - 1]; // the pair is fetched together
    cpu->transferred = false;
    ge_execute(cpu, words[0], address);
    if (count == 2 && !cpu->transferred) {
        ge_execute(cpu, second, address + 1);
    }
    if (outermost) {
        cpu->execute_chain = 0;
    }
}
