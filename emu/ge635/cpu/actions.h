// Transfers of control, and the macros by which a line of instructions.def names its action.
#ifndef EMU_GE635_CPU_ACTIONS_H
#define EMU_GE635_CPU_ACTIONS_H

#include "emu/ge635/cpu/actions_later.h"
#include "emu/ge635/cpu/eis.h"

INLINE void go_to(GeCpu *cpu, uint32_t address) {
    cpu->next = address;
    cpu->transferred = true;
}

// A transfer that is not taken forms no address, and so steps no tally.
INLINE void transfer_if(GeCpu *cpu, GeWord instruction, bool condition) {
    if (condition) {
        go_to(cpu, ge_address(cpu, instruction));
    }
}

INLINE void transfer_and_clear(GeCpu *cpu, GeWord instruction, uint32_t indicator) {
    transfer_if(cpu, instruction, cpu->other_indicators & indicator);
    cpu->other_indicators &= ~indicator;
}

INLINE void transfer_unless_truncated(GeCpu *cpu, GeWord instruction) {
    transfer_if(cpu, instruction, !(cpu->other_indicators & IR_TRUNCATION));
}

INLINE void transfer_and_set(GeCpu *cpu, GeWord instruction, GeRegister r) {
    go_to(cpu, ge_address(cpu, instruction));
    cpu->registers[r] = ge_halves(cpu->ic + 1, 0);
}

INLINE void return_through(GeCpu *cpu, GeWord instruction) {
    GeWord link = *ge_word_at(cpu, instruction);
    ge_set_indicators(cpu, ge_lower(link));
    go_to(cpu, ge_upper(link));
}

// Programs use it to step a tally.
INLINE void no_operation(GeCpu *cpu, GeWord instruction) {
    ge_read(cpu, instruction);
}

INLINE void break_off(GeCpu *cpu, GeWord instruction, GeEvent event) {
    ge_break_off(cpu, event, instruction);
}

// An instruction without a published time is one that only the Honeywell 6000 has.
INLINE void check_model(GeCpu *cpu, GeWord instruction, unsigned time) {
    if (time == 0) {
        ge_need_h6000(cpu, instruction);
    }
}

#define DO(action) action(cpu, instruction)
#define WITH(action, variant) action(cpu, instruction, variant)

#endif
