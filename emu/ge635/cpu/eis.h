// The actions of the Honeywell 6000's extended instruction set (DPS/Level 68 & DPS 8M Multics
// Processor Manual, "Extended Instruction Set (EIS)"). An instruction is never interrupted.
#ifndef EMU_GE635_CPU_EIS_H
#define EMU_GE635_CPU_EIS_H

#include "emu/ge635/cpu/cpu.h"

typedef enum { GE_FORWARD, GE_BACKWARD } GeDirection;

// eis/address_registers.c: `n` is a register's number, and `bits` the size of what is counted.
void ge_load_address_register(GeCpu *cpu, GeWord instruction, unsigned n);
void ge_store_address_register(GeCpu *cpu, GeWord instruction, unsigned n);
void ge_load_from_alphanumeric(GeCpu *cpu, GeWord instruction, unsigned n);
void ge_store_to_alphanumeric(GeCpu *cpu, GeWord instruction, unsigned n);
void ge_load_from_numeric(GeCpu *cpu, GeWord instruction, unsigned n);
void ge_store_to_numeric(GeCpu *cpu, GeWord instruction, unsigned n);
void ge_move_address_registers(GeCpu *cpu, GeWord instruction, bool load);
void ge_move_pointers_and_lengths(GeCpu *cpu, GeWord instruction, bool load);
void ge_add_displacement(GeCpu *cpu, GeWord instruction, unsigned bits);
void ge_subtract_displacement(GeCpu *cpu, GeWord instruction, unsigned bits);

// eis/strings.c
void ge_move_string(GeCpu *cpu, GeWord instruction, GeDirection direction);
void ge_translate_string(GeCpu *cpu, GeWord instruction);
void ge_compare_strings(GeCpu *cpu, GeWord instruction);
void ge_scan_for_pair(GeCpu *cpu, GeWord instruction, GeDirection direction);
void ge_scan_with_mask(GeCpu *cpu, GeWord instruction, GeDirection direction);
void ge_scan_with_table(GeCpu *cpu, GeWord instruction, GeDirection direction);
void ge_combine_bits(GeCpu *cpu, GeWord instruction, GeDirection direction);
void ge_test_bits(GeCpu *cpu, GeWord instruction, GeDirection direction);
void ge_compare_bits(GeCpu *cpu, GeWord instruction);

// eis/edit.c
void ge_edit_string(GeCpu *cpu, GeWord instruction);
void ge_edit_number(GeCpu *cpu, GeWord instruction);

// eis/numbers.c: `operation` is one of + - * /
void ge_move_number(GeCpu *cpu, GeWord instruction);
void ge_compare_numbers(GeCpu *cpu, GeWord instruction);
void ge_binary_to_decimal(GeCpu *cpu, GeWord instruction);
void ge_decimal_to_binary(GeCpu *cpu, GeWord instruction);
void ge_decimal_arithmetic(GeCpu *cpu, GeWord instruction, char operation);

#endif
