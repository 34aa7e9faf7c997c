// The reports of a batch. TAP is written as results come; the others need the totals first.
#ifndef EMU_JOB_BATCH_REPORT_H
#define EMU_JOB_BATCH_REPORT_H

#include "emu/job/batch/shard.h"

void tap_begin(Output *output);
void tap_result(Output *output, uint64_t number, const JobResult *result);
void tap_end(Output *output, const ResultStore *results);

void junit_write(Output *output, ResultStore *results, const Shard *shard);

// Adds the results in a report that junit_write made. False after reporting.
bool junit_read(Input *input, ResultStore *results, Shard *shard);

void html_write(Output *output, ResultStore *results, const Shard *shard);

// "58 passed, 2 failed, 1 updated"
void write_totals(Output *output, const ResultStore *results);

#endif
