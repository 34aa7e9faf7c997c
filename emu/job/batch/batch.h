// Runs every job under some folders and archives, or merges the reports of such runs.
#ifndef EMU_JOB_BATCH_BATCH_H
#define EMU_JOB_BATCH_BATCH_H

#include "emu/job/batch/shard.h"

enum { BATCH_MAX_WORKERS = 512, BATCH_DEFAULT_SECONDS = 120 };

typedef struct {
    StringList paths;   // folders, archives and job descriptors; for a merge, reports
    StringList filters; // shell patterns, of which one must match some part of a job's name
    Shard shard;
    uint64_t workers, seconds;
    bool update, resume, merge;
    const char *journal; // NULL for the default
} BatchRequest;

// Any may be NULL. They stay the caller's.
typedef struct {
    Output *tap, *junit, *html;
} BatchOutputs;

// A failed job is a finding.
void run_batch(const BatchRequest *request, BatchOutputs outputs, Diag *diag);

#endif
