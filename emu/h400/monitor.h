// What the Monitor program did for a running program. Its code is lost, so the executor does the
// same jobs itself and the memory that Monitor occupied stays empty.
#ifndef EMU_H400_MONITOR_H
#define EMU_H400_MONITOR_H

#include "emu/h400/processor.h"

void h400_monitor_create(H400 *cpu);
void h400_monitor_destroy(H400 *cpu);

// The family's `load` and `boot`.
bool h400_monitor_load(H400 *cpu, bool start_given);
bool h400_monitor_boot(H400 *cpu, Boot boot);

// EXIT, L,RDSEG, L,RDSEGX and MON.
void h400_monitor_call(H400 *cpu, const H400Order *order);

// A record has been read in error by a program that has no instruction in location 18. Returns true
// with the right record in `mended`, or false with the machine stopped.
bool h400_monitor_mend(H400 *cpu, unsigned unit, const TapeRecord *record, RecordBuffer *mended);

#endif
