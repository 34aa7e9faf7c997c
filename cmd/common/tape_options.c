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

static const char *code_name(const void *context, size_t index) {
    (void)context;
    return tape_code_name(index);
}

const char *take_tape_code(const char *value, void *target) {
    const TapeCode *code = *(const TapeCode **)target = tape_code_named(value);
    return code ? NULL : one_of(code_name, NULL);
}

static const char *name_of_packing(const void *context, size_t index) {
    (void)context;
    return packing_name(index);
}

const char *take_packing(const char *value, void *target) {
    for (size_t i = 0; packing_name(i); i++) {
        if (strcmp(packing_name(i), value) == 0) {
            *(Packing *)target = (Packing)i;
            return NULL;
        }
    }
    return one_of(name_of_packing, NULL);
}

static const char *take_file_packing(const char *value, void *target) {
    ExtractOptions *options = target;
    options->has_packing = true;
    return take_packing(value, &options->packing);
}

static const char *take_record_length(const char *value, void *target) {
    uint64_t length = 0;
    bool sound = parse_number(value, 10, TAPE_MAX_RECORD_BYTES, &length) && length > 0;
    *(size_t *)target = (size_t)length;
    return sound ? NULL : "a number of characters, from 1";
}

static const char *take_report(const char *value, void *target) {
    ExtractOptions *options = target;
    uint64_t report = 0;
    options->has_report = parse_number(value, 8, 077, &report);
    options->report = (unsigned)report;
    return options->has_report ? NULL : "two octal digits";
}

void cli_add_deblocking(Cli *cli, ExtractOptions *options, const char *code_option) {
    options->code_option = code_option;
    cli_add(cli, (Option){code_option, 0, "CODE", "the tape's characters: " TAPE_CODE_NAMES,
                          take_tape_code, &options->code});
    cli_add(cli, (Option){"record-length", 0, "N",
                          "cut blocks into records of N characters, where no label tells",
                          take_record_length, &options->record_length});
    cli_add(cli, (Option){"packing", 0, "PACKING",
                          "how six-bit characters lie on an unlabelled nine-track tape: frames, "
                          "stream (four in three bytes) or core-dump",
                          take_file_packing, options});
    cli_add(cli, (Option){"report", 0, "OCTAL", "only the GCOS records with this report code",
                          take_report, options});
}

void cli_extract_all(Cli *cli, size_t first, TapeOptions options, Extractor *extractor) {
    for (size_t i = first; i < cli->operands.count && !diag_in_trouble(&cli->diag); i++) {
        TapeReader *tape =
            cli_open_tape(cli, cli->operands.items[i], cli->operands.count - first, options);
        if (tape) {
            extract_tape(extractor, tape);
        }
        tape_reader_close(tape);
    }
}
