// What the common instructions make of their operands, wherever those come from: sections VI to X
// of the manual.
#ifndef EMU_H800_ISA_LOGIC_H
#define EMU_H800_ISA_LOGIC_H

#include "emu/h800/isa/arithmetic.h"
#include "emu/h800/isa/instructions.h"

// WA, WD, HA and SM see 48 bits and no sign.
INLINE Sum combination(H800Operation operation, Word a, Word b) {
    switch (operation) {
    case H800_OP_BA:
    case H800_OP_BS: return add_signed(a, b, operation == H800_OP_BS, RADIX_BINARY);
    case H800_OP_DA:
    case H800_OP_DS: return add_signed(a, b, operation == H800_OP_DS, RADIX_DECIMAL);
    case H800_OP_WA: return (Sum){a + b, a + b > WORD_MASK};
    case H800_OP_WD: return (Sum){a >= b ? a - b : b - a, a < b};
    case H800_OP_HA: return (Sum){a ^ b, false};
    default: return (Sum){a | b, false};
    }
}

INLINE bool comparison_holds(H800Operation operation, Word a, Word b) {
    switch (operation) {
    case H800_OP_NA: return a != b;
    case H800_OP_LA: return a <= b;
    case H800_OP_NN: return signed_order(a) != signed_order(b);
    default: return signed_order(a) <= signed_order(b);
    }
}

// The caller's mask drops what is left above the word.
INLINE Word rotated(Word word, unsigned places, unsigned width) {
    places = places >= width ? places - width : places;
    return word >> places | word << (width - places);
}

INLINE Word shifted(H800Operation operation, Word word, unsigned places) {
    if (operation != H800_OP_SPE && operation != H800_OP_SPS) {
        return rotated(word, places, WORD_BITS);
    }
    Word magnitude = rotated(word & MAGNITUDE_BITS, places, MAGNITUDE_WIDTH);
    return (word & SIGN_BITS) | (magnitude & MAGNITUDE_BITS);
}

// Of the shifts, EX and SS: whether the bits of C outside the mask are kept, and not cleared.
INLINE bool substitutes(H800Operation operation) {
    return operation == H800_OP_SS || operation == H800_OP_SWS || operation == H800_OP_SPS;
}

#endif
