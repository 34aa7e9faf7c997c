// A signal handler cannot safely walk a tree, and SIGKILL has no handler. So a second process waits
// at a pipe, and clears up when the last process that could use the folder has gone.
#include "emu/batch/workshop.h"

#include <errno.h>
#include <ftw.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/stream/file_guard.h"

enum { OPEN_FOLDERS = 16 };

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

static _Noreturn void be_janitor(const char *path, const int lifeline[2]) {
    close(lifeline[1]);
    char byte = 0;
    while (read(lifeline[0], &byte, 1) < 0 && errno == EINTR) {
    }
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    _exit(0);
}

// Signals are blocked until there is a janitor, and stay blocked in it.
static bool open_workshop(Workshop *workshop, char *path) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int lifeline[2] = {-1, -1};
    bool made = mkdtemp(path) != NULL;
    pid_t janitor = made && pipe(lifeline) == 0 ? fork() : -1;
    if (janitor == 0) {
        be_janitor(path, lifeline);
    }
    int error = errno;
    if (lifeline[0] >= 0) {
        close(lifeline[0]);
    }
    if (janitor > 0) {
        *workshop = (Workshop){path, 0, janitor, lifeline[1]};
    } else if (made) {
        rmdir(path);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return janitor > 0;
}

char *workshop_room(Workshop *workshop, Diag *diag) {
    char *path = format_string("%s/orthotools.XXXXXX", scratch_folder());
    if (!workshop->path && open_workshop(workshop, path)) {
        path = NULL;
    }
    char *room = workshop->path ? format_string("%s/%u", workshop->path, ++workshop->rooms) : NULL;
    if (!room || mkdir(room, 0700) != 0) {
        diag_trouble(diag, at_file(scratch_folder()), "cannot make a temporary folder: %s",
                     strerror(errno));
        free(room);
        room = NULL;
    }
    free(path);
    return room;
}

void workshop_close(Workshop *workshop) {
    if (workshop->path) {
        close(workshop->lifeline);
        waitpid(workshop->janitor, NULL, 0);
        free(workshop->path);
    }
}
