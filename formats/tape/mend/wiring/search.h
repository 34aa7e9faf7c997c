// The search for the readings that make most sense, among those that parity and orthowords allow.
#ifndef FORMATS_TAPE_MEND_WIRING_SEARCH_H
#define FORMATS_TAPE_MEND_WIRING_SEARCH_H

#include "formats/tape/mend/wiring/sense.h"

enum { MOST_LEADERS = 12 };

// The best first, each with another wiring.
typedef struct {
    size_t count;
    Reading readings[MOST_LEADERS];
    float scores[MOST_LEADERS];
} Leaders;

bool checks_allow(const Evidence *evidence, const Reading *reading);

// Of the readings that the checks allow, the one with the fewest changes. False if there is none.
bool search_plainest(const Evidence *evidence, Reading *reading);

// The quick search finds a good reading where there is one, but perhaps not the best, and no
// rivals.
Leaders search_quickly(const Evidence *evidence, Ground ground);
Leaders search_thoroughly(const Evidence *evidence, Ground ground);

#endif
