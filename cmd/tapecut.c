#include "cmd/common/selection_options.h"
#include "cmd/common/tape_options.h"
#include "formats/tape/tools/cut.h"

static const Command COMMAND = {
    "tapecut",
    "[TAPE...]",
    "Copy files or records from tape images, patch words in them, and join them into one.",
    "tapecut --file PAYROL --patch '12:3=SMITH   ' reel.htap -o payroll.htap",
};

static const char *take_patch(const char *value, void *target) {
    TapeCutter *cutter = target;
    Patch patch = {0};
    Pattern pattern;
    if (!scan_number(&value, 10, &patch.record) || patch.record == 0 || *value++ != ':' ||
        pattern_parse(&pattern, value, punch_code_default()) || pattern.position == 0) {
        return "RECORD:WORD=VALUE, counting from 1, where VALUE is TEXT, 0oOCTAL or 0xHEX";
    }
    if (!pattern.text && pattern.bits % 48 != 0) {
        return "whole words of 16 octal or 12 hexadecimal digits, with a dot for each that stays";
    }
    patch.spelling = value;
    LIST_ADD(&cutter->patches, patch);
    return NULL;
}

static void refuse_idle_options(Cli *cli, const TapeCutter *cutter) {
    if (cli_given(cli, "raw") && cutter->keep_labels) {
        cli_usage_error(cli, "--raw and --keep-labels exclude each other");
    }
    if (cutter->patches.count > 0 && cli->operands.count > 1) {
        cli_usage_error(cli, "--patch takes one tape, since each numbers its own records");
    }
    if (cutter->patches.count == 0) {
        cli_refuse(cli, "force", "goes with --patch");
    }
    bool stores_text = false;
    for (size_t i = 0; i < cutter->patches.count; i++) {
        stores_text |= pattern_is_text(cutter->patches.items[i].spelling);
    }
    cli_check_selection(cli, cutter->selection, stores_text);
}

static void cut_all(Cli *cli, TapeCutter *cutter, const TapeOptions *options,
                    const TapeFormat *format, const char *path) {
    for (size_t i = 0; i < cli->operands.count && !diag_in_trouble(&cli->diag); i++) {
        TapeReader *tape =
            cli_open_tape(cli, cli->operands.items[i], cli->operands.count, *options);
        if (tape && i == 0) {
            cutter->writer = tape_writer_open_like(path, format, tape);
        }
        if (tape && cutter->writer) {
            cut_tape(cutter, tape);
        }
        tape_reader_close(tape);
    }
    if (!diag_in_trouble(&cli->diag)) {
        selection_report(cutter->selection, &cli->diag);
    }
    cut_end(cutter, &cli->diag);
    tape_writer_close(cutter->writer);
}

int main(int argc, char **argv) {
    const char *path = NULL;
    const TapeFormat *format = NULL;
    TapeOptions options = {.extras = EXTRAS_LOST};
    Selection selection = {0};
    TapeCutter cutter = {.selection = &selection};
    bool raw = false;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add_selection(&cli, &selection);
    cli_add(&cli, (Option){"patch", 'p', "RECORD:WORD=VALUE",
                           "store TEXT, 0oOCTAL or 0xHEX from that word on; may be repeated",
                           take_patch, &cutter});
    cli_add(&cli, (Option){"force", 0, NULL, "give a damaged record new checks if it is patched",
                           take_flag, &cutter.force});
    cli_add(&cli, (Option){"keep-labels", 0, NULL,
                           "keep labels and tape marks, and renew the record counts (the default "
                           "for whole files and for joining)",
                           take_flag, &cutter.keep_labels});
    cli_add(&cli, (Option){"raw", 0, NULL, "copy just what is selected (the default otherwise)",
                           take_flag, &raw});
    cli_add_tape_output(&cli, &format, "the container to write (default: that of the first tape)");
    cli_add_tape_input(&cli, &options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    refuse_idle_options(&cli, &cutter);
    if (!raw && !selection_is_by_record(&selection) &&
        (selection.files.count > 0 || cli.operands.count > 1)) {
        cutter.keep_labels = true;
    }
    cut_all(&cli, &cutter, &options, format, path);
    selection_free(&selection);
    return cli_end(&cli);
}
