// Refusing what a job asks of a model that has no use for it.
#ifndef EMU_JOB_EQUIPMENT_H
#define EMU_JOB_EQUIPMENT_H

#include "emu/job/job.h"

// Checks all but the devices that files are given for. `from_deck` says that the program came from
// cards. False after reporting.
bool equipment_suits(const Machine *machine, const Job *job, bool from_deck);

#endif
