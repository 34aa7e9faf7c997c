// Tries one job: reads it, runs it and judges it.
#ifndef EMU_JOB_BATCH_TRIAL_H
#define EMU_JOB_BATCH_TRIAL_H

#include "emu/job/batch/journal.h"

typedef struct {
    bool update;
    Journal *journal; // may be NULL
} TrialOptions;

// For a process of the job's own: it changes the working folder. Returns the encoded result's size.
size_t try_job(const char *name, const char *descriptor, const TrialOptions *options,
               uint8_t result[RESULT_MAX_BYTES]);

#endif
