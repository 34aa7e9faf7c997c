// The program that a boot medium holds, found by letting its own loader load it.
#ifndef EMU_JOB_BOOT_PROGRAM_H
#define EMU_JOB_BOOT_PROGRAM_H

#include "emu/job/job.h"

// Boots as the job says, and writes what storage then holds as source. `until` is the address at
// which loading is over, or NULL to have it found.
void boot_and_disassemble(Job *job, const char *until, Output *output, Diag *diag);

#endif
