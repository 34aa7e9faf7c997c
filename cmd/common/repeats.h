// What it means to give an option twice. Unless it is listed in repeats.c, or gathers its values
// with take_texts, a second value would replace the first, and is refused.
#ifndef CMD_COMMON_REPEATS_H
#define CMD_COMMON_REPEATS_H

#include "cmd/common/cli.h"

// Whether each value is taken, even one that has been given before.
bool option_adds_up(const Command *command, const Option *option);

// The earlier use of the option whose value this one would replace, or NULL.
const GivenOption *option_given_before(const Cli *cli, const Option *option, const char *value);

#endif
