// An earlier catalogue, in paged memory, to which a dump is compared.
#ifndef FORMATS_CATALOG_BASELINE_H
#define FORMATS_CATALOG_BASELINE_H

#include "formats/stream/archive_walk.h"
#include "formats/stream/arena.h"
#include "formats/stream/name_index.h"

// What a source and a member both begin with.
typedef struct {
    const char *path;
    size_t namesake; // the place of the next with this path, or NO_PLACE
} BaselineEntry;

// Sources or members. Each lies beside its strings, so that meeting them in any order touches one
// page for each, and writes to none.
typedef struct {
    PAGED_LIST(BaselineEntry *) all;
    bool *met; // for each of them
    NameIndex unmet;
} BaselineRoll;

typedef struct {
    BaselineEntry entry;
    const char *kind;
    const char *sha256; // empty if it had none
    const char *target; // of a link; else NULL
    uint64_t size;
} BaselineMember;

typedef struct {
    BaselineEntry entry;
    BaselineRoll members;
} BaselineSource;

typedef struct {
    BaselineRoll sources;
    Arena arena;
} Baseline;

// Whether the path names a file that holds a catalogue. Reports nothing.
bool is_catalog_file(const char *path);

// False after reporting. The baseline must be freed either way.
bool baseline_load(Baseline *baseline, const char *path, Diag *diag);
void baseline_free(Baseline *baseline);

// Each marks an entry as met and returns it: the one at that place, or the first of that path that
// has not been met. NULL if there is no such entry left.
void *baseline_meet_at(BaselineRoll *roll, size_t place);
void *baseline_meet(BaselineRoll *roll, const char *path);

#endif
