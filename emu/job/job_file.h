// Job descriptors (schemas/job.xsd) and run reports (schemas/run.xsd).
#ifndef EMU_JOB_JOB_FILE_H
#define EMU_JOB_JOB_FILE_H

#include "emu/job/run.h"

// Adds a descriptor's contents to a job; what the job already says stands. Its files are taken from
// `folder`, and one that lies outside it is refused. Returns false after reporting.
bool job_read(Job *job, Input *input, const char *folder);

// All of the job's files must lie under `folder`.
void job_write(const Job *job, const char *folder, Output *output);

void run_report_write(const RunResult *result, Status status, Output *output);

#endif
