// The options for a program that is mistyped, or comes in pieces.
#ifndef CMD_COMMON_PIECE_OPTIONS_H
#define CMD_COMMON_PIECE_OPTIONS_H

#include "cmd/common/cli.h"
#include "emu/job/pieces.h"

void cli_add_pieces(Cli *cli, Pieces *pieces);

#endif
