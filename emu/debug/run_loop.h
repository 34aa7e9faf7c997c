// Runs a processor in long slices, so that limits, progress and tracing cost it nothing.
#ifndef EMU_DEBUG_RUN_LOOP_H
#define EMU_DEBUG_RUN_LOOP_H

#include "emu/debug/watch.h"

// A run under way.
typedef struct {
    Machine *machine;
    uint64_t max_steps; // 0 for no limit
    Watch watch;
    uint64_t resumes_left;
} Run;

// Executes up to `budget` instructions, minding the step limit and pressing START as the job says.
void run_advance(Run *run, uint64_t budget);

// Goes on after a halt. False if the machine has stopped for good.
bool run_press_start(Run *run);

#endif
