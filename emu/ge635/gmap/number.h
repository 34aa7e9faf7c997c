// Decimal items, as DEC and literals have them (GE-625/635 Programming Reference Manual, "DEC").
// The conversion is exact, and then drops the bits of the magnitude that do not fit, or
// rounds them, a half going toward zero.
#ifndef EMU_GE635_GMAP_NUMBER_H
#define EMU_GE635_GMAP_NUMBER_H

#include "emu/ge635/isa/word.h"

typedef struct {
    GeWord words[2];
    size_t count;
    bool floating;
} GmapNumber;

// Steps past the item. Returns NULL, or what is wrong with it.
const char *gmap_scan_decimal(const char **text, bool rounds, GmapNumber *number);

#endif
