#include "cmd/common/cli.h"

#include <getopt.h>

#include "cmd/common/advice.h"
#include "cmd/common/repeats.h"
#include "formats/base/bytes.h"
#include "formats/base/flood.h"
#include "formats/base/progress.h"
#include "formats/stream/file_guard.h"
#include "formats/stream/output.h"

enum { FIRST_LONG_OPTION = 256, HELP_COLUMN = 26, HELP_WIDTH = 80 };

void cli_begin(Cli *cli, const Command *command) {
    *cli = (Cli){.command = command,
                 .diag = {.tool = command->name, .sink = stderr, .advise = advise_on_medium}};
    file_guard_install();
    progress_start(&cli->diag);
}

void cli_add(Cli *cli, Option option) {
    LIST_ADD(&cli->options, option);
}

int cli_end(Cli *cli) {
    // Any one of several inputs may be text, so this is known only now.
    const char *idle = cli_given(cli, "encoding tabs quotes no-fold");
    if (idle && !cli_given(cli, "help version") && !cli->diag.text_options_used &&
        cli->diag.status == STATUS_CLEAN) {
        diag_trouble(&cli->diag, NOWHERE, "--%s is for plain text, and no input was that", idle);
    }
    progress_clear(&cli->diag);
    flood_close(cli->diag.flood, cli->diag.sink);
    free(cli->options.items);
    free(cli->given.items);
    free(cli->operands.items);
    return (int)cli->diag.status;
}

void cli_usage_error(Cli *cli, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *message = format_string_list(format, arguments);
    va_end(arguments);
    diag_trouble(&cli->diag, NOWHERE, "%s; see `%s --help`", message, cli->command->name);
    free(message);
    exit(cli_end(cli));
}

// `column` is where the line stands; further lines are indented to `indent`.
static void write_wrapped(Output *output, const char *text, size_t column, size_t indent) {
    bool line_begun = false;
    while (*text) {
        size_t length = strcspn(text, " ");
        if (line_begun && column + 1 + length > HELP_WIDTH) {
            output_printf(output, "\n%*s", (int)indent, "");
            column = indent;
        } else if (line_begun) {
            output_byte(output, ' ');
            column++;
        }
        output_write(output, text, length);
        column += length;
        line_begun = true;
        text += length + strspn(text + length, " ");
    }
    output_byte(output, '\n');
}

static void write_option(Output *output, const Option *option) {
    uint64_t start = output_offset(output);
    if (option->letter) {
        output_printf(output, "  -%c, ", option->letter);
    } else {
        output_string(output, "      ");
    }
    output_printf(output, "--%s%s%s", option->name, option->argument ? " " : "",
                  option->argument ? option->argument : "");
    int width = (int)(output_offset(output) - start);
    if (width + 2 > HELP_COLUMN) {
        output_byte(output, '\n');
        width = 0;
    }
    output_printf(output, "%*s", HELP_COLUMN - width, "");
    write_wrapped(output, option->help, HELP_COLUMN, HELP_COLUMN);
}

static void write_help(const Cli *cli, Output *output) {
    const Command *command = cli->command;
    output_printf(output, "Usage: %s [OPTION]... %s\n", command->name, command->operands);
    if (strchr(command->summary, '\n')) {
        output_printf(output, "%s\n", command->summary);
    } else {
        write_wrapped(output, command->summary, 0, 0);
    }
    output_string(output, "\nOptions:\n");
    for (size_t i = 0; i < cli->options.count; i++) {
        write_option(output, &cli->options.items[i]);
    }
    output_printf(output, "\nExample:\n  %s\n\n", command->example);
    output_printf(output,
                  "Exit status: 0 clean, 1 a finding, 2 trouble, 3 a run limit. See %s(1).\n",
                  command->name);
}

static _Noreturn void answer_and_exit(Cli *cli, bool help) {
    Output *output = output_open(NULL, OUTPUT_TEXT, &cli->diag);
    if (output && help) {
        write_help(cli, output);
    } else if (output) {
        output_printf(output, "%s (orthotools) %s\n", cli->command->name, ORTHOTOOLS_VERSION);
    }
    output_close(output);
    exit(cli_end(cli));
}

static const Option *option_for_code(const Cli *cli, int code) {
    for (size_t i = 0; i < cli->options.count; i++) {
        const Option *option = &cli->options.items[i];
        if (code == FIRST_LONG_OPTION + (int)i || (option->letter && code == option->letter)) {
            return option;
        }
    }
    return NULL;
}

// Returns NULL, or a complaint that the caller frees.
static char *take_value(Cli *cli, const Option *option, const char *value) {
    const GivenOption *before =
        option_adds_up(cli->command, option) ? NULL : option_given_before(cli, option, value);
    if (before && strcmp(before->value, value) != 0) {
        return format_string("--%s is given twice, as '%s' and as '%s'", option->name,
                             before->value, value);
    }
    const char *wanted = before ? NULL : option->take(value, option->target);
    LIST_ADD(&cli->given, (GivenOption){*option, value});
    return wanted ? format_string("--%s takes %s, not '%s'", option->name, wanted, value) : NULL;
}

// Returns as take_value does.
static char *take_option(Cli *cli, int code, const char *word) {
    const Option *option = option_for_code(cli, code == ':' || code == '?' ? optopt : code);
    if (!option) {
        return optopt ? format_string("unknown option -%c", optopt)
                      : format_string("unknown or ambiguous option %s", word);
    }
    if (code == ':' || code == '?') {
        return format_string("--%s %s", option->name,
                             code == ':' ? "needs a value" : "takes no value");
    }
    return take_value(cli, option, option->argument ? optarg : "");
}

static char *take_options(Cli *cli, int argc, char **argv) {
    struct option *longs = allocate(cli->options.count + 1, sizeof *longs);
    char *letters = allocate(2 * cli->options.count + 2, 1);
    char *letters_end = letters;
    *letters_end++ = ':';
    for (size_t i = 0; i < cli->options.count; i++) {
        const Option *option = &cli->options.items[i];
        longs[i] = (struct option){option->name, option->argument ? required_argument : no_argument,
                                   NULL, FIRST_LONG_OPTION + (int)i};
        if (option->letter) {
            *letters_end++ = option->letter;
        }
        if (option->letter && option->argument) {
            *letters_end++ = ':';
        }
    }
    char *complaint = NULL;
    int code = 0;
    while (!complaint && (code = getopt_long(argc, argv, letters, longs, NULL)) != -1) {
        complaint = take_option(cli, code, argv[optind - 1]);
    }
    free(letters);
    free(longs);
    return complaint;
}

static bool has_option(const Cli *cli, const char *name) {
    for (size_t i = 0; i < cli->options.count; i++) {
        if (strcmp(cli->options.items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

void cli_parse(Cli *cli, int argc, char **argv) {
    size_t own_options = cli->options.count;
    bool verbose = false;
    bool help = false;
    bool version = false;
    if (!has_option(cli, "verbose")) {
        cli_add(cli, (Option){"verbose", 0, NULL, "show every message, not just 20 of a kind",
                              take_flag, &verbose});
    }
    cli_add(cli, (Option){"help", 'h', NULL, "show this help", take_flag, &help});
    cli_add(cli, (Option){"version", 0, NULL, "show the version", take_flag, &version});
    char *complaint = take_options(cli, argc, argv);
    if (complaint) {
        char message[1024];
        snprintf(message, sizeof message, "%s", complaint);
        free(complaint);
        cli_usage_error(cli, "%s", message);
    }
    if (help || version) {
        answer_and_exit(cli, help);
    }
    cli->options.count = own_options;
    cli->diag.flood = cli_given(cli, "verbose") ? NULL : flood_new();
    for (int i = optind; i < argc; i++) {
        LIST_ADD(&cli->operands, argv[i]);
        if (!file_guard_operand(argv[i], &cli->diag)) {
            exit(cli_end(cli));
        }
    }
}

const char *cli_given(const Cli *cli, const char *names) {
    while (*names) {
        size_t length = strcspn(names, " ");
        for (size_t i = 0; i < cli->given.count; i++) {
            const char *name = cli->given.items[i].option.name;
            if (strlen(name) == length && strncmp(name, names, length) == 0) {
                return name;
            }
        }
        names += length + strspn(names + length, " ");
    }
    return NULL;
}

void cli_refuse(Cli *cli, const char *names, const char *reason) {
    const char *name = cli_given(cli, names);
    if (name) {
        cli_usage_error(cli, "--%s %s", name, reason);
    }
}

void cli_default_to_standard_input(Cli *cli) {
    if (cli->operands.count == 0) {
        LIST_ADD(&cli->operands, "-");
    }
}

const char *take_flag(const char *value, void *target) {
    (void)value;
    *(bool *)target = true;
    return NULL;
}

const char *take_text(const char *value, void *target) {
    *(const char **)target = value;
    return NULL;
}

const char *take_texts(const char *value, void *target) {
    LIST_ADD((StringList *)target, value);
    return NULL;
}

const char *take_number(const char *value, void *target) {
    return parse_number(value, 10, UINT64_MAX, target) ? NULL : "a whole number";
}

const char *one_of(const char *(*name_at)(const void *context, size_t index), const void *context) {
    static char text[512];
    size_t length = (size_t)snprintf(text, sizeof text, "one of");
    for (size_t i = 0; name_at(context, i) && length < sizeof text; i++) {
        const char *joint = i == 0 ? " " : name_at(context, i + 1) ? ", " : " or ";
        length += (size_t)snprintf(text + length, sizeof text - length, "%s%s", joint,
                                   name_at(context, i));
    }
    return text;
}

static const char *choice_name(const void *context, size_t index) {
    return ((const Choice *)context)->names[index];
}

const char *take_choice(const char *value, void *target) {
    Choice *choice = target;
    for (int i = 0; choice->names[i]; i++) {
        if (strcmp(choice->names[i], value) == 0) {
            choice->chosen = i;
            return NULL;
        }
    }
    return one_of(choice_name, choice);
}

void cli_add_output(Cli *cli, const char **path) {
    cli_add(cli, (Option){"output", 'o', "FILE", "write to FILE instead of standard output",
                          take_text, path});
}

void cli_add_allow_loss(Cli *cli) {
    cli_add(cli, (Option){"allow-loss", 0, NULL,
                          "exit with 0 although the output format cannot hold everything",
                          take_flag, &cli->diag.allow_loss});
}
