// Refusing what a job asks of a model that has no use for it.
#ifndef EMU_JOB_EQUIPMENT_H
#define EMU_JOB_EQUIPMENT_H

#include "emu/job/job.h"

typedef enum { UNIT_TAPE, UNIT_PAPER_READER, UNIT_PAPER_PUNCH } UnitKind;

// The number of the unit that a user has named. False after reporting, if the model has none such.
bool equipment_find_unit(const Machine *machine, UnitKind kind, const char *name, unsigned *unit);

// Checks all but the units. `from_deck` says that the program came from cards. False after
// reporting.
bool equipment_suits(const Machine *machine, const Job *job, bool from_deck);

#endif
