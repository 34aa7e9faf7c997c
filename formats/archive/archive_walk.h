// Visits everything in a file, a folder or an archive, and in the archives within those, in one
// pass. What is wrong with one member is a finding, and the walk goes on.
#ifndef FORMATS_ARCHIVE_ARCHIVE_WALK_H
#define FORMATS_ARCHIVE_ARCHIVE_WALK_H

#include "formats/archive/digest.h"
#include "formats/archive/folder_walk.h"

enum {
    WALK_DEFAULT_DEPTH = 8,
    WALK_MOST_DEPTH = 64,
    WALK_DEFAULT_RATIO = 200,
    WALK_FREE_BYTES = 1 << 30, // that any file may expand to, whatever its size
};

// Passing one is STATUS_LIMIT.
typedef struct {
    uint64_t depth; // of archives within archives
    uint64_t ratio; // of all that comes out of a file to the file's size; 0 for any
} WalkLimits;

#define WALK_DEFAULT_LIMITS ((WalkLimits){WALK_DEFAULT_DEPTH, WALK_DEFAULT_RATIO})

// Paths are spelled as printable UTF-8: a backslash is doubled, and a control character or a byte
// that is not UTF-8 is \xNN.
typedef struct {
    const char *path; // from the start of the walk, with "/" after each archive; "" for the start
    const char *name; // with the start's own name before it, for messages
    MemberKind kind;  // never a folder
    const char *target;
    bool has_time;
    int64_t modified;
    unsigned depth; // archives around it
    Diag *diag;     // for what is wrong with this entry

    // Known once it is opened.
    const char *compression;
    const char *archive; // as archive_kind

    // Known once it is done.
    uint64_t members;
    uint64_t size;                    // as stored, before any compression of its own is undone
    DigestText digests[DIGEST_KINDS]; // of the same bytes; empty if they could not all be read
    char *problem;                    // the first finding, or NULL
} WalkEntry;

typedef enum {
    WALK_SKIP,
    WALK_EXAMINE,      // the members of an archive; `read` gets any other file, decompressed
    WALK_DECOMPRESSED, // `read` gets it, even if it is an archive
    WALK_STORED,       // the same, byte for byte
} WalkChoice;

typedef struct {
    WalkChoice (*choose)(void *context, const char *path);               // NULL examines everything
    void (*read)(void *context, const WalkEntry *entry, Input *content); // closes `content`
    // For each entry that is not skipped, an archive after its members. False ends the walk.
    bool (*done)(void *context, const WalkEntry *entry);
    void *context;

    WalkLimits limits;
    unsigned digests; // a bit for each DigestKind that is wanted
    bool quiet;       // findings about entries go only to their `problem`
    bool (*may_want)(void *context, const char *path); // what is on disk; NULL opens it all
} Walker;

// "-" is standard input. Symbolic links in a folder are not followed.
void archive_walk(const char *start, const Walker *walker, Diag *diag);

// One file of a folder_walk. Closes its input if it reads it. False if `done` has ended the walk.
bool archive_walk_file(DiskFile *file, const Walker *walker, Diag *diag);

#endif
