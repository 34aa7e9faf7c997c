// The options that describe a job, as a descriptor also does.
#ifndef CMD_COMMON_JOB_OPTIONS_H
#define CMD_COMMON_JOB_OPTIONS_H

#include "cmd/common/cli.h"
#include "emu/job/job.h"

void cli_add_job(Cli *cli, Job *job);

// The models and their settings.
void write_models(Output *output);

OptionTaker take_boot; // BootMedium

#endif
