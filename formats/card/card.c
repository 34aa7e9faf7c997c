#include "formats/card/card.h"

Holes holes_reversed(Holes holes) {
    unsigned reversed = 0;
    for (unsigned row = 0; row < 12; row++) {
        reversed = reversed << 1 | (holes >> row & 1U);
    }
    return (Holes)reversed;
}
