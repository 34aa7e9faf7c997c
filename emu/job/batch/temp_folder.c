// A signal handler cannot safely walk a tree, and SIGKILL has no handler. So a second process waits
// at a pipe, and clears up when the last process that could use the folder has gone.
#include "emu/job/batch/temp_folder.h"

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

static _Noreturn void be_cleaner(const char *path, const int pipe_ends[2]) {
    close(pipe_ends[1]);
    char byte = 0;
    while (read(pipe_ends[0], &byte, 1) < 0 && errno == EINTR) {
    }
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    _exit(0);
}

// Signals are blocked until there is a cleaner, and stay blocked in it.
static bool open_temp_folder(TempFolder *temp_folder, char *path) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int pipe_ends[2] = {-1, -1};
    bool made = mkdtemp(path) != NULL;
    pid_t cleaner = made && pipe(pipe_ends) == 0 ? fork() : -1;
    if (cleaner == 0) {
        be_cleaner(path, pipe_ends);
    }
    int error = errno;
    if (pipe_ends[0] >= 0) {
        close(pipe_ends[0]);
    }
    if (cleaner > 0) {
        *temp_folder = (TempFolder){path, 0, cleaner, pipe_ends[1]};
    } else if (made) {
        rmdir(path);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return cleaner > 0;
}

char *temp_folder_room(TempFolder *temp_folder, Diag *diag) {
    char *path = format_string("%s/orthotools.XXXXXX", scratch_folder());
    if (!temp_folder->path && open_temp_folder(temp_folder, path)) {
        path = NULL;
    }
    char *room =
        temp_folder->path ? format_string("%s/%u", temp_folder->path, ++temp_folder->rooms) : NULL;
    if (!room || mkdir(room, 0700) != 0) {
        diag_trouble(diag, at_file(scratch_folder()), "cannot make a temporary folder: %s",
                     strerror(errno));
        free(room);
        room = NULL;
    }
    free(path);
    return room;
}

void temp_folder_close(TempFolder *temp_folder) {
    if (temp_folder->path) {
        close(temp_folder->pipe);
        waitpid(temp_folder->cleaner, NULL, 0);
        free(temp_folder->path);
    }
}
