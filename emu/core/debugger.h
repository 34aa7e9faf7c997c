// The debugger, for any machine. docs/debugging.md lists its commands.
#ifndef EMU_CORE_DEBUGGER_H
#define EMU_CORE_DEBUGGER_H

#include "emu/core/command_source.h"
#include "emu/core/run.h"

// Obeys commands until they run out or one is `quit`. A mistake in a script is trouble and ends it.
void debug_run(Run *run, CommandSource *commands, Output *output);

#endif
