#include "cmd/common/tape_options.h"
#include "formats/tape/tools/report/check_report.h"

static const Command COMMAND = {
    "tapecheck",
    "[TAPE...]",
    "Verify tape images: framing, parity, orthowords, labels and record counts.",
    "tapecheck --format html reel.htap -o reel.html",
};

enum { NOT_CHOSEN = -1 };

static const char *report_name(const void *context, size_t index) {
    (void)context;
    return report_format_at(index) ? report_format_at(index)->name : NULL;
}

static const char *take_report_format(const char *value, void *target) {
    for (size_t i = 0; report_format_at(i); i++) {
        if (strcmp(report_format_at(i)->name, value) == 0) {
            *(const ReportFormat **)target = report_format_at(i);
            return NULL;
        }
    }
    return one_of(report_name, NULL);
}

static void refuse_idle_options(Cli *cli, const CheckOptions *options) {
    if (cli_given(cli, "quiet")) {
        cli_refuse(cli, "output format", "does not go with --quiet, which writes no report");
    }
    if (options->insist) {
        cli_refuse(cli, "parity", "is for seven-track frames, and --ortho for 48-bit words");
    }
    if (options->record_length == 0) {
        cli_refuse(cli, "record-length", "takes a number from 1");
    }
}

// An unreadable image does not stop the check of the others. `report` may be NULL.
static void check_all(Cli *cli, CheckReport *report, const TapeOptions *tape_options,
                      const CheckOptions *options) {
    for (size_t i = 0; i < cli->operands.count && !(report && report->output->failed); i++) {
        TapeReader *tape =
            cli_open_tape(cli, cli->operands.items[i], cli->operands.count, *tape_options);
        if (tape && report) {
            check_report_tape(report, tape, options);
        } else if (tape) {
            tape_check(tape, options, NULL);
        }
        tape_reader_close(tape);
    }
}

int main(int argc, char **argv) {
    static const char *const PARITIES[] = {
        [EXPECT_MAJORITY] = "either", [EXPECT_ODD] = "odd", [EXPECT_EVEN] = "even", NULL};
    const char *path = NULL;
    const ReportFormat *format = report_format_at(0);
    TapeOptions tape_options = {0};
    CheckOptions options = {0};
    Choice parity = {PARITIES, NOT_CHOSEN};
    bool quiet = false;
    bool verbose = false;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli,
            (Option){"format", 0, "FORMAT", "the report: text (default), tsv, json, xml, html",
                     take_report_format, &format});
    cli_add(&cli, (Option){"verbose", 'v', NULL, "list the sound records in a text report too",
                           take_flag, &verbose});
    cli_add(&cli, (Option){"quiet", 'q', NULL, "write no report; the exit status tells", take_flag,
                           &quiet});
    cli_add(&cli, (Option){"ortho", 0, NULL, "insist on orthowords, whatever the tape looks like",
                           take_flag, &options.insist});
    cli_add(&cli,
            (Option){"record-length", 0, "ROWS", "the length that every data record must have",
                     take_number, &options.record_length});
    cli_add(&cli, (Option){"parity", 0, "PARITY",
                           "of seven-track frames: odd, even, or either in each record (default)",
                           take_choice, &parity});
    cli_add_tape_input(&cli, &tape_options);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    options.frames = parity.chosen != NOT_CHOSEN;
    options.parity = options.frames ? (ExpectedParity)parity.chosen : EXPECT_MAJORITY;
    refuse_idle_options(&cli, &options);

    Output *output = quiet ? NULL : output_open(path, OUTPUT_TEXT, &cli.diag);
    if (output) {
        CheckReport report;
        check_report_begin(&report, format, output, verbose);
        check_all(&cli, &report, &tape_options, &options);
        check_report_end(&report);
        output_close(output);
    } else if (quiet) {
        check_all(&cli, NULL, &tape_options, &options);
    }
    return cli_end(&cli);
}
