// What the debugger knows of a Monrobot XI.
#ifndef EMU_MONROBOT_SYSTEM_INSPECTOR_H
#define EMU_MONROBOT_SYSTEM_INSPECTOR_H

#include "emu/machine/inspector.h"

extern const Inspector monrobot_inspector;

#endif
