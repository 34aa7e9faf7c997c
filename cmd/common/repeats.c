#include "cmd/common/repeats.h"

#include <string.h>

#include "formats/base/path.h"

typedef enum {
    REPEAT_REFUSED,
    REPEAT_ADDS_UP,
    REPEAT_ONCE_A_KEY, // KEY=VALUE adds up, so long as the keys differ
} Repeat;

static const struct {
    const char *command; // NULL for all that have the option
    const char *option;
    Repeat repeat;
} REPEATS[] = {
    {NULL, "channel", REPEAT_ONCE_A_KEY}, {NULL, "key", REPEAT_ADDS_UP},
    {NULL, "overlay", REPEAT_ADDS_UP},    {NULL, "image", REPEAT_ADDS_UP},
    {NULL, "stub", REPEAT_ADDS_UP},       {NULL, "records", REPEAT_ADDS_UP},
    {NULL, "set", REPEAT_ONCE_A_KEY},     {"deck2tape", "name", REPEAT_ADDS_UP},
    {"hwrun", "dump", REPEAT_ADDS_UP},    {"hwrun", "system", REPEAT_ADDS_UP},

    {"hwrun", "switch", REPEAT_ADDS_UP},  {"list2tape", "name", REPEAT_ADDS_UP},
    {"tapecut", "patch", REPEAT_ADDS_UP}, {"tapedump", "view", REPEAT_ADDS_UP},
};

static Repeat repeat_of(const Command *command, const Option *option) {
    for (size_t i = 0; i < COUNT_OF(REPEATS); i++) {
        if (strcmp(REPEATS[i].option, option->name) == 0 &&
            (!REPEATS[i].command || strcmp(REPEATS[i].command, command->name) == 0)) {
            return REPEATS[i].repeat;
        }
    }
    if (option->argument && has_suffix(option->argument, "=FILE")) {
        return REPEAT_ONCE_A_KEY; // a file for each unit of a device
    }
    return option->take == take_texts ? REPEAT_ADDS_UP : REPEAT_REFUSED;
}

bool option_adds_up(const Command *command, const Option *option) {
    return repeat_of(command, option) == REPEAT_ADDS_UP;
}

// Unit 01 is unit 1.
static bool same_key(const char *one, const char *other) {
    one += strspn(one, "0");
    other += strspn(other, "0");
    size_t length = strcspn(one, "=");
    return length == strcspn(other, "=") && strncmp(one, other, length) == 0;
}

const GivenOption *option_given_before(const Cli *cli, const Option *option, const char *value) {
    bool keyed = repeat_of(cli->command, option) == REPEAT_ONCE_A_KEY;
    for (size_t i = 0; i < cli->given.count; i++) {
        const GivenOption *given = &cli->given.items[i];
        // Two names, such as --print and --output, may stand for one option.
        if (given->option.take == option->take && given->option.target == option->target &&
            (!keyed || same_key(given->value, value))) {
            return given;
        }
    }
    return NULL;
}
