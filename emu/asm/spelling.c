// An edit distance with weights. They are chosen, not fitted.
#include "emu/asm/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LOOK_ALIKE = 5, DOUBLING = 6, EXCHANGE = 7, NEXT_KEY = 8, OTHER_DIGIT = 9, LONGEST = 32 };

// Pairs that a worn chain printer leaves alike.
static const char LOOK_ALIKES[] = "O0 OD OQ OC D0 Q0 I1 IL IT IJ L1 T1 T7 17 S5 S8 B8 B3 BR BE Z2 "
                                  "Z7 G6 GC UV UJ UO VY MN MH NH EF FP PR KX 38 35 56 68 08 09 ,. "
                                  "+= -=";
static const char KEYBOARD[] = "1234567890 QWERTYUIOP ASDFGHJKL ZXCVBNM";

static bool adjoin_in(const char *rows, char a, char b) {
    return strstr(rows, (char[]){a, b, '\0'}) || strstr(rows, (char[]){b, a, '\0'});
}

static unsigned change_cost(char a, char b) {
    if (a == b) {
        return 0;
    }
    if (a == ' ' || b == ' ') {
        return SPELLING_SLIP;
    }
    return adjoin_in(LOOK_ALIKES, a, b)                             ? LOOK_ALIKE
           : adjoin_in(KEYBOARD, a, b)                              ? NEXT_KEY
           : isdigit((unsigned char)a) && isdigit((unsigned char)b) ? OTHER_DIGIT
                                                                    : SPELLING_SLIP;
}

// Of the last of a name's first `length` characters, when the other name lacks it.
static unsigned surplus_cost(const char *name, size_t length) {
    return length > 1 && name[length - 1] == name[length - 2] ? DOUBLING : SPELLING_SLIP;
}

static unsigned lesser(unsigned a, unsigned b) {
    return a < b ? a : b;
}

static unsigned distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    unsigned cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (unsigned)(i + j) * SPELLING_SLIP;
                continue;
            }
            cost[i][j] = lesser(
                lesser(cost[i - 1][j] + surplus_cost(a, i), cost[i][j - 1] + surplus_cost(b, j)),
                cost[i - 1][j - 1] + change_cost(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = lesser(cost[i][j], cost[i - 2][j - 2] + EXCHANGE);
            }
        }
    }
    return cost[a_length][b_length];
}

// A quick way to dismiss most names.
static size_t characters_lacking(const char *name, const char *other) {
    size_t count = 0;
    for (; *name; name++) {
        count += !strchr(other, *name);
    }
    return count;
}

unsigned spelling_cost(const char *typed, const char *meant) {
    size_t length = strlen(typed);
    size_t other = strlen(meant);
    size_t slips = length < 6 ? 1 : 2;
    if (length < 2 || length > LONGEST || other > LONGEST || other + slips < length ||
        length + slips < other || characters_lacking(typed, meant) > slips) {
        return SPELLING_UNLIKE;
    }
    unsigned cost = distance(typed, length, meant, other);
    unsigned allowed = length < 3 ? LOOK_ALIKE : (unsigned)slips * SPELLING_SLIP;
    return cost > 0 && cost <= allowed ? cost : SPELLING_UNLIKE;
}
