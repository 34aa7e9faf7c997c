// An earlier catalogue, in paged memory, to which a dump is compared.
#ifndef FORMATS_CATALOG_BASELINE_H
#define FORMATS_CATALOG_BASELINE_H

#include "formats/stream/archive_walk.h"
#include "formats/stream/arena.h"

typedef struct {
    const char *path, *kind;
    const char *sha256; // empty if it had none
    const char *target; // of a link; else NULL
    uint64_t size;
    bool met;
} BaselineMember;

typedef struct {
    const char *path;
    PAGED_LIST(BaselineMember) members; // by path
    bool met;
} BaselineSource;

typedef struct {
    LIST(BaselineSource) sources;
    Arena strings;
} Baseline;

// Whether the path names a file that holds a catalogue. Reports nothing.
bool is_catalog_file(const char *path);

// False after reporting. The baseline must be freed either way.
bool baseline_load(Baseline *baseline, const char *path, Diag *diag);
void baseline_free(Baseline *baseline);

// The first member of that path that has not been met, which it then is; or NULL.
BaselineMember *baseline_meet(BaselineSource *source, const char *path);

#endif
