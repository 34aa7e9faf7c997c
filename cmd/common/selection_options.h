// The options with which tapecut and tapedump find records.
#ifndef CMD_COMMON_SELECTION_OPTIONS_H
#define CMD_COMMON_SELECTION_OPTIONS_H

#include "cmd/common/cli.h"
#include "formats/tape/tools/selection.h"

void cli_add_selection(Cli *cli, Selection *selection);

// After parsing: refuses what would have no effect. `needs_characters` is for other than keys.
void cli_check_selection(Cli *cli, const Selection *selection, bool needs_characters);

#endif
