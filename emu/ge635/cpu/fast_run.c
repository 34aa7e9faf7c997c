// The run loop, threaded through a function for each operation code that ends by calling the next
// instruction's. The counter and the budget then stay in the host's registers, and the host
// predicts each jump from the one before it. Nothing is decoded ahead, so a program may change its
// own instructions as it likes.
#include "emu/ge635/cpu/actions.h"

typedef void (*Thread)(GeCpu *cpu, GeWord instruction, uint32_t ic, int32_t budget);

// Indexed by the ten bits of the code as they lie in the word.
static const Thread THREADS[GE_OPCODES];

#define SLOT(code) ((code) % 01000 * 2 + (code) / 01000)

INLINE void arrive(GeCpu *cpu, uint32_t ic, int32_t budget, unsigned opcode) {
    cpu->ic = ic;
    cpu->next = (ic + 1) & GE_HALF_MASK;
    cpu->budget = budget - 1;
    cpu->executed[opcode]++;
}

INLINE void go_on(GeCpu *cpu) {
    if (cpu->budget > 0) {
        GeWord instruction = cpu->memory[cpu->next];
        THREADS[ge_bits(instruction, 18, 10)](cpu, instruction, cpu->next, cpu->budget);
    }
}

static void unassigned(GeCpu *cpu, GeWord instruction, uint32_t ic, int32_t budget) {
    arrive(cpu, ic, budget, ge_opcode(instruction));
    ge_break_off(cpu, GE_FAULT_OPCODE, instruction);
}

// Each common tag has a copy of the action, from which the compiler drops what other tags need.
// The rest are kept apart, so that these copies call nothing and need no stack frame.
#define WHEN(tag_suits, code, action)                                                              \
    if (tag_suits) {                                                                               \
        arrive(cpu, ic, budget, code);                                                             \
        action;                                                                                    \
        go_on(cpu);                                                                                \
        return;                                                                                    \
    }
#define OP(name, code, use, time, time_625, action)                                                \
    __attribute__((noinline)) static void any_##name(GeCpu *cpu, GeWord instruction, uint32_t ic,  \
                                                     int32_t budget) {                             \
        WHEN(true, code, GE_ACTIONS[code](cpu, instruction))                                       \
    }                                                                                              \
    static void thread_##name(GeCpu *cpu, GeWord instruction, uint32_t ic, int32_t budget) {       \
        unsigned tag = (time) == 0 && cpu->model != GE_H6000 ? GE_TAGS : ge_modifier(instruction); \
        WHEN(tag == TAG_N, code, action)                                                           \
        WHEN(ge_tag_is_index(tag), code, action)                                                   \
        WHEN(ge_use_takes_direct(use) && tag == TAG_DU, code, action)                              \
        WHEN((use) == USE_CHARACTER && tag == TAG_DL, code, action)                                \
        any_##name(cpu, instruction, ic, budget);                                                  \
    }
#include "emu/ge635/isa/instructions.def"
#undef OP

#pragma GCC diagnostic ignored "-Woverride-init" // the assigned codes replace the first entry

__extension__ static const Thread THREADS[GE_OPCODES] = {
    [0 ... GE_OPCODES - 1] = unassigned,
#define OP(name, code, use, time, time_625, action) [SLOT(code)] = thread_##name,
#include "emu/ge635/isa/instructions.def"
#undef OP
};

void ge_spend_budget(GeCpu *cpu) {
    go_on(cpu);
}
