// The options of every command that reads or writes a deck.
#ifndef CMD_COMMON_DECK_OPTIONS_H
#define CMD_COMMON_DECK_OPTIONS_H

#include "cmd/common/cli.h"
#include "formats/card/deck.h"

OptionTaker take_deck_format; // const DeckFormat *
OptionTaker take_punch_code;  // const PunchCode *

void cli_add_text_input(Cli *cli, TextOptions *options);  // --encoding, --tabs, --quotes
void cli_add_deck_input(Cli *cli, DeckOptions *options);  // those, --from, --code, --no-fold
void cli_add_deck_target(Cli *cli, DeckOptions *options); // --to
void cli_add_deck_output(Cli *cli, DeckOptions *options); // --to, --code

#endif
