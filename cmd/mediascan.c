#include <time.h>
#include <unistd.h>

#include "cmd/common/walk_options.h"
#include "formats/archive/catalog/baseline.h"
#include "formats/archive/catalog/examiners.h"
#include "formats/archive/catalog/manifest.h"
#include "formats/archive/catalog/scan.h"

static const Command COMMAND = {
    "mediascan",
    "[FILE|FOLDER...]",
    "List what is in files, folders and nested archives: format, size, contents, labels, SHA-256.",
    "mediascan --format xml dump.tar.xz -o dump.xml; mediascan --verify dump.xml dump.tar.xz",
};

static const char *format_name(const void *context, size_t index) {
    (void)context;
    return catalog_format_at(index) ? catalog_format_at(index)->name : NULL;
}

static const char *take_format(const char *value, void *target) {
    value = strcmp(value, "table") == 0 ? "text" : strcmp(value, "catalog") == 0 ? "xml" : value;
    for (size_t i = 0; catalog_format_at(i); i++) {
        if (strcmp(catalog_format_at(i)->name, value) == 0) {
            *(const CatalogFormat **)target = catalog_format_at(i);
            return NULL;
        }
    }
    return one_of(format_name, NULL);
}

static const char *take_jobs(const char *value, void *target) {
    return parse_number(value, 10, MOST_EXAMINERS, target) && *(uint64_t *)target > 0
               ? NULL
               : "a number from 1 to 16";
}

// Beside a catalogue, a manifest is one more file of the dump.
static void sort_operands(const StringList *operands, ScanRequest *request) {
    for (size_t i = 0; request->verify && !request->baseline && i < operands->count; i++) {
        request->baseline = is_catalog_file(operands->items[i]) ? operands->items[i] : NULL;
    }
    for (size_t i = 0; i < operands->count; i++) {
        const char *operand = operands->items[i];
        if (request->verify && !request->baseline && is_manifest_file(operand)) {
            LIST_ADD(&request->manifests, operand);
        } else if (operand != request->baseline) {
            LIST_ADD(&request->starts, operand);
        }
    }
}

// As in a reproducible build.
static int64_t time_of_making(void) {
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    uint64_t seconds = 0;
    return fixed && parse_number(fixed, 10, UINT32_MAX, &seconds) ? (int64_t)seconds : time(NULL);
}

int main(int argc, char **argv) {
    const char *path = NULL;
    ScanRequest request = {0};
    CatalogWriter writer = {.format = catalog_format_at(0), .now = time_of_making()};
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    uint64_t jobs = processors > 0 ? (uint64_t)processors : 1;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"format", 0, "FORMAT",
                           "text (default), tsv, json, xml: a catalogue, html: one page, or "
                           "sha256sum: a manifest",
                           take_format, &writer.format});
    cli_add(&cli,
            (Option){"verify", 0, NULL,
                     "check each tape and BagIt bag too; or, if an operand is a catalogue or a "
                     "manifest of md5sum or sha256sum, compare the others with it",
                     take_flag, &request.verify});
    cli_add(&cli, (Option){"note", 0, "TEXT", "where the dump came from, for json, xml and html",
                           take_text, &writer.note});
    cli_add(&cli,
            (Option){"jobs", 'j', "N", "read N files at a time (default: one on each processor)",
                     take_jobs, &jobs});
    cli_add_walk_limits(&cli, &request.limits);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    if (!writer.format->has_note) {
        cli_refuse(&cli, "note", "goes with --format json, xml or html");
    }
    request.jobs = (unsigned)jobs;
    sort_operands(&cli.operands, &request);

    writer.output = output_open(path, OUTPUT_TEXT, &cli.diag);
    if (writer.output) {
        catalog_scan(&request, &writer);
    }
    output_close(writer.output);
    free(request.starts.items);
    free(request.manifests.items);
    return cli_end(&cli);
}
