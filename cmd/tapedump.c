#include "cmd/common/selection_options.h"
#include "cmd/common/tape_options.h"
#include "emu/job/families.h"
#include "formats/tape/tools/dump.h"
#include "formats/text/escape.h"

static const Command COMMAND = {
    "tapedump",
    "[TAPE...]",
    "Show the records of tape images, or list their files.",
    "tapedump --file PAYROL --view decimal,characters reel.htap",
};

static const char *take_views(const char *value, void *target) {
    do {
        size_t length = strcspn(value, ",");
        size_t view = 0;
        while (view_name(view) && (length < 3 || strncmp(view_name(view), value, length) != 0)) {
            view++;
        }
        if (!view_name(view)) {
            return "any of octal, hex, decimal, integer, characters, nine-bit, instructions and "
                   "rows, with "
                   "commas between";
        }
        *(unsigned *)target |= 1U << view;
        value += length;
    } while (*value++ == ',');
    return NULL;
}

static const char *take_per_line(const char *value, void *target) {
    return parse_number(value, 10, 1000, target) && *(uint64_t *)target > 0
               ? NULL
               : "a number from 1 to 1000";
}

static const char *take_model(const char *value, void *target) {
    const MachineFamily **family = target;
    return model_named(value, family) &&
                   ((*family)->describe_word || (*family)->describe_characters)
               ? NULL
               : "the model of one processor, such as h400, h800, h200, ge635 or monrobot";
}

static void write_instruction(Output *output, Word word, const void *family) {
    Instruction instruction = {0};
    ((const MachineFamily *)family)->describe_word(word, &instruction);
    output_string(output, instruction.text);
}

typedef struct {
    FoundInstruction *found;
    void *dump;
} Search;

static void pass_on(void *context, size_t first, const Instruction *instruction) {
    const Search *search = context;
    search->found(search->dump, first, instruction->length, instruction->text);
}

static void find_instructions(Characters characters, FoundInstruction *found, void *dump,
                              const void *family) {
    ((const MachineFamily *)family)
        ->describe_characters(characters.at, characters.count, pass_on, &(Search){found, dump});
}

static void adopt_model(const MachineFamily *family, Selection *selection, DumpOptions *dump) {
    if (family && !selection->code) {
        selection->code = tape_code_named(family->punch_code);
        selection->code_option = "model";
    }
    family = family ? family : family_named("h400");
    dump->context = family;
    dump->word_bits = family->describe_word ? family->word_bits : 0;
    selection->ge_words = dump->word_bits == 36;
}

static void refuse_idle_options(Cli *cli, const Selection *selection, unsigned views,
                                const MachineFamily *family) {
    if (cli_given(cli, "list")) {
        cli_refuse(cli, "view headings per-line", "does not go with --list, which shows no record");
    }
    if (cli_given(cli, "headings")) {
        cli_refuse(cli, "view per-line", "does not go with --headings, which shows no content");
    }
    bool instructions = (views & 1U << VIEW_INSTRUCTIONS) != 0;
    if (instructions || views == 1U << VIEW_ROWS) {
        cli_refuse(cli, "per-line",
                   "does not apply to instructions or rows, which take a line each");
    }
    bool characters =
        views ? (views & 1U << VIEW_CHARACTERS) != 0 : !cli_given(cli, "list headings");
    bool gives_words =
        family && family->describe_word && family->word_bits < 48 && !cli_given(cli, "list");
    if (!instructions && !gives_words &&
        (selection->code || !(characters || selection_has_text(selection)))) {
        cli_refuse(cli, "model", "is for instructions, or for characters in place of --code");
    }
    cli_check_selection(cli, selection, characters);
}

static void dump_all(Cli *cli, const TapeOptions *options, Selection *selection,
                     const DumpOptions *dump, Output *output) {
    for (size_t i = 0; i < cli->operands.count && !output->failed; i++) {
        TapeReader *tape =
            cli_open_tape(cli, cli->operands.items[i], cli->operands.count, *options);
        if (tape && !dump) {
            tape_list_files(tape, selection, output);
        } else if (tape) {
            if (cli->operands.count > 1) {
                output_plain_text(output, tape->input->name);
                output_string(output, ":\n");
            }
            tape_dump(tape, selection, dump, output);
        }
        tape_reader_close(tape);
    }
    if (!diag_in_trouble(&cli->diag)) {
        selection_report(selection, &cli->diag);
    }
}

int main(int argc, char **argv) {
    const char *path = NULL;
    const MachineFamily *family = NULL;
    TapeOptions options = {0};
    Selection selection = {0};
    DumpOptions dump = {.write_instruction = write_instruction,
                        .find_instructions = find_instructions};
    bool list = false;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"list", 'l', NULL, "list the files", take_flag, &list});
    cli_add(
        &cli,
        (Option){"view", 'v', "VIEWS",
                 "octal, hex, decimal, integer, characters, nine-bit, instructions, rows; several "
                 "stand side by side (default octal,characters)",
                 take_views, &dump.views});
    cli_add(&cli, (Option){"headings", 0, NULL, "show only the line that heads each record",
                           take_flag, &dump.headings_only});
    cli_add(&cli, (Option){"per-line", 0, "N", "words, or rows, on a line", take_per_line,
                           &dump.per_line});
    cli_add(&cli, (Option){"model", 'm', "MODEL",
                           "whose words, instructions and characters (default h400)", take_model,
                           &family});
    cli_add_selection(&cli, &selection);
    cli_add_tape_input(&cli, &options);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    refuse_idle_options(&cli, &selection, dump.views, family);
    adopt_model(family, &selection, &dump);

    Output *output = output_open_empty(path, OUTPUT_TEXT, &cli.diag);
    if (output) {
        dump_all(&cli, &options, &selection, list ? NULL : &dump, output);
    }
    output_close(output);
    selection_free(&selection);
    return cli_end(&cli);
}
