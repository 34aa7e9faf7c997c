#include "formats/archive/catalog/catalog.h"

#include <inttypes.h>
#include <time.h>

#include "formats/text/escape.h"

// Fields, which JSON and XML name alike.

static const char *status_of(CatalogRow row) {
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

static void put_time(CatalogWriter *writer, FieldWriter put, const WalkEntry *entry) {
    time_t seconds = (time_t)entry->modified;
    struct tm parts;
    char text[sizeof "1962-01-01T00:00:00Z"];
    if (entry->has_time && gmtime_r(&seconds, &parts) && parts.tm_year >= 0 &&
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &parts) > 0) {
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
    put_text(writer, put, "sha256", *entry->sha256 ? entry->sha256 : NULL);
    put.text(writer, "status", status_of(row));
}

// The table and TSV. Paths are spelled already, and the H-400 code has no control characters.

static void put_labels(Output *output, const Medium *medium, size_t most) {
    output_printf(output, "%s:", medium->reel.text);
    for (size_t i = 0; i < medium->names.count && i < most; i++) {
        output_printf(output, " %s", medium->names.items[i].text);
    }
    output_string(output, medium->names.count > most ? " ..." : "");
}

static void begin_table(CatalogWriter *writer) {
    output_printf(writer->output, "%-18s %12s %16s  %-7s  %-64s  %s\n", "format", "size", "holds",
                  "status", "sha256", "path [labels]");
}

static void table_row(CatalogWriter *writer, CatalogRow row) {
    enum { NAMES_SHOWN = 12 };
    const WalkEntry *entry = row.entry;
    const Medium *medium = row.medium;
    char format[64];
    char holds[64] = "-";
    snprintf(format, sizeof format, "%s%s%s%s%s", medium->kind, medium->format ? " " : "",
             medium->format ? medium->format : "", entry->compression ? "+" : "",
             entry->compression ? entry->compression : "");
    if (medium->unit) {
        snprintf(holds, sizeof holds, "%" PRIu64 " %-7.*s", medium->count,
                 (int)strlen(medium->unit) - (medium->count == 1), medium->unit);
    }
    output_printf(writer->output, "%-18s %12" PRIu64 " %16s  %-7s  %-64s  %s", format, entry->size,
                  holds, status_of(row), *entry->sha256 ? entry->sha256 : "-", entry->name);
    if (entry->target) {
        output_printf(writer->output, " -> %s", entry->target);
    }
    if (medium->labelled) {
        output_string(writer->output, " [");
        put_labels(writer->output, medium, NAMES_SHOWN);
        output_byte(writer->output, ']');
    }
    output_byte(writer->output, '\n');
}

static void begin_tsv(CatalogWriter *writer) {
    output_string(
        writer->output,
        "path\tkind\tformat\tcompression\tsize\tcount\tlabels\tsha256\tstatus\tproblem\n");
}

static void tsv_row(CatalogWriter *writer, CatalogRow row) {
    const WalkEntry *entry = row.entry;
    const Medium *medium = row.medium;
    Output *output = writer->output;
    output_printf(output, "%s\t%s\t%s\t%s\t%" PRIu64 "\t", entry->name, medium->kind,
                  medium->format ? medium->format : "",
                  entry->compression ? entry->compression : "", entry->size);
    if (medium->unit) {
        output_printf(output, "%" PRIu64, medium->count);
    }
    output_byte(output, '\t');
    if (medium->labelled) {
        // A spreadsheet must not take a reel's name for a formula.
        output_string(output, "reel ");
        put_labels(output, medium, SIZE_MAX);
    }
    output_printf(output, "\t%s\t%s\t", entry->sha256, status_of(row));
    output_plain_text(output, entry->problem ? entry->problem : "");
    output_byte(output, '\n');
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
    for (size_t i = 0; i < row.medium->names.count; i++) {
        output_string(output, i == 0 ? ", \"names\": [" : ", ");
        output_json_string(output, row.medium->names.items[i].text);
    }
    output_string(output, row.medium->names.count > 0 ? "]" : "");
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
    xml_put_attribute(writer->xml, "made-by", "mediascan (orthotools) " ORTHOTOOLS_VERSION);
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
    for (size_t i = 0; i < row.medium->names.count; i++) {
        xml_put_element(writer->xml, "file", row.medium->names.items[i].text);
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

static const CatalogFormat FORMATS[] = {
    {"text", begin_table, NULL, table_row, NULL, NULL},
    {"tsv", begin_tsv, NULL, tsv_row, NULL, NULL},
    {"json", begin_json, begin_json_source, json_row, end_json_source, end_json},
    {"xml", begin_xml, begin_xml_source, xml_row, end_xml_source, end_xml},
};

const CatalogFormat *catalog_format_at(size_t index) {
    return index < COUNT_OF(FORMATS) ? &FORMATS[index] : NULL;
}
