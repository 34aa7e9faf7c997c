// Holds a finished run against what its job expects.
#ifndef EMU_JOB_VERDICT_H
#define EMU_JOB_VERDICT_H

#include "emu/job/run.h"

typedef enum { VERDICT_PASSED, VERDICT_UPDATED, VERDICT_FAILED } Verdict;

typedef struct {
    Verdict verdict;
    char cause[160]; // of a failure
} Judgement;

// Writes the differences to `details`. With `update`, expected files that differ are replaced, if
// the run ended with the status expected.
Judgement judge_job(Job *job, const RunResult *result, Status status, bool update, Output *details);

#endif
