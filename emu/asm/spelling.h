// How likely it is that one name was typed, or read by a machine, for another.
#ifndef EMU_ASM_SPELLING_H
#define EMU_ASM_SPELLING_H

#include <limits.h>

enum {
    SPELLING_SLIP = 10, // the cost of any one character added, dropped or changed
    SPELLING_UNLIKE = INT_MAX,
};

// Less for what eyes and fingers often confuse. SPELLING_UNLIKE if the names are the same, or
// differ by more than a name of that length can bear.
unsigned spelling_cost(const char *typed, const char *meant);

#endif
