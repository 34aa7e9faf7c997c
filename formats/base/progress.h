// One line of progress on a terminal, once work has passed a second.
#ifndef FORMATS_BASE_PROGRESS_H
#define FORMATS_BASE_PROGRESS_H

#include "formats/base/diag.h"

// Starts the clock, if the Diag's sink is a terminal.
void progress_start(Diag *diag);

// Cheap enough to call for every buffer of work. `total` is 0 if unknown.
void progress_update(Diag *diag, uint64_t done, uint64_t total, const char *unit);

void progress_clear(Diag *diag);

#endif
