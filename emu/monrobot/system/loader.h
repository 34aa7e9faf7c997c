// The operator's part: loading a program, starting it, and reading the results off the drum.
#ifndef EMU_MONROBOT_SYSTEM_LOADER_H
#define EMU_MONROBOT_SYSTEM_LOADER_H

#include "emu/monrobot/cpu/cpu.h"

// Chooses the small drum or the large one.
void monrobot_fit_drum(Monrobot *monrobot);

// The family's hooks of the same names.
bool monrobot_load(Machine *machine, bool start_given);
bool monrobot_boot(Machine *machine, Boot boot);
void monrobot_set_next_address(Machine *machine, uint32_t address);
void monrobot_show_results(Machine *machine, Output *output);

#endif
