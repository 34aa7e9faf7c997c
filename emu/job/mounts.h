// Connects a machine's devices to the files of a job.
#ifndef EMU_JOB_MOUNTS_H
#define EMU_JOB_MOUNTS_H

#include "emu/job/job.h"

typedef struct Wiring Wiring;

// The user's own streams; NULL where there is no user, as in a batch. They stay the caller's.
typedef struct {
    Output *out, *messages;
} Terminal;

// Opens everything before the run, so that a wrong name costs no run. Without a path the printer
// goes to `out` and the console to `messages`. The result is for wiring_close even if the Diag is
// then in trouble.
Wiring *wiring_open(Machine *machine, Job *job, Source *trailing_cards, Terminal terminal);

// For dumps: goes to `out`, and is kept with the printer's output.
Output *wiring_results(Wiring *wiring);

// Closes the outputs. If the machine ran, saves the tapes and checks what it left unread.
void wiring_close(Wiring *wiring, bool ran);

#endif
