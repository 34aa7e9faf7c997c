// The options of every command that reads a program.
#ifndef CMD_COMMON_PROGRAM_OPTIONS_H
#define CMD_COMMON_PROGRAM_OPTIONS_H

#include "cmd/common/cli.h"
#include "emu/job/program.h"

// -m, --set, --library, --keep-going, and how decks and tapes are read.
void cli_add_program_input(Cli *cli, ProgramRequest *request);

// Where the listing and the load map go; NULL for nowhere.
typedef struct {
    const char *listing, *map;
} AssemblyPaths;

void cli_add_assembly_outputs(Cli *cli, AssemblyPaths *paths);

// After cli_parse: the operands are the program's files.
void cli_take_program_paths(const Cli *cli, ProgramRequest *request);

// A text file; NULL if `path` is, or after reporting.
Output *open_if_named(const char *path, Diag *diag);

// Before a program is written in some form: tells of cards after its last, verifies its deck's
// checksum, and refuses settings that have no effect in that use. False after reporting.
bool program_end_input(Program *program, const ProgramRequest *request, SettingUse use, Diag *diag);

#endif
