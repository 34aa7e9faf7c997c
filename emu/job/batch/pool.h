// Runs each job in a process of its own, so that one that crashes or hangs fails alone, and hands
// the results on in the order in which the jobs were given.
#ifndef EMU_JOB_BATCH_POOL_H
#define EMU_JOB_BATCH_POOL_H

#include "emu/job/batch/trial.h"

typedef struct Pool Pool;

typedef struct {
    unsigned workers;
    unsigned seconds; // that a job may take; 0 for no limit
    TrialOptions trial;
    ResultVisitor *deliver;
    void *context;
} PoolOptions;

// Returns NULL after reporting.
Pool *pool_new(const PoolOptions *options, Diag *diag);

// Waits for room, then starts the job. False after reporting that it could not.
bool pool_start(Pool *pool, const char *name, const char *descriptor);

// Waits for all jobs, and frees the pool; takes NULL.
void pool_finish(Pool *pool);

#endif
