// Where the debugger's commands come from: a script, or a terminal with line editing.
#ifndef EMU_DEBUG_COMMAND_SOURCE_H
#define EMU_DEBUG_COMMAND_SOURCE_H

#include "formats/stream/input.h"

typedef struct CommandSource CommandSource;

// A NULL script means the controlling terminal. Returns NULL after reporting.
CommandSource *command_source_open(const char *script, Diag *diag);
void command_source_close(CommandSource *source); // takes NULL

// The next line, without its end; valid until the next call. NULL when there are no more.
char *command_source_next(CommandSource *source);

// The line just read, if it came from a script; else NOWHERE.
Place command_source_place(const CommandSource *source);

#endif
