// Runs a processor in long slices, so that limits, progress and tracing cost it nothing.
#ifndef EMU_DEBUG_RUN_LOOP_H
#define EMU_DEBUG_RUN_LOOP_H

#include "emu/debug/watch.h"

// How a script reaches the devices, which belong to the job. Each returns false after reporting.
typedef struct {
    bool (*mount)(void *context, const char *device, const char *unit, const char *path);
    bool (*swap_tapes)(void *context, const char *one, const char *other);
    bool (*boot)(void *context, const char *device, Boot boot);
    void *context;
} Operator;

// A run under way.
typedef struct {
    Machine *machine;
    uint64_t max_steps; // 0 for no limit
    Watch watch;
    uint64_t resumes_left;
    Operator staff;
} Run;

// Executes up to `budget` instructions, minding the step limit and pressing START as the job says.
void run_advance(Run *run, uint64_t budget);

// Goes on after a halt. False if the machine has stopped for good.
bool run_press_start(Run *run);

#endif
