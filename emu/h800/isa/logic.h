// What the common instructions make of their operands, wherever those come from: sections VI to X
// of the manual.
#ifndef EMU_H800_ISA_LOGIC_H
#define EMU_H800_ISA_LOGIC_H

#include "emu/h800/isa/arithmetic.h"
#include "emu/h800/isa/instructions.h"

// WA, WD, HA and SM see 48 bits and no sign.
INLINE Sum combination(Operation operation, Word a, Word b) {
    switch (operation) {
    case OP_BA:
    case OP_BS: return add_signed(a, b, operation == OP_BS, RADIX_BINARY);
    case OP_DA:
    case OP_DS: return add_signed(a, b, operation == OP_DS, RADIX_DECIMAL);
    case OP_WA: return (Sum){a + b, a + b > WORD_MASK};
    case OP_WD: return (Sum){a >= b ? a - b : b - a, a < b};
    case OP_HA: return (Sum){a ^ b, false};
    default: return (Sum){a | b, false};
    }
}

INLINE bool comparison_holds(Operation operation, Word a, Word b) {
    switch (operation) {
    case OP_NA: return a != b;
    case OP_LA: return a <= b;
    case OP_NN: return signed_order(a) != signed_order(b);
    default: return signed_order(a) <= signed_order(b);
    }
}

// The caller's mask drops what is left above the word.
INLINE Word rotated(Word word, unsigned places, unsigned width) {
    places = places >= width ? places - width : places;
    return word >> places | word << (width - places);
}

INLINE Word shifted(Operation operation, Word word, unsigned places) {
    if (operation != OP_SPE && operation != OP_SPS) {
        return rotated(word, places, WORD_BITS);
    }
    Word magnitude = rotated(word & MAGNITUDE_BITS, places, MAGNITUDE_WIDTH);
    return (word & SIGN_BITS) | (magnitude & MAGNITUDE_BITS);
}

// Of the shifts, EX and SS: whether the bits of C outside the mask are kept, and not cleared.
INLINE bool substitutes(Operation operation) {
    return operation == OP_SS || operation == OP_SWS || operation == OP_SPS;
}

#endif
