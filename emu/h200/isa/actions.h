// What each family of instructions does, a position at a time, as the machine did it. When an
// action begins, the instruction's addresses and variant are in their registers, and SR is past it.
#ifndef EMU_H200_ISA_ACTIONS_H
#define EMU_H200_ISA_ACTIONS_H

#include "emu/h200/isa/instructions.h"

// arithmetic.c
H200Action h200_decimal_add, h200_zero_and_add, h200_multiply, h200_divide;
H200Action h200_binary_add, h200_logic, h200_substitute, h200_compare, h200_look_up;

// move.c
H200Action h200_move, h200_extended_move, h200_move_or_scan, h200_translate, h200_translate_item;
H200Action h200_punctuate;

// edit.c
H200Action h200_edit;

// control.c
H200Action h200_branch, h200_branch_on_character, h200_halt, h200_no_operation;
H200Action h200_change_addressing, h200_change_sequence, h200_store_register, h200_load_register;

// interrupt.c
H200Action h200_monitor_call, h200_resume, h200_store_indicators, h200_restore_indicators;
H200Action h200_load_barricade, h200_store_barricade, h200_master_group_call;

// floating.c
H200Action h200_floating, h200_shift_mantissa, h200_binary_multiply;

// peripherals.c
H200Action h200_transfer, h200_control;

#endif
