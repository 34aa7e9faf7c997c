// The command line of every command: one table of options feeds both the parser and --help.
//
//     Cli cli;
//     cli_begin(&cli, &COMMAND);
//     cli_add(&cli, (Option){"name", 'n', "NAME", "what it does", take_text, &name});
//     cli_parse(&cli, argc, argv);
//     ...
//     return cli_end(&cli);
#ifndef CMD_COMMON_CLI_H
#define CMD_COMMON_CLI_H

#include "formats/base/diag.h"

typedef struct {
    const char *name;
    const char *operands; // for the usage line, such as "[TAPE...]"
    const char *summary;  // wrapped, unless it has line ends of its own
    const char *example;
} Command;

// Stores an option's value. Returns NULL, or what the option takes instead, such as "a number".
typedef const char *OptionTaker(const char *value, void *target);

typedef struct {
    const char *name;
    char letter;          // 0 for none
    const char *argument; // as --help shows it; NULL for a flag
    const char *help;
    OptionTaker *take;
    void *target;
} Option;

typedef struct {
    Option option;
    const char *value; // "" for a flag
} GivenOption;

typedef struct {
    const Command *command;
    Diag diag;
    LIST(Option) options;
    LIST(GivenOption) given; // after cli_parse
    StringList operands;     // likewise
} Cli;

void cli_begin(Cli *cli, const Command *command);
void cli_add(Cli *cli, Option option);

// Ends the process after --help, --version or a mistake. An option given twice with different
// values is a mistake, unless repeats.c says that it adds up. Every command gets --verbose; one
// that defines its own gives it a further meaning.
void cli_parse(Cli *cli, int argc, char **argv);

// The first of the options, such as "sort check", that was given; NULL if none was.
const char *cli_given(const Cli *cli, const char *names);

// A usage error if any of the options was given: "--NAME " and then `reason`.
void cli_refuse(Cli *cli, const char *names, const char *reason);

// Gives a filter without operands the one operand "-".
void cli_default_to_standard_input(Cli *cli);

_Noreturn void cli_usage_error(Cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);

// Returns the exit status.
int cli_end(Cli *cli);

OptionTaker take_flag;   // bool
OptionTaker take_text;   // const char *
OptionTaker take_texts;  // StringList, for an option that may be repeated
OptionTaker take_number; // uint64_t, decimal

// For take_choice: stores the value's place among `names`, which end with NULL.
typedef struct {
    const char *const *names;
    int chosen;
} Choice;

OptionTaker take_choice;

// "one of a, b or c", for a taker to return; valid until the next call. `name_at` ends with NULL.
const char *one_of(const char *(*name_at)(const void *context, size_t index), const void *context);

void cli_add_output(Cli *cli, const char **path); // -o
void cli_add_allow_loss(Cli *cli);

#endif
