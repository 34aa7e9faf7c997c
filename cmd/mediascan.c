#include "cmd/common/walk_options.h"
#include "formats/archive/catalog/baseline.h"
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

int main(int argc, char **argv) {
    const char *path = NULL;
    ScanRequest request = {0};
    CatalogWriter writer = {.format = catalog_format_at(0)};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"format", 0, "FORMAT", "text (default), tsv, json, or xml: a catalogue",
                           take_format, &writer.format});
    cli_add(&cli, (Option){"verify", 0, NULL,
                           "check each tape too; or, if one operand is a catalogue, compare the "
                           "others with it",
                           take_flag, &request.verify});
    cli_add(&cli, (Option){"note", 0, "TEXT", "where the dump came from, for json and xml",
                           take_text, &writer.note});
    cli_add_walk_limits(&cli, &request.limits);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    for (size_t i = 0; i < cli.operands.count; i++) {
        if (request.verify && !request.baseline && is_catalog_file(cli.operands.items[i])) {
            request.baseline = cli.operands.items[i];
        } else {
            LIST_ADD(&request.starts, cli.operands.items[i]);
        }
    }

    writer.output = output_open(path, OUTPUT_TEXT, &cli.diag);
    if (writer.output) {
        catalog_scan(&request, &writer);
    }
    output_close(writer.output);
    free(request.starts.items);
    return cli_end(&cli);
}
