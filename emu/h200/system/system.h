// A whole installation: the processor, its peripherals, and a stand-in for the loader-monitor.
#ifndef EMU_H200_SYSTEM_SYSTEM_H
#define EMU_H200_SYSTEM_SYSTEM_H

#include "emu/h200/io/peripherals.h"
#include "emu/machine/inspector.h"

typedef struct {
    Machine machine;
    H200 cpu;
    H200Peripherals peripherals;
    size_t segment;       // of the program: the one loaded last
    unsigned first_width; // from --set admode, or 0
    bool keeps_names;     // in the communication area
} H200System;

// monitor.c
bool h200_load_program(H200System *system, bool start_given);
bool h200_boot(H200System *system, Boot boot);
void h200_run_system(H200System *system, uint64_t budget);

extern const Inspector h200_inspector;

// dump.c: memory in the form of Easycoder's HSM routine.
void h200_write_dump(const H200 *cpu, uint32_t first, uint32_t last, Output *output);

#endif
