// Instructions as text, for traces, profiles and the disassembler.
#ifndef EMU_H200_CPU_NOTATION_H
#define EMU_H200_CPU_NOTATION_H

#include "emu/h200/cpu/cpu.h"
#include "emu/machine/machine.h"

// Operation 65 has two names: it is B only with an address and no variant.
const char *h200_mnemonic(H200Code code, const H200Layout *layout);

// Writes a place, such as a tag or a number, with an address's index or parentheses.
void h200_address_notation(char *text, size_t size, const char *place, unsigned modifier);

// As the processor would take it now, with octal addresses.
void h200_describe(const H200 *cpu, uint32_t address, Instruction *instruction);
const char *h200_operation_name(size_t operation);

#endif
