#include "cmd/common/walk_options.h"

#include "formats/base/bytes.h"

static const char *take_depth(const char *value, void *target) {
    return parse_number(value, 10, WALK_MOST_DEPTH, target) ? NULL : "a number from 0 to 64";
}

void cli_add_walk_limits(Cli *cli, WalkLimits *limits) {
    *limits = WALK_DEFAULT_LIMITS;
    cli_add(cli, (Option){"max-depth", 0, "N", "open archives nested up to N deep (default 8)",
                          take_depth, &limits->depth});
    cli_add(cli, (Option){"max-ratio", 0, "N",
                          "past 1 GiB, let a file expand to N times its size (default 200; 0 for "
                          "no limit)",
                          take_number, &limits->ratio});
}
