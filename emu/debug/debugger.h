// The debugger, for any machine. docs/debugging.md lists its commands.
#ifndef EMU_DEBUG_DEBUGGER_H
#define EMU_DEBUG_DEBUGGER_H

#include "emu/debug/command_source.h"
#include "emu/debug/run_loop.h"

// Obeys commands until they run out or one is `quit`. A mistake in a script is trouble and ends it.
void debug_run(Run *run, CommandSource *commands, Output *output);

// Adds the files that a script mounts to the list, as it names them.
void debug_list_mounts(CommandSource *script, StringList *files, Arena *arena);

#endif
