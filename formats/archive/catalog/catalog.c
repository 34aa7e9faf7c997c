#include "formats/archive/catalog/catalog.h"

#include <inttypes.h>
#include <time.h>

#include "formats/archive/catalog/manifest.h"
#include "formats/text/escape.h"

// Fields, which JSON and XML name alike.

const char *catalog_status(CatalogRow row) {
    static const char *const CHANGES[] = {NULL, "same", "changed", "new", "missing"};
    return row.change != CHANGE_UNASKED ? CHANGES[row.change]
           : row.entry->problem         ? "problem"
           : row.medium->guessed        ? "guess"
           : row.medium->verified       ? "sound"
           : row.medium->framed         ? "framing-only"
                                        : "read";
}

typedef struct {
    void (*text)(CatalogWriter *writer, const char *name, const char *value); // not for NULL
    void (*number)(CatalogWriter *writer, const char *name, uint64_t value);
} FieldWriter;

static void put_text(CatalogWriter *writer, FieldWriter put, const char *name, const char *value) {
    if (value) {
        put.text(writer, name, value);
    }
}

static bool spell_time(int64_t time, TimeText text) {
    time_t seconds = (time_t)time;
    struct tm parts;
    return gmtime_r(&seconds, &parts) && parts.tm_year >= 0 &&
           strftime(text, sizeof(TimeText), "%Y-%m-%dT%H:%M:%SZ", &parts) > 0;
}

static void put_time(CatalogWriter *writer, FieldWriter put, const WalkEntry *entry) {
    TimeText text;
    if (entry->has_time && spell_time(entry->modified, text)) {
        put.text(writer, "modified", text);
    }
}

static void put_fields(CatalogWriter *writer, FieldWriter put, CatalogRow row) {
    const WalkEntry *entry = row.entry;
    const Medium *medium = row.medium;
    put_text(writer, put, "kind", medium->kind);
    put_text(writer, put, "format", medium->format);
    put_text(writer, put, "compression", entry->compression);
    put_text(writer, put, "target", entry->target);
    put.number(writer, "size", entry->size);
    if (medium->unit) {
        put.number(writer, medium->unit, medium->count);
    }
    if (strcmp(medium->kind, "tape") == 0) {
        put.number(writer, "marks", medium->marks);
        put.number(writer, "flagged", medium->flagged);
        put.number(writer, "files", medium->files);
    }
    put_text(writer, put, "reel", medium->labelled ? medium->reel.text : NULL);
    put_time(writer, put, entry);
    put_text(writer, put, "sha256",
             *entry->digests[DIGEST_SHA256] ? entry->digests[DIGEST_SHA256] : NULL);
    put.text(writer, "status", catalog_status(row));
    if (medium->convention && convention_is_foreign(medium->convention)) {
        put.text(writer, "convention", medium->convention->name);
    }
}

// The files of a tape without labels have none.
static size_t name_count(const Medium *medium) {
    return medium->convention && !medium->labelled ? 0 : medium->names.count;
}

// JSON.

static void json_text(CatalogWriter *writer, const char *name, const char *value) {
    output_printf(writer->output, ", \"%s\": ", name);
    output_json_string(writer->output, value);
}

static void json_number(CatalogWriter *writer, const char *name, uint64_t value) {
    output_printf(writer->output, ", \"%s\": %" PRIu64, name, value);
}

static const FieldWriter JSON_FIELDS = {json_text, json_number};

static void begin_json(CatalogWriter *writer) {
    output_string(writer->output, "{\"version\": 1");
    json_text(writer, "made", writer->made);
    json_text(writer, "made-by", CATALOG_MAKER);
    put_text(writer, JSON_FIELDS, "note", writer->note);
    output_string(writer->output, ", \"sources\": [");
}

static void begin_json_source(CatalogWriter *writer, const char *path) {
    output_string(writer->output, writer->sources ? ",\n {\"path\": " : "\n {\"path\": ");
    output_json_string(writer->output, path);
    output_string(writer->output, ", \"members\": [");
}

static void json_row(CatalogWriter *writer, CatalogRow row) {
    Output *output = writer->output;
    output_string(output, writer->rows ? ",\n  {\"path\": " : "\n  {\"path\": ");
    output_json_string(output, row.entry->path);
    put_fields(writer, JSON_FIELDS, row);
    for (size_t i = 0; i < name_count(row.medium); i++) {
        output_string(output, i == 0 ? ", \"names\": [" : ", ");
        output_json_string(output, row.medium->names.items[i].name.text);
    }
    output_string(output, name_count(row.medium) > 0 ? "]" : "");
    put_text(writer, JSON_FIELDS, "problem", row.entry->problem);
    output_byte(output, '}');
}

static void end_json_source(CatalogWriter *writer) {
    output_string(writer->output, "\n ]}");
}

static void end_json(CatalogWriter *writer) {
    output_string(writer->output, "\n]}\n");
}

// The descriptor: schemas/catalog.xsd.

static void xml_text(CatalogWriter *writer, const char *name, const char *value) {
    xml_put_attribute(writer->xml, name, value);
}

static void xml_count(CatalogWriter *writer, const char *name, uint64_t value) {
    xml_put_number(writer->xml, name, value);
}

static void begin_xml(CatalogWriter *writer) {
    writer->xml = xml_writer_open(writer->output, "catalog");
    xml_put_attribute(writer->xml, "made-by", CATALOG_MAKER);
    xml_put_attribute(writer->xml, "made", writer->made);
    if (writer->note) {
        xml_put_element(writer->xml, "note", writer->note);
    }
}

static void begin_xml_source(CatalogWriter *writer, const char *path) {
    xml_start(writer->xml, "source");
    xml_put_attribute(writer->xml, "path", path);
}

static void xml_row(CatalogWriter *writer, CatalogRow row) {
    xml_start(writer->xml, "member");
    xml_put_attribute(writer->xml, "path", row.entry->path);
    put_fields(writer, (FieldWriter){xml_text, xml_count}, row);
    for (size_t i = 0; i < name_count(row.medium); i++) {
        xml_put_element(writer->xml, "file", row.medium->names.items[i].name.text);
    }
    if (row.entry->problem) {
        xml_put_element(writer->xml, "problem", row.entry->problem);
    }
    xml_end(writer->xml);
}

static void end_xml_source(CatalogWriter *writer) {
    xml_end(writer->xml);
}

static void end_xml(CatalogWriter *writer) {
    xml_writer_close(writer->xml);
}

// What `sha256sum -c` can check: the files on disk.
static void manifest_row(CatalogWriter *writer, CatalogRow row) {
    const char *sha256 = row.entry->digests[DIGEST_SHA256];
    if (row.entry->depth == 0 && *sha256 && row.change != CHANGE_MISSING) {
        manifest_write_line(writer->output, sha256,
                            writer->of_standard_input ? "-" : row.entry->name);
    }
}

static const CatalogFormat CATALOG_JSON = {
    "json", begin_json, begin_json_source, json_row, end_json_source, end_json, true};
static const CatalogFormat CATALOG_XML = {
    "xml", begin_xml, begin_xml_source, xml_row, end_xml_source, end_xml, true};
static const CatalogFormat CATALOG_MANIFEST = {.name = "sha256sum", .row = manifest_row};

static const CatalogFormat *const FORMATS[] = {&CATALOG_TEXT, &CATALOG_TSV,  &CATALOG_JSON,
                                               &CATALOG_XML,  &CATALOG_HTML, &CATALOG_MANIFEST};

const CatalogFormat *catalog_format_at(size_t index) {
    return index < COUNT_OF(FORMATS) ? FORMATS[index] : NULL;
}

void catalog_begin(CatalogWriter *writer) {
    spell_time(writer->now, writer->made);
    if (writer->format->begin) {
        writer->format->begin(writer);
    }
}

void catalog_begin_source(CatalogWriter *writer, const char *path) {
    writer->rows = 0;
    writer->of_standard_input = strcmp(path, "-") == 0;
    if (writer->format->begin_source) {
        writer->format->begin_source(writer, path);
    }
}

void catalog_write_row(CatalogWriter *writer, CatalogRow row) {
    writer->format->row(writer, row);
    writer->rows++;
}

void catalog_end_source(CatalogWriter *writer) {
    if (writer->format->end_source) {
        writer->format->end_source(writer);
    }
    writer->sources++;
}

void catalog_end(CatalogWriter *writer) {
    if (writer->format->end) {
        writer->format->end(writer);
    }
}
