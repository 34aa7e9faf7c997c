#include "cmd/common/listing_options.h"
#include "cmd/common/tape_options.h"
#include "formats/tape/tools/print_tape.h"

static const Command COMMAND = {
    "tape2list",
    "[TAPE...]",
    "Print the print records of a Honeywell tape, as an off-line printer would.",
    "tape2list --file REPORT --to html print.htap -o report.html",
};

int main(int argc, char **argv) {
    const char *path = NULL;
    const char *wanted = NULL;
    TapeOptions tape_options = {0};
    ListingOptions listing_options = {0};
    PrintTapeOptions printer = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add_tape_file(&cli, &wanted);
    cli_add_tape_input(&cli, &tape_options);
    cli_add_listing_output(&cli, &listing_options);
    cli_add_printer_code(&cli, &printer.code);
    cli_add(&cli,
            (Option){"as-printed", 0, NULL, "leave blank the characters that the printer lacked",
                     take_flag, &printer.as_printed});
    cli_add(&cli,
            (Option){"single-space", 0, NULL, "ignore the control words: a line for each record",
                     take_flag, &printer.single_space});
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    cli_default_title(&cli, &listing_options);

    ListingWriter *listing = listing_writer_open(path, &listing_options, &cli.diag);
    for (size_t i = 0; listing && i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        TapeReader *tape =
            cli_open_tape(&cli, cli.operands.items[i], cli.operands.count, tape_options);
        if (tape) {
            TapeFileReader files;
            tape_files_begin(&files, tape, wanted);
            print_tape_read(&files, &printer, listing);
            tape_files_end(&files);
        }
        tape_reader_close(tape);
    }
    listing_writer_close(listing);
    return cli_end(&cli);
}
