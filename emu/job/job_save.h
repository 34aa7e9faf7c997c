// Records a run as a job. Its inputs are copied into the job's folder first and the run reads the
// copies, which proves the job whole. No existing file is replaced.
#ifndef EMU_JOB_JOB_SAVE_H
#define EMU_JOB_JOB_SAVE_H

#include "emu/job/run.h"

typedef struct {
    const char *path, *original;
} JobCopy;

typedef struct {
    Job *job;
    Diag *diag;
    const char *descriptor, *folder;
    bool made_folder;
    bool as_failure; // the run is to fail, and the job to expect that
    StringList made; // files, and the folders that they needed
    LIST(JobCopy) copies;
} JobSaver;

// `path` is the descriptor if it ends in .xml, else a folder for job.xml. `first` is the program's
// first file if it is already open, and is closed.
void job_save_begin(JobSaver *saver, Job *job, Input *first, const char *path, Diag *diag);

// Writes the expected outputs and the descriptor if the run worked, or failed as it was to; else
// removes the copies.
void job_save_end(JobSaver *saver, const RunResult *result);

#endif
