// What deck2tape and list2tape share: a labelled tape with a file for each operand.
#ifndef CMD_COMMON_REEL_MAKER_H
#define CMD_COMMON_REEL_MAKER_H

#include "cmd/common/cli.h"
#include "formats/tape/convention/labelled_writer.h"

typedef struct {
    const char *path;
    const TapeFormat *format;
    RowLayout layout;
    Word reel, default_name;
    LIST(Word) names;
} ReelOptions;

// -o, --name, --reel, --to, --layout and --allow-loss. The names are the defaults.
void cli_add_reel_options(Cli *cli, ReelOptions *options, const char *reel, const char *file);

// Writes one operand's records. Returns whether all of it was read.
typedef bool FileFiller(const char *path, LabelledWriter *tape, const void *context, Diag *diag);

// After parsing. Frees what the options hold.
void make_reel(Cli *cli, ReelOptions *options, FileFiller *fill, const void *context);

#endif
