// Repeatable chance for the test tools. POSIX fixes nrand48's sequence, so a seed means the same
// on every system.
#ifndef TESTS_TOOLS_DICE_H
#define TESTS_TOOLS_DICE_H

#include <stdint.h>
#include <stdlib.h>

#include "formats/base/bytes.h"

typedef struct {
    unsigned short state[3];
} Dice;

static inline Dice dice_from(uint64_t seed) {
    seed = (seed + 1) * UINT64_C(0x9E3779B97F4A7C15); // or near seeds would begin alike
    return (Dice){
        {(unsigned short)(seed >> 16), (unsigned short)(seed >> 32), (unsigned short)(seed >> 48)}};
}

// From 0 to one less than `limit`, which is at most 2^31.
static inline size_t roll(Dice *dice, size_t limit) {
    return (size_t)((uint64_t)nrand48(dice->state) * limit >> 31);
}

static inline size_t roll_between(Dice *dice, size_t least, size_t most) {
    return least + roll(dice, most - least + 1);
}

typedef struct {
    uint64_t least, most;
} Range;

// "N" or "N-M".
static inline bool parse_range(const char *text, Range *range) {
    if (!scan_number(&text, 10, &range->least)) {
        return false;
    }
    range->most = range->least;
    return !*text || (*text == '-' && parse_number(text + 1, 10, UINT64_MAX, &range->most) &&
                      range->least <= range->most);
}

#endif
