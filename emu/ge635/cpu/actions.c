// The plain way to execute an instruction: for each line of instructions.def, a function that is
// its action with the variant filled in.
#include "emu/ge635/cpu/actions.h"

#define OP(name, code, use, time, time_625, action)                                                \
    static void execute_##name(GeCpu *cpu, GeWord instruction) {                                   \
        check_model(cpu, instruction, time);                                                       \
        action;                                                                                    \
    }
#include "emu/ge635/isa/instructions.def"
#undef OP

const GeAction GE_ACTIONS[GE_OPCODES] = {
#define OP(name, code, use, time, time_625, action) [code] = execute_##name,
#include "emu/ge635/isa/instructions.def"
#undef OP
};
