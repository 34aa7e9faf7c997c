// A temporary folder that is removed however the process ends.
#ifndef EMU_BATCH_WORKSHOP_H
#define EMU_BATCH_WORKSHOP_H

#include <sys/types.h>

#include "formats/stream/diag.h"

// A zeroed Workshop has no folder yet.
typedef struct {
    char *path;
    unsigned rooms;
    pid_t janitor;
    int lifeline;
} Workshop;

// Makes an empty folder inside the workshop. NULL after reporting; the caller frees the path.
char *workshop_room(Workshop *workshop, Diag *diag);

void workshop_close(Workshop *workshop);

#endif
