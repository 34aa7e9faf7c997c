// The parts of an instruction's time that depend on its operands, in memory cycles. The basic times
// are in the instruction table. EASY II manual, Appendix D.
#ifndef EMU_H400_ISA_TIMING_H
#define EMU_H400_ISA_TIMING_H

#include "emu/h400/isa/decimal.h"

static inline unsigned cycles_to_multiply(uint64_t multiplier_digits) {
    return 6 * decimal_nonzero_digits(multiplier_digits);
}

static inline unsigned cycles_to_divide(uint64_t quotient_digits) {
    return 8 * decimal_sum_of_digits(quotient_digits);
}

static inline unsigned cycles_to_shift(unsigned digits) {
    return digits < DECIMAL_DIGITS ? digits : DECIMAL_DIGITS;
}

static inline unsigned cycles_to_transfer(unsigned words) {
    return 4 * words;
}

// The word moves by four bits, two or one at a time.
static inline unsigned cycles_to_rotate(unsigned bits) {
    return bits / 4 + (bits % 4 + 1) / 2;
}

// Numeric comparisons take longer over words that differ only in sign: NNC always, and LNC when A
// is the positive one.
static inline unsigned cycles_to_compare(Word a, Word b, bool for_inequality) {
    if (decimal_digits(a) != decimal_digits(b) || decimal_is_plus(a) == decimal_is_plus(b)) {
        return 0;
    }
    return for_inequality || decimal_is_plus(a) ? CYCLES_TO_COMPLEMENT : 0;
}

static inline unsigned cycles_to_loop(unsigned index_register, bool jumps) {
    return (index_register != 2) + (jumps ? 3U : 0U);
}

#endif
