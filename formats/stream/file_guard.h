// Two promises that span the whole process, and so keep global state: no output replaces
// an input, and no unfinished output outlives a signal.
#ifndef FORMATS_STREAM_FILE_GUARD_H
#define FORMATS_STREAM_FILE_GUARD_H

#include <sys/stat.h>

#include "formats/base/diag.h"

// Each records a file's use. It reports and returns false if that clashes with an earlier use.
bool file_guard_reading(const struct stat *file, const char *name, Diag *diag);
bool file_guard_writing(const struct stat *file, const char *name, Diag *diag);

// Whether a read has been refused because the file is an output.
bool file_guard_refused_a_read(void);

// The same for a file that may be opened late, by when `>>` would have added to it.
bool file_guard_operand(const char *path, Diag *diag);

// Forgets all uses, for a process that goes on to an unrelated piece of work.
void file_guard_reset(void);

// Forgets the files read since a mark, which were only looked at and may now be replaced.
size_t file_guard_mark(void);
void file_guard_forget_since(size_t mark);

// For a forked child: the parent's temporary files are not its to remove.
void file_guard_disown(void);

// False if an unfinished output is already to take this name, which is a path without links.
bool file_guard_claim_name(const char *final_path);
void file_guard_release_name(const char *final_path);

// mkstemp, with the file removed at exit or on a fatal signal. `path` must last until released.
int file_guard_create_temporary(char *path);
void file_guard_release_temporary(const char *path);
void file_guard_remove_temporaries(void); // safe in a signal handler

// Installs the signal handlers. A closed pipe or an oversized file becomes a failed write.
void file_guard_install(void);

const char *scratch_folder(void); // $TMPDIR, or /tmp

// Opens a temporary file there that has no name, so that nothing can leave it behind.
// Returns -1 after reporting.
int open_scratch_file(Diag *diag);

#endif
