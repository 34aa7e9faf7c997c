// Files that the build copies into the binaries: schemas, style sheets, the EASY library.
#ifndef FORMATS_BASE_EMBEDDED_H
#define FORMATS_BASE_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path; // from the project's root, such as "schemas/job.xsd"
    const char *text; // followed by a NUL
    size_t size;
} EmbeddedFile;

// Sorted by path; the last entry's path is NULL.
extern const EmbeddedFile EMBEDDED_FILES[];

const EmbeddedFile *embedded_file(const char *path);

#endif
