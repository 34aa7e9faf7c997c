// What the debugger needs to know of the H-400.
#ifndef EMU_H400_SYSTEM_INSPECTOR_H
#define EMU_H400_SYSTEM_INSPECTOR_H

#include "emu/machine/inspector.h"

extern const Inspector h400_inspector;

#endif
