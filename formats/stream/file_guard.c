#include "formats/stream/file_guard.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    dev_t device;
    ino_t inode;
} FileIdentity;

typedef LIST(FileIdentity) FileSet;

static FileSet files_read, files_written;
static bool refused_a_read;
static StringList claimed_names;
static StringList temporaries; // changed only while the fatal signals are blocked

static const int FATAL_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU};

static bool contains(const FileSet *set, const struct stat *file) {
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i].device == file->st_dev && set->items[i].inode == file->st_ino) {
            return true;
        }
    }
    return false;
}

static bool refuse_clash(const char *name, Diag *diag) {
    diag_trouble(diag, at_file(name), "is both an input and an output; inputs are never changed");
    return false;
}

static bool holds_data(const struct stat *file) {
    return S_ISREG(file->st_mode) || S_ISBLK(file->st_mode);
}

bool file_guard_reading(const struct stat *file, const char *name, Diag *diag) {
    if (!holds_data(file)) {
        return true;
    }
    if (contains(&files_written, file)) {
        refused_a_read = true;
        return refuse_clash(name, diag);
    }
    LIST_ADD(&files_read, (FileIdentity){file->st_dev, file->st_ino});
    return true;
}

bool file_guard_writing(const struct stat *file, const char *name, Diag *diag) {
    if (!holds_data(file)) {
        return true;
    }
    if (contains(&files_read, file)) {
        return refuse_clash(name, diag);
    }
    LIST_ADD(&files_written, (FileIdentity){file->st_dev, file->st_ino});
    return true;
}

bool file_guard_refused_a_read(void) {
    return refused_a_read;
}

bool file_guard_operand(const char *path, Diag *diag) {
    struct stat file;
    struct stat output;
    bool clash = stat(path, &file) == 0 && S_ISREG(file.st_mode) && file.st_size > 0 &&
                 fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev &&
                 output.st_ino == file.st_ino;
    return !clash || refuse_clash(path, diag);
}

void file_guard_reset(void) {
    files_read.count = 0;
    files_written.count = 0;
}

size_t file_guard_mark(void) {
    return files_read.count;
}

void file_guard_forget_since(size_t mark) {
    files_read.count = mark;
}

void file_guard_disown(void) {
    temporaries.count = 0;
}

static void strike_off(StringList *list, const char *text) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i] == text) {
            list->items[i] = list->items[--list->count];
            return;
        }
    }
}

bool file_guard_claim_name(const char *final_path) {
    for (size_t i = 0; i < claimed_names.count; i++) {
        if (strcmp(claimed_names.items[i], final_path) == 0) {
            return false;
        }
    }
    LIST_ADD(&claimed_names, final_path);
    return true;
}

void file_guard_release_name(const char *final_path) {
    strike_off(&claimed_names, final_path);
}

static sigset_t block_fatal_signals(void) {
    sigset_t fatal;
    sigset_t before;
    sigemptyset(&fatal);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        sigaddset(&fatal, FATAL_SIGNALS[i]);
    }
    sigprocmask(SIG_BLOCK, &fatal, &before);
    return before;
}

int file_guard_create_temporary(char *path) {
    sigset_t before = block_fatal_signals();
    int descriptor = mkstemp(path);
    int error = errno;
    if (descriptor >= 0) {
        LIST_ADD(&temporaries, path);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return descriptor;
}

void file_guard_release_temporary(const char *path) {
    sigset_t before = block_fatal_signals();
    strike_off(&temporaries, path);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

void file_guard_remove_temporaries(void) {
    for (size_t i = 0; i < temporaries.count; i++) {
        unlink(temporaries.items[i]);
    }
}

static void on_fatal_signal(int number) {
    file_guard_remove_temporaries();
    signal(number, SIG_DFL);
    raise(number);
}

// A file that took the number of a closed standard stream would receive the messages. Each is
// opened the wrong way round, so that using it still fails.
static void occupy_standard_streams(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

void file_guard_install(void) {
    occupy_standard_streams();
    struct sigaction action = {.sa_handler = on_fatal_signal};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        struct sigaction before;
        // A signal that nohup or the shell ignores stays ignored.
        if (sigaction(FATAL_SIGNALS[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(FATAL_SIGNALS[i], &action, NULL);
        }
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    atexit(file_guard_remove_temporaries);
}

const char *scratch_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

int open_scratch_file(Diag *diag) {
    const char *folder = scratch_folder();
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; // mediascan's threads may spool
    char *path = format_string("%s/orthotools.XXXXXX", folder);
    pthread_mutex_lock(&lock);
    int descriptor = file_guard_create_temporary(path);
    int error = errno;
    if (descriptor >= 0) {
        unlink(path);
        file_guard_release_temporary(path);
    }
    pthread_mutex_unlock(&lock);
    if (descriptor < 0) {
        diag_trouble(diag, at_file(folder), "cannot make a temporary file: %s", strerror(error));
    }
    free(path);
    return descriptor;
}
