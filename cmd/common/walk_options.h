// The options of every command that walks archives.
#ifndef CMD_COMMON_WALK_OPTIONS_H
#define CMD_COMMON_WALK_OPTIONS_H

#include "cmd/common/cli.h"
#include "formats/archive/archive_walk.h"

// --max-depth and --max-ratio. Sets the defaults.
void cli_add_walk_limits(Cli *cli, WalkLimits *limits);

#endif
