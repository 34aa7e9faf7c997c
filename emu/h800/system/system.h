// A whole installation: the processor, its peripherals, and a stand-in for the Executive.
#ifndef EMU_H800_SYSTEM_SYSTEM_H
#define EMU_H800_SYSTEM_SYSTEM_H

#include "emu/h800/io/peripherals.h"

typedef struct {
    Machine machine;
    H800 cpu;
    H800Peripherals peripherals;
} H800System;

// executive.c
bool h800_load_program(H800System *system, bool start_given);
void h800_run_system(H800System *system, uint64_t budget);

#endif
