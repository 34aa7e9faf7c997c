// The options of every command that reads or writes a tape.
#ifndef CMD_COMMON_TAPE_OPTIONS_H
#define CMD_COMMON_TAPE_OPTIONS_H

#include "cmd/common/cli.h"
#include "formats/tape/tools/files/extract.h"

#define TAPE_CODE_NAMES                                                                            \
    "ascii, latin1, ebcdic (cp037), cp500, cp1047, bcd, bcd-commercial, h200, h400, h800 or ge"

OptionTaker take_tape_format; // const TapeFormat *
OptionTaker take_tape_code;   // const TapeCode *
OptionTaker take_packing;     // Packing
OptionTaker take_label_name;  // Word: the name of a file or a program
OptionTaker take_reel_name;   // Word

void cli_add_layout(Cli *cli, RowLayout *layout);
void cli_add_tape_input(Cli *cli, TapeOptions *options); // --from, --layout, --salvage

// Opens one of `count` images that share the options, and refuses those that its container has no
// use for. Returns NULL after reporting.
TapeReader *cli_open_tape(Cli *cli, const char *path, size_t count, TapeOptions options);

// --to. `help` names the default.
void cli_add_tape_output(Cli *cli, const TapeFormat **format, const char *help);

// --file, for a TapeFileReader.
void cli_add_tape_file(Cli *cli, const char **wanted);

// --record-length, --packing, --report, and the tape's character code under the given name.
void cli_add_deblocking(Cli *cli, ExtractOptions *options, const char *code_option);

// The operands from `first` on.
void cli_extract_all(Cli *cli, size_t first, TapeOptions options, Extractor *extractor);

#endif
