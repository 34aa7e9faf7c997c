#include "cmd/common/tape_options.h"

#include "formats/tape/label.h"

static const char *tape_format_name(const void *context, size_t index) {
    (void)context;
    return tape_format_at(index) ? tape_format_at(index)->name : NULL;
}

const char *take_tape_format(const char *value, void *target) {
    const TapeFormat *format = *(const TapeFormat **)target = tape_format_named(value);
    return format ? NULL : one_of(tape_format_name, NULL);
}

const char *take_label_name(const char *value, void *target) {
    return *value && word_from_text(value, LABEL_NAME_LENGTH, target)
               ? NULL
               : "one to six characters of the H-400 code";
}

const char *take_reel_name(const char *value, void *target) {
    return word_from_text(value, CHARACTERS_PER_WORD, target)
               ? NULL
               : "up to eight characters of the H-400 code";
}

static const char *take_layout(const char *value, void *target) {
    static const char *const NAMES[] = {
        [LAYOUT_INTERLEAVED] = "interleaved", [LAYOUT_STRAIGHT] = "straight", NULL};
    Choice choice = {NAMES, LAYOUT_INTERLEAVED};
    const char *wanted = take_choice(value, &choice);
    *(RowLayout *)target = (RowLayout)choice.chosen;
    return wanted;
}

void cli_add_layout(Cli *cli, RowLayout *layout) {
    cli_add(cli, (Option){"layout", 0, "LAYOUT",
                          "how a word's bits lie in its rows: interleaved (default) or straight",
                          take_layout, layout});
}

void cli_add_tape_input(Cli *cli, TapeOptions *options) {
    cli_add(cli, (Option){"from", 0, "FORMAT", "the container, if its content does not tell",
                          take_tape_format, &options->format});
    cli_add_layout(cli, &options->layout);
    cli_add(cli, (Option){"salvage", 0, NULL, "after broken framing, go on at the next sound frame",
                          take_flag, &options->salvage});
}

TapeReader *cli_open_tape(Cli *cli, const char *path, size_t count, TapeOptions options) {
    options.one_of_several = count > 1;
    TapeReader *tape = tape_reader_open(path, &options, &cli->diag);
    if (tape && options.salvage && !tape->format->find_frame &&
        !tape_decline_option(tape, "salvage", "this container has no frames to go on from")) {
        tape_reader_close(tape);
        return NULL;
    }
    return tape;
}

void cli_add_tape_output(Cli *cli, const TapeFormat **format, const char *help) {
    cli_add(cli, (Option){"to", 0, "FORMAT", help, take_tape_format, format});
}

void cli_add_tape_file(Cli *cli, const char **wanted) {
    cli_add(cli, (Option){"file", 'f', "NAME|N", "only the file of this name, or the Nth file",
                          take_text, wanted});
}
