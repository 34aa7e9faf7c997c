// Walks dumps, examines every member and writes the catalogue.
#ifndef FORMATS_ARCHIVE_CATALOG_SCAN_H
#define FORMATS_ARCHIVE_CATALOG_SCAN_H

#include "formats/archive/catalog/catalog.h"

typedef struct {
    StringList
        starts;  // files and folders; with a baseline it may be empty, for those that it names
    bool verify; // each tape
    // An earlier catalogue, or NULL. With one, only differences from it are findings.
    const char *baseline;
    WalkLimits limits;
} ScanRequest;

void catalog_scan(const ScanRequest *request, CatalogWriter *writer);

#endif
