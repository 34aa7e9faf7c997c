#include "cmd/common/tape_options.h"
#include "formats/tape/mend/wiring/rewire.h"
#include "formats/tape/tools/report/mend_log.h"

static const Command COMMAND = {
    "tapemend",
    "[READ...]",
    "Repair what the evidence settles on a Honeywell tape. Several images are reads of one reel, "
    "and are "
    "merged. A record that cannot be repaired is copied unchanged, with its error flag set.",
    "tapemend first.htap second.htap --log repairs.xml -o reel.htap",
};

typedef struct {
    const char *path, *log_path;
    const TapeFormat *format;
    TapeOptions tape;
    ReelOptions reel;
    bool quiet, rewire;
} Settings;

static bool is_standard_stream(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

static void parse(Cli *cli, Settings *settings, int argc, char **argv) {
    MendOptions *mend = &settings->reel.mend;
    cli_begin(cli, &COMMAND);
    cli_add_output(cli, &settings->path);
    cli_add(cli, (Option){"log", 0, "FILE", "write every change, with old and new rows, as XML",
                          take_text, &settings->log_path});
    cli_add(cli, (Option){"guess", 0, NULL,
                          "failing proof, write the likeliest repair and leave the record flagged",
                          take_flag, &mend->guess});
    cli_add(cli, (Option){"mark", 0, NULL, "set htap's bit 10 in each row that is changed",
                          take_flag, &mend->mark});
    cli_add(cli,
            (Option){"rewire", 0, NULL,
                     "first find the order, polarity, direction and skew of each read's channels",
                     take_flag, &settings->rewire});
    cli_add(cli, (Option){"trust-checks", 0, NULL,
                          "clear the error flag of a record that passes every check", take_flag,
                          &mend->trust_checks});
    cli_add(cli, (Option){"ortho", 0, NULL, "insist on orthowords, whatever the tape looks like",
                          take_flag, &settings->reel.insist});
    cli_add(cli, (Option){"quiet", 'q', NULL, "tell only of what is not mended", take_flag,
                          &settings->quiet});
    cli_add_tape_input(cli, &settings->tape);
    cli_add_tape_output(cli, &settings->format, "the container (default: that of the first read)");
    cli_add_allow_loss(cli);
    cli_parse(cli, argc, argv);
    cli_default_to_standard_input(cli);
    mend->layout = settings->tape.layout;
    if (cli->operands.count > MAX_READS) {
        cli_usage_error(cli, "at most %d reads can be merged at once", MAX_READS);
    }
    size_t from_standard_input = 0;
    for (size_t i = 0; i < cli->operands.count; i++) {
        from_standard_input += is_standard_stream(cli->operands.items[i]);
    }
    if (from_standard_input > 1) {
        cli_usage_error(cli, "only one read can come from standard input");
    }
    if (settings->log_path && is_standard_stream(settings->log_path) &&
        is_standard_stream(settings->path)) {
        cli_usage_error(cli, "the tape and the log cannot share standard output");
    }
}

static void mend(TapeReader *const *readers, size_t count, const Settings *settings, Diag *diag) {
    TapeWriter *writer = tape_writer_open_like(settings->path, settings->format, readers[0]);
    Output *log_output =
        writer && settings->log_path ? output_open(settings->log_path, OUTPUT_TEXT, diag) : NULL;
    if (writer && settings->reel.mend.mark && writer->format->form != ROWS_9_BIT) {
        diag_trouble(diag, NOWHERE, "--mark needs --to htap: %s has no room for a mark",
                     writer->format->name);
    }
    if (writer && !diag_in_trouble(diag)) {
        for (size_t i = 0; i < count && settings->rewire; i++) {
            rewire(readers[i]);
        }
        MendLog log = {.diag = diag, .quiet = settings->quiet};
        mend_log_begin(&log, log_output, readers, count);
        MendSummary summary =
            reel_mend(readers, count, writer, &settings->reel, mend_log_observer(&log));
        mend_log_end(&log, &summary);
    }
    // Repairs must not stand without the log that was asked for.
    if (log_output) {
        output_flush(log_output);
    }
    tape_writer_close(writer);
    output_close(log_output);
}

int main(int argc, char **argv) {
    Settings settings = {0};
    Cli cli;
    parse(&cli, &settings, argc, argv);

    TapeReader *readers[MAX_READS] = {NULL};
    size_t count = cli.operands.count;
    // Gaps and private records keep their places in one read, but have none among several.
    settings.tape.extras = count == 1 ? EXTRAS_RETURNED : EXTRAS_LOST;
    for (size_t i = 0; i < count; i++) {
        readers[i] = cli_open_tape(&cli, cli.operands.items[i], count, settings.tape);
    }
    if (readers[0] && !diag_in_trouble(&cli.diag)) {
        mend(readers, count, &settings, &cli.diag);
    }
    for (size_t i = 0; i < count; i++) {
        tape_reader_close(readers[i]);
    }
    return cli_end(&cli);
}
