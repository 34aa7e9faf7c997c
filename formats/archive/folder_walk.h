// The files on disk under a starting point, in the order of their names.
#ifndef FORMATS_ARCHIVE_FOLDER_WALK_H
#define FORMATS_ARCHIVE_FOLDER_WALK_H

#include "formats/archive/archive.h"
#include "formats/stream/output.h"

// Owns its strings and its input.
typedef struct {
    char *start, *path; // spelled as in a WalkEntry
    char *target;       // of a link, as it is
    MemberKind kind;
    bool has_time;
    int64_t modified;
    Input *input; // NULL unless it is a file that could be opened
    int error;    // why it could not, or 0
} DiskFile;

void disk_file_free(DiskFile *file);

typedef struct {
    bool (*wants)(void *context, const char *path); // a file or a folder; NULL wants all
    bool (*take)(void *context, DiskFile file);     // comes to own it; false ends the walk
    void *context;
    const Output *output; // not to be taken if it lies in a folder; may be NULL
} FolderWalker;

// "-" is standard input. Symbolic links in a folder are not followed.
void folder_walk(const char *start, const FolderWalker *walker, Diag *diag);

// A name as a WalkEntry spells it, and the reverse. The caller frees either.
char *walk_spelling(const char *name);
char *walk_unspelled(const char *spelling);

// The caller frees either. The first takes spellings; the second spells the part.
char *path_below(const char *parent, const char *part);
char *spelled_below(const char *parent, const char *part);

#endif
