// A whole installation: the processor, its peripherals, and a stand-in for the Executive.
#ifndef EMU_H800_SYSTEM_SYSTEM_H
#define EMU_H800_SYSTEM_SYSTEM_H

#include "emu/h800/io/peripherals.h"
#include "emu/machine/inspector.h"

typedef struct {
    Machine machine;
    H800 cpu;
    H800Peripherals peripherals;
    struct MitMonitor *mit; // NULL unless --set monitor=mit
} H800System;

// executive.c
bool h800_load_program(H800System *system, bool start_given);
void h800_run_system(H800System *system, uint64_t budget);
bool h800_load_segment(H800 *cpu, const Segment *segment);

// The segment whose name a word holds, or NULL after stopping the processor.
const Segment *h800_segment_named(H800 *cpu, Word name);

// Its lowest instruction, or 0.
H800Register h800_base_address(const Segment *segment);

// Ends a call of the Executive or a monitor: the program goes on there, in that counter.
void h800_resume_at(H800 *cpu, H800Counter counter, H800Register where);

// inspector.c
extern const Inspector h800_inspector;

#endif
