// What the debugger knows of the GE-635 beyond its words and registers.
#ifndef EMU_GE635_SYSTEM_INSPECTOR_H
#define EMU_GE635_SYSTEM_INSPECTOR_H

#include "emu/ge635/io/machine.h"
#include "emu/machine/inspector.h"

// In the family's list, after those of GeRegister.
enum { GE_REGISTER_E = GE_REGISTERS, GE_REGISTER_IR, GE_REGISTER_AR0 };

extern const Inspector ge_inspector;

#endif
