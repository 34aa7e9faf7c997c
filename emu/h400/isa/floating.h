// The H-1400's floating decimal word: a sign digit, two digits of exponent and nine of fraction.
// Auerbach's instruction list gives only that much. The rest is chosen: the exponent is in excess
// of 50, the point stands before the fraction, results are normalised and truncated, and zero has
// a plus sign and no other digit. So 1 is +51100000000.
#ifndef EMU_H400_ISA_FLOATING_H
#define EMU_H400_ISA_FLOATING_H

#include "formats/tape/word.h"

typedef struct {
    Word word;
    bool overflow;   // or division by zero; there is then no word
    unsigned shifts; // of digits, for the times of FLT and UNF
} FloatingResult;

// Operands must have proper digits. They need not be normalised.
FloatingResult floating_add(Word a, Word b, bool subtract);
FloatingResult floating_multiply(Word a, Word b);
FloatingResult floating_divide(Word dividend, Word divisor);

// A fixed word is read as a fraction times ten to the exponent of `scale`, which is in the usual
// place. An exponent of 61 therefore means a whole number.
FloatingResult floating_from_fixed(Word fixed, Word scale);
FloatingResult floating_to_fixed(Word floating, Word scale);

#endif
