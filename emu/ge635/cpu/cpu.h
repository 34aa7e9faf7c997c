// The GE-635 processor, or the Honeywell 6000's, as a user's program sees it: slave mode, base
// address zero, no interrupts.
//
// An instruction is carried out by the action that instructions.def names for its code. A fault
// leaves the action by longjmp, as it breaks off the instruction in the hardware, so no action
// checks for one.
#ifndef EMU_GE635_CPU_CPU_H
#define EMU_GE635_CPU_CPU_H

#include <setjmp.h>

#include "emu/ge635/isa/instructions.h"

// An index register is kept in the upper half of a word, where its operands are, so that one
// function serves for A, Q and Xn.
typedef enum { GE_X0, GE_A = 8, GE_Q, GE_REGISTERS, GE_AQ = GE_REGISTERS } GeRegister;

enum {
    IR_ZERO = 0400000,
    IR_NEGATIVE = 0200000,
    IR_CARRY = 0100000,
    IR_OVERFLOW = 0040000,
    IR_EXPONENT_OVERFLOW = 0020000,
    IR_EXPONENT_UNDERFLOW = 0010000,
    IR_OVERFLOW_MASK = 0004000,
    IR_TALLY_RUNOUT = 0002000,
    IR_PARITY = 0001400,
    IR_TRUNCATION = 0000100,
};

// Indirect words that one address may pass through, and instructions that one XEC or XED may
// reach: about 16 ms of memory cycles.
enum { GE_LOCKUP_LIMIT = 8192 };

// Unless the compiler turns last calls into jumps, each instruction of a budget takes stack.
enum { GE_GREATEST_BUDGET = 1024 };

// Why an instruction was broken off.
typedef enum {
    GE_RUNNING,
    GE_FAULT_OPCODE,
    GE_FAULT_LATER,     // an instruction or modification that only the 6000 has
    GE_FAULT_PROCEDURE, // a bad descriptor, digit or micro-operation
    GE_FAULT_TAG,
    GE_FAULT_REPEAT,
    GE_FAULT_COMMAND,
    GE_FAULT_FAULT_TAG,
    GE_FAULT_DIVIDE,
    GE_FAULT_OVERFLOW,
    GE_FAULT_EXPONENT_OVERFLOW,
    GE_FAULT_EXPONENT_UNDERFLOW,
    GE_FAULT_TRUNCATION,
    GE_FAULT_DERAIL,
    GE_FAULT_LOCKUP,
    GE_MASTER_MODE_ENTRY,
    GE_DELAYED,
} GeEvent;

enum { GE_ADDRESS_REGISTERS = 8 };

typedef struct {
    GeWord registers[GE_REGISTERS];
    int exponent;
    uint32_t ic; // the instruction being executed

    // The indicators that change all the time are kept apart from the rest.
    bool zero, negative, carry, tally_runout;
    uint32_t other_indicators;

    uint32_t next;         // the instruction after `ic`
    bool transferred;      // for XED: the first of its pair has left
    bool overflow_ignored; // in a repeat that does not ask for it
    unsigned execute_chain;
    uint32_t executed_place; // of the latest instruction that another has repeated or executed

    GeModel model;
    uint32_t bound; // the size of the program's memory, for SBAR; 0 for all that there is
    uint32_t address_registers[GE_ADDRESS_REGISTERS]; // 18 bits of word, 2 of byte and 4 of bit
    GeWord pointers_and_lengths[8];

    uint64_t executed[GE_OPCODES]; // of each code
    int32_t budget;                // instructions left to this call of ge_run

    // If set, told where each repeated or executed instruction lies.
    void (*observer)(void *context, uint32_t address);
    void *observer_context;

    GeEvent event;
    GeWord culprit; // the instruction that caused the event, where the event is about one
    jmp_buf escape;

    GeWord memory[GE_MEMORY_WORDS + 2]; // no address reaches the last pair, which RPL uses
} GeCpu;

// Runs from `next` until the budget is spent or there is an event that the program's fault vector
// does not take. A repeat or an execute is finished first, so the budget may end below zero.
GeEvent ge_run(GeCpu *cpu);

uint32_t ge_indicators(const GeCpu *cpu);
void ge_set_indicators(GeCpu *cpu, uint32_t indicators);

// The published times of the instructions executed, in tenths of a microsecond.
uint64_t ge_elapsed(const GeCpu *cpu);

// The rest is for the processor's own files.

typedef void (*GeAction)(GeCpu *cpu, GeWord instruction);

extern const GeAction GE_ACTIONS[GE_OPCODES];

void ge_spend_budget(GeCpu *cpu);

_Noreturn void ge_break_off(GeCpu *cpu, GeEvent event, GeWord culprit);

static inline void ge_need_h6000(GeCpu *cpu, GeWord instruction) {
    if (cpu->model != GE_H6000) {
        ge_break_off(cpu, GE_FAULT_LATER, instruction);
    }
}

// Sets an overflow indicator, and faults unless that is masked.
void ge_overflow(GeCpu *cpu, uint32_t indicator);

// An instruction, taken from `address`, that another repeats or executes.
static inline void ge_execute(GeCpu *cpu, GeWord instruction, uint32_t address) {
    if (cpu->observer) {
        cpu->observer(cpu->observer_context, address);
    }
    unsigned opcode = ge_opcode(instruction);
    GeAction action = GE_ACTIONS[opcode];
    cpu->budget--;
    cpu->executed_place = address;
    if (!action) {
        ge_break_off(cpu, GE_FAULT_OPCODE, instruction);
    }
    cpu->executed[opcode]++;
    action(cpu, instruction);
}

void ge_execute_indirect(GeCpu *cpu, GeWord instruction, unsigned count);

typedef enum { GE_REPEAT_SINGLE, GE_REPEAT_DOUBLE, GE_REPEAT_LINKED } GeRepeatKind;

void ge_repeat(GeCpu *cpu, GeWord instruction, GeRepeatKind kind);

#endif
