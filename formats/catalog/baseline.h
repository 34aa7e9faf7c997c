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
    bool met;
} BaselineEntry;

typedef struct {
    BaselineEntry entry;
    const char *kind;
    const char *sha256; // empty if it had none
    const char *target; // of a link; else NULL
    uint64_t size;
} BaselineMember;

typedef struct {
    BaselineEntry entry;
    PAGED_LIST(BaselineMember) members;
    NameIndex unmet;
} BaselineSource;

typedef struct {
    PAGED_LIST(BaselineSource) sources;
    NameIndex unmet;
    Arena strings;
} Baseline;

// Whether the path names a file that holds a catalogue. Reports nothing.
bool is_catalog_file(const char *path);

// False after reporting. The baseline must be freed either way.
bool baseline_load(Baseline *baseline, const char *path, Diag *diag);
void baseline_free(Baseline *baseline);

// The first of that path that the caller has not marked as met, or NULL.
BaselineSource *baseline_source(Baseline *baseline, const char *path);
BaselineMember *baseline_member(BaselineSource *source, const char *path);

#endif
