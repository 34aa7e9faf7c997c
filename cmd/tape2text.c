#include <inttypes.h>

#include "cmd/common/tape_options.h"
#include "formats/tape/tools/files/file_text.h"

static const Command COMMAND = {
    "tape2text",
    "[TAPE...]",
    "Write the files of a tape as UTF-8 text, a line for each logical record. It reads the labels "
    "of IBM, ANSI, Honeywell, GCOS and Multics, and tapes without any. Volumes given in order "
    "continue a file.",
    "tape2text --file SHOP.PARTS reel.aws -o parts.txt",
};

int main(int argc, char **argv) {
    const char *path = NULL;
    TapeOptions tape_options = {0};
    ExtractOptions options = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add_tape_file(&cli, &options.wanted);
    cli_add_deblocking(&cli, &options, "code");
    cli_add_tape_input(&cli, &tape_options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);

    Extractor extractor;
    TextWriter text = {&extractor, .output = output_open_empty(path, OUTPUT_TEXT, &cli.diag)};
    if (text.output) {
        FileVisitor visitor = {.record = text_writer_record,
                               .end_file = text_writer_end_file,
                               .context = &text,
                               .output = text.output};
        extractor_begin(&extractor, &options, visitor, &cli.diag);
        cli_extract_all(&cli, 0, tape_options, &extractor);
        if (!options.wanted && extractor.matches > 1) {
            diag_note(&cli.diag, NOWHERE, "%" PRIu64 " files are run together; --file picks one",
                      extractor.matches);
        }
        extractor_end(&extractor);
        text_losses_end(&text.losses, &cli.diag);
    }
    output_close(text.output);
    return cli_end(&cli);
}
