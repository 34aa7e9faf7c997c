// Operations on the word as 48 bits.
#ifndef EMU_H400_ISA_LOGIC_H
#define EMU_H400_ISA_LOGIC_H

#include "formats/tape/word.h"

enum { WORD_BITS = 48 };

// `bits` must be below 48.
static inline Word word_rotated_left(Word word, unsigned bits) {
    return (word << bits | word >> (WORD_BITS - bits)) & WORD_MASK;
}

// What SEL adds to its C address: the four twelve-bit groups, superimposed.
static inline unsigned word_superimposed_groups(Word word) {
    word |= word >> 24;
    return (unsigned)(word | word >> 12) & 07777U;
}

#endif
