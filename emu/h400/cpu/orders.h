// A function for each family of instructions. h400_step has advanced the sequence register, checked
// the operands' addresses and charged the basic time.
#ifndef EMU_H400_CPU_ORDERS_H
#define EMU_H400_CPU_ORDERS_H

#include "emu/h400/cpu/cpu.h"

// orders.c
void h400_add(H400 *cpu, const H400Order *order);
void h400_multiply(H400 *cpu, const H400Order *order);
void h400_divide(H400 *cpu, const H400Order *order);
void h400_floating(H400 *cpu, const H400Order *order);
void h400_logic(H400 *cpu, const H400Order *order);
void h400_shift(H400 *cpu, const H400Order *order);
void h400_compare(H400 *cpu, const H400Order *order);
void h400_compare_extended(H400 *cpu, const H400Order *order);
void h400_transfer_words(H400 *cpu, const H400Order *order);
void h400_sequence(H400 *cpu, const H400Order *order);
void h400_index_order(H400 *cpu, const H400Order *order);
void h400_priority(H400 *cpu, const H400Order *order);
void h400_set_banks(H400 *cpu, const H400Order *order);
void h400_orthocount(H400 *cpu, const H400Order *order);
void h400_check_parity(H400 *cpu, const H400Order *order);

// `count` words from `address`. If they reach the stopper, which repeats, they are put in `spare`.
const Word *h400_block(const H400 *cpu, uint32_t address, size_t count, Word *spare);

// edit.c
void h400_edit_from_card(H400 *cpu, const H400Order *order);
void h400_edit_to_card(H400 *cpu, const H400Order *order);
void h400_edit_to_print(H400 *cpu, const H400Order *order);
void h400_prepare_edit(H400 *cpu, const H400Order *order);

// tapes.c
void h400_tape_order(H400 *cpu, const H400Order *order);

// What RDT does with a unit and a first address; `channel` is 0 for a normal read. The console's
// bootstrap does the same.
void h400_read_record(H400 *cpu, unsigned unit, uint32_t address, unsigned channel);

// ibm_tape.c
void h400_read_ibm_record(H400 *cpu, unsigned unit, uint32_t address);
void h400_write_ibm_record(H400 *cpu, unsigned unit, const Word *words, size_t count);
void h400_backspace_ibm_tape(H400 *cpu, unsigned unit);

// channels.c
void h400_channel_order(H400 *cpu, const H400Order *order);
bool h400_check_channels(const H400 *cpu); // false after reporting two devices on one

// disc.c: makes the call for each search that has ended.
void h400_settle_searches(H400 *cpu);

// peripherals.c
void h400_card_order(H400 *cpu, const H400Order *order);
void h400_print(H400 *cpu, const H400Order *order);
void h400_type(H400 *cpu, const H400Order *order);

// Moves the next card into the read area; false if there is none.
bool h400_read_card(H400 *cpu);

// Whether the card that is on its way must arrive before `next` may start.
bool h400_transfer_is_due(const H400 *cpu, H400Operation next);

// Moves that card, if there is one, and calls location 26 or 28.
void h400_complete_transfer(H400 *cpu);

// monitor.c

// EXIT, L,RDSEG, L,RDSEGX and MON.
void h400_monitor_call(H400 *cpu, const H400Order *order);

// A record has been read in error by a program that has no instruction in location 18. Returns true
// with the right record in `mended`, or false with the machine stopped.
bool h400_monitor_mend(H400 *cpu, unsigned unit, const TapeRecord *record, RecordBuffer *mended);

#endif
