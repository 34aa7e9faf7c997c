#include "cmd/common/cli.h"
#include "formats/base/bytes.h"
#include "formats/disk/dump.h"
#include "formats/text/escape.h"

static const Command COMMAND = {
    "diskdump",
    "[IMAGE...]",
    "Show the records of disc, drum and mass-memory images, and check them.",
    "diskdump --cylinder 0 --track 1-2 pack.dpi",
};

static const char *take_range(const char *value, void *target) {
    DiskRange *range = target;
    bool sound = scan_number(&value, 10, &range->first);
    range->last = range->first;
    if (sound && *value) {
        sound = *value == '-' && parse_number(value + 1, 10, UINT32_MAX, &range->last);
    }
    return sound && range->first <= range->last ? NULL : "a number from 0, or a range such as 3-5";
}

static const char *take_machine_code(const char *value, void *target) {
    static const char *const NAMES[] = {"h200", "h400", "h800", NULL};
    *(const PunchCode **)target = punch_code_named(value);
    return take_choice(value, &(Choice){NAMES, 0});
}

static void show(Cli *cli, const char *path, const DiskDumpOptions *options, Output *output) {
    DiskReader *reader = disk_reader_new(input_open(path, &cli->diag));
    if (!reader) {
        return;
    }
    if (cli->operands.count > 1) {
        output_plain_text(output, reader->input->name);
        output_string(output, ":\n");
    }
    if (!options) {
        disk_list(reader, output);
    } else if (disk_dump(reader, options, output) == 0) {
        diag_finding(&cli->diag, at_file(reader->input->name), "there is no record%s",
                     cli_given(cli, "cylinder track") ? " on those tracks" : "");
    }
    output->empty = output_offset(output) == 0;
    disk_reader_close(reader);
}

int main(int argc, char **argv) {
    static const char *const VIEWS[] = {"both", "octal", "characters", NULL};
    enum { BOTH, OCTAL, CHARACTERS };
    const char *path = NULL;
    DiskDumpOptions options = {.cylinders.last = UINT32_MAX, .heads.last = UINT32_MAX};
    Choice view = {VIEWS, BOTH};
    bool list = false;
    bool headings = false;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    const Option own[] = {
        {"list", 'l', NULL, "tell the type, the counts and any volume's files", take_flag, &list},
        {"view", 'v', "both|octal|characters", "how data is shown (default both)", take_choice,
         &view},
        {"headings", 0, NULL, "show only the line that heads each record", take_flag, &headings},
        {"cylinder", 0, "N[-M]", "only these cylinders, or a drum's zones", take_range,
         &options.cylinders},
        {"track", 0, "N[-M]", "only these tracks of each cylinder", take_range, &options.heads},
        {"code", 0, "h200|h400|h800", "the characters (default: those of the disk's machine)",
         take_machine_code, (void *)&options.code},
    };
    for (size_t i = 0; i < COUNT_OF(own); i++) {
        cli_add(&cli, own[i]);
    }
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    options.octal = !headings && view.chosen != CHARACTERS;
    options.characters = !headings && view.chosen != OCTAL;
    if (list) {
        cli_refuse(&cli, "view headings cylinder track code",
                   "does not go with --list, which shows no record");
    } else if (headings) {
        cli_refuse(&cli, "view code", "does not go with --headings, which shows no content");
    } else if (!options.characters) {
        cli_refuse(&cli, "code", "does not go with --view octal, which shows no characters");
    }

    Output *output = output_open_empty(path, OUTPUT_TEXT, &cli.diag);
    for (size_t i = 0; output && i < cli.operands.count; i++) {
        show(&cli, cli.operands.items[i], list ? NULL : &options, output);
    }
    output_close(output);
    return cli_end(&cli);
}
