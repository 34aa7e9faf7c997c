// A temporary folder that is removed however the process ends.
#ifndef EMU_JOB_BATCH_TEMP_FOLDER_H
#define EMU_JOB_BATCH_TEMP_FOLDER_H

#include <sys/types.h>

#include "formats/base/diag.h"

// A zeroed Workshop has no folder yet.
typedef struct {
    char *path;
    unsigned rooms;
    pid_t cleaner;
    int pipe;
} TempFolder;

// Makes an empty folder inside the temporary folder. NULL after reporting; the caller frees the
// path.
char *temp_folder_room(TempFolder *temp_folder, Diag *diag);

void temp_folder_close(TempFolder *temp_folder);

#endif
