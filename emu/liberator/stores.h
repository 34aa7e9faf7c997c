// A guess at where a program stores, from its addresses and its word marks as they are loaded. The
// guess only decides what is worth translating: a store that it misses is caught as the program
// runs.
#ifndef EMU_LIBERATOR_STORES_H
#define EMU_LIBERATOR_STORES_H

#include "emu/liberator/conversion.h"

// For each position, the overlays in which it may happen.
typedef struct {
    OverlaySet changed[IBM_STORAGE];  // the character is replaced, or a word mark set
    OverlaySet unmarked[IBM_STORAGE]; // the word mark is cleared
} Stores;

// The caller frees it.
Stores *stores_guess(const Conversion *conversion);

#endif
