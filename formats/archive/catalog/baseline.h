// An earlier catalogue, to which a dump is compared.
#ifndef FORMATS_ARCHIVE_CATALOG_BASELINE_H
#define FORMATS_ARCHIVE_CATALOG_BASELINE_H

#include "formats/archive/archive_walk.h"
#include "formats/base/arena.h"
#include "formats/base/name_index.h"

typedef struct BaselineEntry BaselineEntry;

// Sources, or the members of one, to be found by path.
typedef struct {
    LIST(BaselineEntry) all;
    NameIndex unmet;
} CatalogIndex;

struct BaselineEntry {
    const char *path;
    size_t next_duplicate; // the place of the next with this path, or NO_PLACE
    bool met;
    CatalogIndex members; // of a source; the rest is a member's
    const char *kind;
    const char *sha256; // empty if it had none
    const char *target; // of a link; else NULL
    uint64_t size;
};

typedef struct {
    CatalogIndex sources;
    Arena arena;
} Baseline;

// Whether the path names a file that holds a catalogue. Reports nothing.
bool is_catalog_file(const char *path);

// False after reporting. The baseline must be freed either way.
bool baseline_load(Baseline *baseline, const char *path, Diag *diag);
void baseline_free(Baseline *baseline);

// Each marks an entry as met and returns it: the one at that place, or the first of that path that
// has not been met. NULL if there is no such entry left.
BaselineEntry *baseline_meet_at(CatalogIndex *index, size_t place);
BaselineEntry *baseline_meet(CatalogIndex *index, const char *path);

#endif
