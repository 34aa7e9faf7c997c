// One page for a whole dump. The members are data in it, which assets/catalog.js draws a page at a
// time. Each is
//
//     [path, kind, format, size, count, unit, status, sha256, remark, tape]
//
// where `tape` may be absent, or is [volume, convention, files in all, marks, files], and a file is
// [number, name, blocks, format, created, faults].
#include <inttypes.h>

#include "formats/archive/catalog/catalog.h"
#include "formats/base/embedded.h"
#include "formats/text/escape.h"

static const char *asset(const char *name) {
    char *path = format_string("formats/archive/catalog/assets/%s", name);
    const char *text = embedded_file(path)->text;
    free(path);
    return text;
}

static void put_string(Output *output, const char *before, const char *text) {
    output_string(output, before);
    output_json_string(output, text ? text : "");
}

static void begin(CatalogWriter *writer) {
    Output *output = writer->output;
    output_printf(output, "%s<style>\n%s</style>\n", asset("catalog.html"), asset("catalog.css"));
    put_string(output, "<script id=\"catalog\" type=\"application/json\">{\"made\":", writer->made);
    put_string(output, ",\"by\":", CATALOG_MAKER);
    put_string(output, ",\"note\":", writer->note);
    output_string(output, ",\"sources\":[");
}

static void begin_source(CatalogWriter *writer, const char *path) {
    put_string(writer->output, writer->sources ? ",\n[" : "\n[", path);
}

static void put_contents(Output *output, const Medium *medium) {
    output_string(output, ",[");
    if (medium->labelled) {
        output_json_string(output, medium->reel.text);
    } else {
        output_string(output, "null");
    }
    put_string(output, ",", medium->convention ? medium->convention->description : NULL);
    output_printf(output, ",%" PRIu64 ",%" PRIu64 ",[",
                  medium->convention ? medium->files : medium->names.count, medium->marks);
    for (size_t i = 0; i < medium->names.count; i++) {
        const MediumFile *file = &medium->names.items[i];
        output_printf(output, "%s[%" PRIu64, i > 0 ? "," : "", file->number);
        put_string(output, ",", file->name.text);
        output_printf(output, ",%" PRIu64 ",\"%s\",\"%s\",%" PRIu64 "]", file->blocks, file->format,
                      date_text(file->created).text, file->faults);
    }
    output_string(output, "]]");
}

static void write_row(CatalogWriter *writer, CatalogRow row) {
    Output *output = writer->output;
    const WalkEntry *entry = row.entry;
    const Medium *medium = row.medium;
    put_string(output, ",\n[", entry->name);
    output_printf(output, ",\"%s\",\"%s%s%s\",%" PRIu64 ",%" PRIu64 ",\"%s\",\"%s\",\"%s\"",
                  medium->kind, medium->format ? medium->format : "", entry->compression ? "+" : "",
                  entry->compression ? entry->compression : "", entry->size, medium->count,
                  medium->unit ? medium->unit : "", catalog_status(row),
                  entry->digests[DIGEST_SHA256]);
    put_string(output, ",",
               entry->problem  ? entry->problem
               : entry->target ? entry->target
                               : medium->verdict);
    if (medium->convention || medium->names.count > 0) {
        put_contents(output, medium);
    }
    output_byte(output, ']');
}

static void end_source(CatalogWriter *writer) {
    output_byte(writer->output, ']');
}

static void end(CatalogWriter *writer) {
    output_printf(writer->output, "]}</script>\n<script>\n%s</script>\n</body>\n</html>\n",
                  asset("catalog.js"));
}

const CatalogFormat CATALOG_HTML = {"html", begin, begin_source, write_row, end_source, end, true};
