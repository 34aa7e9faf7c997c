#include "emu/h400/isa/decimal.h"

#define PLUS DECIMAL_PLUS
#define MINUS 0
#define SUM(sign, t)                                                                               \
    { 0, 0, EACH_DIGIT(6), 0, sign, (t)*CYCLES_TO_COMPLEMENT }
#define A_LESS_B(sign, t)                                                                          \
    { 0, UINT64_MAX, 0, 1, sign, (t)*CYCLES_TO_COMPLEMENT }
#define B_LESS_A(sign, t)                                                                          \
    { UINT64_MAX, 0, 0, 1, sign, (t)*CYCLES_TO_COMPLEMENT }

// The numbers are the T of the EASY II manual's Appendix D, note 1.
// clang-format off
const DecimalRule DECIMAL_RULES[16] = {
    // A is the larger  B is the larger        A     B
    SUM(MINUS, 0),      SUM(MINUS, 0),      // - add -
    A_LESS_B(MINUS, 1), B_LESS_A(PLUS, 2),  // - add +
    A_LESS_B(PLUS, 1),  B_LESS_A(MINUS, 2), // + add -
    SUM(PLUS, 0),       SUM(PLUS, 0),       // + add +
    A_LESS_B(MINUS, 1), B_LESS_A(PLUS, 1),  // - sub -
    SUM(MINUS, 1),      SUM(MINUS, 1),      // - sub +
    SUM(PLUS, 1),       SUM(PLUS, 1),       // + sub -
    A_LESS_B(PLUS, 0),  B_LESS_A(MINUS, 1), // + sub +
};
// clang-format on
