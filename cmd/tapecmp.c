#include "cmd/common/tape_options.h"
#include "formats/tape/tools/compare.h"

static const Command COMMAND = {
    "tapecmp",
    "TAPE [TAPE]",
    "Compare two tape images record by record, in any containers. The second defaults to standard "
    "input.",
    "tapecmp --verbose first-read.htap second-read.aws",
};

int main(int argc, char **argv) {
    const char *path = NULL;
    TapeOptions tape_options = {0};
    const TapeFormat *second_format = NULL;
    CompareOptions options = {0};
    bool quiet = false;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"verbose", 'v', NULL, "list every word or row that differs", take_flag,
                           &options.verbose});
    cli_add(&cli, (Option){"quiet", 'q', NULL, "write nothing; the exit status tells", take_flag,
                           &quiet});
    cli_add(&cli, (Option){"data-only", 0, NULL, "ignore parity, doubt and error flags", take_flag,
                           &options.data_only});
    cli_add(&cli, (Option){"ignore-counts", 0, NULL, "ignore the record counts in banner words",
                           take_flag, &options.ignore_counts});
    cli_add_tape_input(&cli, &tape_options);
    cli_add(&cli, (Option){"second-from", 0, "FORMAT", "as --from, for the second tape alone",
                           take_tape_format, &second_format});
    cli_parse(&cli, argc, argv);
    if (cli.operands.count == 1) {
        LIST_ADD(&cli.operands, "-");
    }
    const char **names = cli.operands.items;
    if (cli.operands.count != 2 || (strcmp(names[0], "-") == 0 && strcmp(names[1], "-") == 0)) {
        cli_usage_error(&cli, "it takes two tapes, of which one may be standard input");
    }
    if (quiet) {
        cli_refuse(&cli, "output verbose", "does not go with --quiet, which writes no report");
    }

    TapeReader *first = cli_open_tape(&cli, names[0], 2, tape_options);
    tape_options.format = second_format ? second_format : tape_options.format;
    TapeReader *second = first ? cli_open_tape(&cli, names[1], 2, tape_options) : NULL;
    Output *output = second && !quiet ? output_open(path, OUTPUT_TEXT, &cli.diag) : NULL;
    if (second && (output || quiet)) {
        tape_compare(first, second, options, output);
    }
    output_close(output);
    tape_reader_close(first);
    tape_reader_close(second);
    return cli_end(&cli);
}
