#include "cmd/common/tape_options.h"
#include "formats/tape/tools/files/file_tar.h"

static const Command COMMAND = {
    "tape2tar",
    "[TAPE...]",
    "Write every file of a tape as a member of a tar archive, named NNN-NAME and dated by its "
    "label. A member is the file's blocks as they are stored, or with --text its records as lines.",
    "tape2tar --text reel.aws | tar xv",
};

int main(int argc, char **argv) {
    const char *path = NULL;
    TapeOptions tape_options = {0};
    ExtractOptions options = {0};
    bool as_text = false;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"text", 't', NULL, "store each file as tape2text writes it", take_flag,
                           &as_text});
    cli_add_tape_file(&cli, &options.wanted);
    cli_add_deblocking(&cli, &options, "code");
    cli_add_tape_input(&cli, &tape_options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    if (!as_text) {
        cli_refuse(&cli, "code record-length packing report", "goes with --text");
    }

    Output *output = output_open_empty(path, OUTPUT_BINARY, &cli.diag);
    if (output) {
        Extractor extractor;
        TarWriter *tar = tar_writer_new(&extractor, output, as_text);
        extractor_begin(&extractor, &options, tar_writer_visitor(tar), &cli.diag);
        cli_extract_all(&cli, 0, tape_options, &extractor);
        extractor_end(&extractor);
        tar_writer_close(tar);
    }
    output_close(output);
    return cli_end(&cli);
}
