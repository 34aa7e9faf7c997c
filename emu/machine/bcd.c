#include "emu/machine/bcd.h"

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

const uint16_t BCD_FOUR_DIGITS[10000] = {
    HUNDREDS(0x0000), HUNDREDS(0x1000), HUNDREDS(0x2000), HUNDREDS(0x3000), HUNDREDS(0x4000),
    HUNDREDS(0x5000), HUNDREDS(0x6000), HUNDREDS(0x7000), HUNDREDS(0x8000), HUNDREDS(0x9000),
};
