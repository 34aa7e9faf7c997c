// GCOS, the supervisor of the Honeywell 6000, as a program sees it. With a stored system library it
// runs a job's activities in turn; without one it only serves the program that was loaded.
#ifndef EMU_GE635_SYSTEM_GCOS_GCOS_H
#define EMU_GE635_SYSTEM_GCOS_GCOS_H

#include "emu/ge635/io/machine.h"

// The "language" of a job deck, which leaves all its cards for the supervisor to read.
extern const Language gcos_language;

// Before the machine is created; each reports a failure. `job` has the cards of the job deck.
void gcos_mount_library(Machine *machine, const char *path, Source *job);
void gcos_give_file(Machine *machine, const char *code, const char *path, const DeckOptions *decks);
void gcos_want_file(Machine *machine, const char *code);

bool gcos_keeps_files(const Ge635 *ge);

// After the run: writes what gcos_want_file asked for.
void gcos_save_file(Machine *machine, const char *code, Output *output);

// Whether there is a system library, and so a job to read instead of a program to load.
bool gcos_has_job(const Ge635 *ge);

// Reads the job and begins its first activity, or makes one of the program. False after reporting.
bool gcos_begin(Ge635 *ge);

// The instructions that may run before a time limit has to be looked at.
uint64_t gcos_time_left(const Ge635 *ge);

void gcos_serve(Ge635 *ge, uint32_t service);

// After each stretch of running, which `event` ended. If the machine has stopped for the activity's
// end or abort, it is set going again on the next.
void gcos_supervise(Ge635 *ge, GeEvent event);

void gcos_finish(Ge635 *ge);
void gcos_free(Ge635 *ge);

#endif
