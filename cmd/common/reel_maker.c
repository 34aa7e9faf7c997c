#include "cmd/common/reel_maker.h"

#include "cmd/common/tape_options.h"

static const char *take_name(const char *value, void *target) {
    Word name = 0;
    const char *wanted = take_label_name(value, &name);
    LIST_ADD(&((ReelOptions *)target)->names, name);
    return wanted;
}

void cli_add_reel_options(Cli *cli, ReelOptions *options, const char *reel, const char *file) {
    word_from_text(reel, CHARACTERS_PER_WORD, &options->reel);
    word_from_text(file, LABEL_NAME_LENGTH, &options->default_name);
    cli_add_output(cli, &options->path);
    cli_add(cli, (Option){"name", 'n', "NAME", "the file's name on the tape; once for each file",
                          take_name, options});
    cli_add(cli, (Option){"reel", 0, "NAME", "the name in the tape label", take_reel_name,
                          &options->reel});
    cli_add_tape_output(cli, &options->format, "the container to write (default htap)");
    cli_add_layout(cli, &options->layout);
    cli_add_allow_loss(cli);
}

// Files beyond the names given share the last one.
static Word name_of_file(const ReelOptions *options, size_t index) {
    size_t count = options->names.count;
    return count == 0 ? options->default_name
                      : options->names.items[index < count ? index : count - 1];
}

void make_reel(Cli *cli, ReelOptions *options, FileFiller *fill, const void *context) {
    cli_default_to_standard_input(cli);
    if (options->names.count > cli->operands.count) {
        free(options->names.items);
        cli_usage_error(cli, "there are more names than files");
    }
    TapeWriter *writer = tape_writer_open(options->path, options->format, &cli->diag);
    if (writer) {
        LabelledWriter tape;
        labelled_begin(&tape, writer, options->layout, options->reel);
        bool empty = true;
        for (size_t i = 0; i < cli->operands.count && !diag_in_trouble(&cli->diag); i++) {
            labelled_begin_file(&tape, name_of_file(options, i), 0);
            uint64_t before = tape.count;
            cli->diag.losses += !fill(cli->operands.items[i], &tape, context, &cli->diag);
            empty = empty && tape.count == before;
            if (!diag_in_trouble(&cli->diag)) {
                labelled_end_file(&tape, name_of_file(options, i));
            }
        }
        labelled_end(&tape);
        writer->output->empty = empty;
        tape_writer_close(writer);
    }
    free(options->names.items);
}
