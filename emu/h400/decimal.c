#include "emu/h400/decimal.h"

// Each number below 10,000, a digit to four bits.
#define UNITS(n)                                                                                   \
    (n), (n) + 1, (n) + 2, (n) + 3, (n) + 4, (n) + 5, (n) + 6, (n) + 7, (n) + 8, (n) + 9
#define TENS(n)                                                                                    \
    UNITS(n), UNITS((n) + 0x10), UNITS((n) + 0x20), UNITS((n) + 0x30), UNITS((n) + 0x40),          \
        UNITS((n) + 0x50), UNITS((n) + 0x60), UNITS((n) + 0x70), UNITS((n) + 0x80),                \
        UNITS((n) + 0x90)
#define HUNDREDS(n)                                                                                \
    TENS(n), TENS((n) + 0x100), TENS((n) + 0x200), TENS((n) + 0x300), TENS((n) + 0x400),           \
        TENS((n) + 0x500), TENS((n) + 0x600), TENS((n) + 0x700), TENS((n) + 0x800),                \
        TENS((n) + 0x900)

const uint16_t DECIMAL_FOUR_DIGITS[10000] = {
    HUNDREDS(0x0000), HUNDREDS(0x1000), HUNDREDS(0x2000), HUNDREDS(0x3000), HUNDREDS(0x4000),
    HUNDREDS(0x5000), HUNDREDS(0x6000), HUNDREDS(0x7000), HUNDREDS(0x8000), HUNDREDS(0x9000),
};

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
