// Walks dumps, examines every member and writes the catalogue.
#ifndef FORMATS_ARCHIVE_CATALOG_SCAN_H
#define FORMATS_ARCHIVE_CATALOG_SCAN_H

#include "formats/archive/catalog/catalog.h"

// With a baseline or manifests, only differences from them are findings, and `starts` may be empty
// for the files that they name.
typedef struct {
    StringList starts;    // files and folders
    bool verify;          // each tape, and each start that is a BagIt bag
    const char *baseline; // an earlier catalogue, or NULL
    StringList manifests; // of md5sum and the like; not with a baseline
    WalkLimits limits;
    unsigned jobs; // files that are read at once
} ScanRequest;

void catalog_scan(const ScanRequest *request, CatalogWriter *writer);

#endif
