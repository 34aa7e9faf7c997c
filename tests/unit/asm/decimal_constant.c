#include "emu/asm/decimal_constant.h"

#include <math.h>

#include "tests/unit/unit.h"

static BinaryConstant converted(const char *text, int power) {
    DecimalConstant number;
    bool has_point = false;
    decimal_scan(&text, &number, &has_point);
    number.power += power;
    return decimal_to_binary(&number);
}

TEST(a_tenth_recurs_to_the_last_bit) {
    BinaryConstant tenth = converted("00.10", 0);
    CHECK(tenth.fraction == ~(Uint128)0 / 15 * 0xC);
    CHECK(tenth.exponent == -3);
}

TEST(scaling_cuts_off_and_saturates) {
    CHECK(binary_scaled(converted("22.875", 0), 2) == 91);
    CHECK(binary_scaled(converted(".4", 0), 1) == 0);
    CHECK(binary_scaled(converted("0.0", 5), 500) == 0);
    CHECK(binary_scaled(converted("1", 39), 0) == ~(Uint128)0);
}

TEST(seeded_constants_agree_with_strtod) {
    uint64_t seed = 3;
    for (int i = 0; i < 2000; i++) {
        unsigned long long digits = 1 + unit_random(&seed) % 1000000000000;
        int power = (int)(unit_random(&seed) % 560) - 280;
        char text[40];
        snprintf(text, sizeof text, "%lluE%d", digits, power);
        BinaryConstant number = converted(text, power);
        Uint128 rounded = (binary_scaled(number, 54 - number.exponent) + 1) / 2;
        bool is_tie = number.fraction << 53 == (Uint128)1 << 127;
        CHECK(is_tie || ldexp((double)rounded, number.exponent - 53) == strtod(text, NULL));
    }
}
