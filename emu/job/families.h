// The table of machines.
#ifndef EMU_JOB_FAMILIES_H
#define EMU_JOB_FAMILIES_H

#include "emu/machine/machine.h"

const MachineFamily *family_at(size_t index); // NULL past the last
const MachineFamily *family_named(const char *name);
bool family_has_side(const MachineFamily *whole, const MachineFamily *family);

// NULL if there is none. `family` may be NULL.
const MachineModel *model_named(const char *name, const MachineFamily **family);

// The models of all families in turn; NULL past the last.
const MachineModel *model_at(size_t index);

// The model that is booted if the user names none.
const char *default_boot_model(BootMedium medium);

// The unit that takes a boot medium given as an operand. `model` may be NULL.
const char *default_boot_unit(const char *model);

#endif
