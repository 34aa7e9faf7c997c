// The catalogue of a dump, in each form in which mediascan writes it.
#ifndef FORMATS_ARCHIVE_CATALOG_CATALOG_H
#define FORMATS_ARCHIVE_CATALOG_CATALOG_H

#include "formats/archive/archive_walk.h"
#include "formats/archive/media/medium.h"
#include "formats/xml/xml_writer.h"

// How a member compares with an earlier catalogue.
typedef enum { CHANGE_UNASKED, CHANGE_SAME, CHANGE_CHANGED, CHANGE_NEW, CHANGE_MISSING } Change;

typedef struct {
    const WalkEntry *entry;
    const Medium *medium; // of an archive or a link too
    Change change;
} CatalogRow;

const char *catalog_status(CatalogRow row); // one word

#define CATALOG_MAKER "mediascan (orthotools) " ORTHOTOOLS_VERSION

typedef char TimeText[sizeof "1962-01-01T00:00:00Z"];

typedef struct CatalogWriter CatalogWriter;

// Hooks that a format does not need are NULL.
typedef struct {
    const char *name;
    void (*begin)(CatalogWriter *writer);
    void (*begin_source)(CatalogWriter *writer, const char *path);
    void (*row)(CatalogWriter *writer, CatalogRow row);
    void (*end_source)(CatalogWriter *writer);
    void (*end)(CatalogWriter *writer);
    bool has_note;
} CatalogFormat;

extern const CatalogFormat CATALOG_TEXT, CATALOG_TSV, CATALOG_HTML;

struct CatalogWriter {
    const CatalogFormat *format;
    Output *output;
    const char *note; // of provenance; may be NULL
    int64_t now;      // in seconds since 1970

    // For the formats.
    TimeText made;
    bool of_standard_input;
    uint64_t sources; // begun before this one
    uint64_t rows;    // of this source
    XmlWriter *xml;
};

const CatalogFormat *catalog_format_at(size_t index); // NULL past the last

void catalog_begin(CatalogWriter *writer);
void catalog_begin_source(CatalogWriter *writer, const char *path);
void catalog_write_row(CatalogWriter *writer, CatalogRow row);
void catalog_end_source(CatalogWriter *writer);
void catalog_end(CatalogWriter *writer);

#endif
