// The operator's script: its commands, and its reach to the job's devices.
#ifndef EMU_JOB_OPERATOR_H
#define EMU_JOB_OPERATOR_H

#include "emu/debug/run_loop.h"
#include "emu/job/job.h"

typedef struct {
    Machine *machine;
    const Job *job;
} Desk;

// The desk must last as long as the run.
Operator operator_at(Desk *desk);

// Runs the machine as the job's script says. `output` may be NULL.
void operator_follow_script(Run *run, const Job *job, Output *output);

// The files that a script mounts, by their names from its folder. False after reporting.
bool script_media(const char *script, StringList *names, Arena *arena, Diag *diag);

#endif
