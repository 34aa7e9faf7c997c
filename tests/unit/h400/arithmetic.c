// The instructions that make one word of two. In hexadecimal a decimal word reads as itself, with F
// for plus and 0 for minus.
#include "emu/h400/isa/decimal.h"
#include "tests/unit/h400/terse.h"

enum { A = 400, B = 401, C = 402, LOW_PRODUCT = 0, REMAINDER = 10, CALLED = 403 };

#define UNTOUCHED UINT64_C(0xAAAAAAAAAAAA)

// A budget of 1 takes the exact path, and a longer one the fast path.
static void operate(Rig *rig, const char *statement, Word a, Word b, uint64_t budget) {
    char *body = format_string("|%s\n|HLT\n|HLT\n17|STX|403||301", statement);
    terse_program(rig, "h1400", NULL, body, "");
    free(body);
    rig_set_word(rig, A, a);
    rig_set_word(rig, B, b);
    rig_set_word(rig, C, UNTOUCHED);
    while (rig_run(rig, budget) == STOP_NONE) {
    }
    CHECK_EQUAL(rig->machine->stop, STOP_HALT);
}

typedef struct {
    const char *mnemonic;
    Word a, b, c;
    bool calls_17;
} Case;

static void check_cases(const Case *cases, size_t count) {
    for (size_t i = 0; i < 2 * count; i++) {
        const Case *test = &cases[i / 2];
        char statement[32];
        snprintf(statement, sizeof statement, "%s|400|401|402", test->mnemonic);
        Rig rig;
        operate(&rig, statement, test->a, test->b, i % 2 ? 1 : 9);
        CHECK_EQUAL(rig_word(&rig, C), test->c);
        CHECK_EQUAL(rig_word(&rig, CALLED), test->calls_17 ? 301 : 0);
        rig_free(&rig);
    }
}

TEST(add_and_subtract) {
    static const Case CASES[] = {
        {"ADD", 0xF09999999999, 0xF00000000001, 0xF10000000000, false},
        {"ADD", 0x000000000007, 0x000000000005, 0x000000000012, false},
        {"ADD", 0xF10000000000, 0x000000000001, 0xF09999999999, false},
        {"ADD", 0xF00000000001, 0x010000000000, 0x009999999999, false},
        {"ADD", 0x000000000003, 0xF00000000010, 0xF00000000007, false},
        {"ADD", 0x100000000002, 0x800000000003, 0xF00000000005, false}, // any sign but 0 is plus
        {"ADD", 0xF00000000005, 0x000000000005, 0xF00000000000, false},
        {"ADD", 0x000000000005, 0xF00000000005, 0x000000000000, false},
        {"ADD", 0xF99999999999, 0xF00000000001, 0xF00000000000, true},
        {"ADD", 0x099999999999, 0x099999999999, 0x099999999998, true},
        {"SUB", 0xF00000000100, 0xF00000000001, 0xF00000000099, false},
        {"SUB", 0xF00000000001, 0xF00000000100, 0x000000000099, false},
        {"SUB", 0x100000000001, 0x200000000100, 0x000000000099, false},
        {"SUB", 0x000000000001, 0x000000000100, 0xF00000000099, false},
        {"SUB", 0x000000000001, 0xF00000000100, 0x000000000101, false},
        {"SUB", 0xF00000000009, 0xF00000000009, 0xF00000000000, false},
        {"SUB", 0xF50000000000, 0x050000000000, 0xF00000000000, true},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(binary_and_logical_instructions) {
    static const Case CASES[] = {
        {"BAD", 0xFFFFFFFFFFFF, 0x000000000002, 0x000000000001, false},
        {"BAD", 0x000000FFFFFF, 0x000000000001, 0x000001000000, false},
        {"BSU", 0x000000000000, 0x000000000001, 0xFFFFFFFFFFFF, false},
        {"BSU", 0x800000000000, 0x000000000001, 0x7FFFFFFFFFFF, false},
        {"EXT", 0xFF00FF00FF00, 0xF0F0F0F0F0F0, 0xF000F000F000, false},
        {"SMP", 0xFF00FF00FF00, 0xF0F0F0F0F0F0, 0xFFF0FFF0FFF0, false},
        {"HAD", 0xFF00FF00FF00, 0xF0F0F0F0F0F0, 0x0FF00FF00FF0, false},
        {"SST", 0xFF00FF00FF00, 0xF0F0F0F0F0F0, 0xFA0AFA0AFA0A, false},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(multiply_and_divide_leave_a_second_word) {
    static const struct {
        const char *statement;
        Word a, b, c;
        uint32_t second;
        Word in_second;
    } CASES[] = {
        // The first six are the manual's examples.
        {"MPY|400|401|402", 0xF00000000005, 0xF00000000050, 0xF00000000000, 0, 0xF00000000250},
        {"MPY|400|401|402", 0xF50000000000, 0x005000000000, 0x002500000000, 0, 0x000000000000},
        {"DIV|400|401|402", 0x060000000000, 0xF50000000000, 0x083333333333, 10, 0xF20000000000},
        {"DIV|400|401|402", 0xF30000000000, 0x010000000000, 0x033333333333, 10, 0x010000000000},
        {"DIV|400|401|402", 0x000000000060, 0x000000000005, 0xF08333333333, 10, 0x000000000020},
        {"DIV|400|401|402", 0xF30000000000, 0xF00004000000, 0xF00013333333, 10, 0xF10000000000},
        {"MPY|400|401|402", 0x099999999999, 0x099999999999, 0xF99999999998, 0, 0xF00000000001},
        {"DIV|400|401|402", 0xF99999999999, 0xF99999999998, 0xF99999999998, 10, 0xF99999999998},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        Rig rig;
        operate(&rig, CASES[i / 2].statement, CASES[i / 2].a, CASES[i / 2].b, i % 2 ? 1 : 9);
        CHECK_EQUAL(rig_word(&rig, C), CASES[i / 2].c);
        CHECK_EQUAL(rig_word(&rig, CASES[i / 2].second), CASES[i / 2].in_second);
        rig_free(&rig);
    }
}

TEST(a_division_that_cannot_be_done_stores_nothing) {
    static const Case CASES[] = {
        {"DIV", 0xF00000000005, 0x000000000005, UNTOUCHED, true},
        {"DIV", 0xF00000000000, 0xF00000000000, UNTOUCHED, true},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(a_digit_above_nine_counts_at_its_value_and_is_mentioned_once) {
    Rig rig;
    terse_run(&rig, "|ADD|H)+1C|H)+1|400\n|ADD|H)+G|H)+G|401\n|HLT");
    CHECK_EQUAL(rig_word(&rig, 400), 0xF00000000022);
    CHECK_EQUAL(rig_word(&rig, 401), 0xF00000000030);
    const char *warning = strstr(unit_messages(), "digit above 9");
    CHECK(warning && !strstr(warning + 1, "digit above 9"));
    rig_free(&rig);
}

TEST(shifts) {
    static const struct {
        const char *statement;
        Word a, c;
    } CASES[] = {
        {"SRP|400|0|402", 0x312345678901, 0xF12345678901},
        {"SRP|400|10|402", 0x012345678901, 0x000000000001},
        {"SRP|400|11|402", 0xF12345678901, 0xF00000000000},
        {"SRP|400|4095|402", 0xF12345678901, 0xF00000000000},
        {"SLP|400|1|402", 0x012345678901, 0x023456789010},
        {"SLP|400|10|402", 0x712345678901, 0xF10000000000},
        {"SLP|400|11|402", 0x712345678901, 0xF00000000000},
        {"SLB|400|0|402", 0x800000000001, 0x800000000001},
        {"SLB|400|1|402", 0x800000000001, 0x000000000003},
        {"SLB|400|47|402", 0x800000000001, 0xC00000000000},
        {"SLB|400|48|402", 0x800000000001, 0x800000000001},
        {"SLB|400|52|402", 0x123456789ABC, 0x23456789ABC1},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        Rig rig;
        operate(&rig, CASES[i / 2].statement, CASES[i / 2].a, 0, i % 2 ? 1 : 9);
        CHECK_EQUAL(rig_word(&rig, C), CASES[i / 2].c);
        rig_free(&rig);
    }
}

TEST(decisions) {
    static const struct {
        Word a, b;
        const char *met_by;
    } CASES[] = {
        {0xF00000000005, 0xF00000000005, "LAC LNC"},
        {0xF00000000004, 0xF00000000005, "LAC LNC NAC NNC"},
        {0xF00000000006, 0xF00000000005, "NAC NNC"},
        {0x000000000006, 0x000000000005, "LNC NAC NNC"},
        {0x000000000005, 0xF00000000005, "LAC LNC NAC NNC"},
        {0xF00000000000, 0x000000000000, "LNC NAC"},
        {0xF00000000005, 0x100000000005, "LNC NAC"},
        {0x100000000009, 0xF00000000005, "LAC NAC NNC"},
    };
    static const char *const MNEMONICS[] = {"LAC", "LNC", "NAC", "NNC"};
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        for (size_t j = 0; j < COUNT_OF(MNEMONICS); j++) {
            char statement[32];
            snprintf(statement, sizeof statement, "%s|400|401|302", MNEMONICS[j]);
            Rig rig;
            operate(&rig, statement, CASES[i / 2].a, CASES[i / 2].b, i % 2 ? 1 : 9);
            CHECK_EQUAL(rig.machine->stop_address,
                        strstr(CASES[i / 2].met_by, MNEMONICS[j]) ? 302 : 301);
            rig_free(&rig);
        }
    }
}

TEST(floating_point) {
    static const Case CASES[] = {
        {"FPA", 0xF51150000000, 0xF50250000000, 0xF51175000000, false}, // 1.5 + 0.25
        {"FPA", 0xF51999999999, 0xF43100000000, 0xF52100000000, false},
        {"FPA", 0xF00000000000, 0x020123456789, 0x020123456789, false},
        {"FPA", 0xF99900000000, 0xF99100000000, UNTOUCHED, true},
        {"FPS", 0xF51100000000, 0xF50999999999, 0xF42100000000, false},
        {"FPS", 0xF51100000000, 0xF10100000000, 0xF50999999999, false}, // truncated
        {"FPS", 0x051100000000, 0x051100000000, 0xF00000000000, false},
        {"FPM", 0xF51250000000, 0x051400000000, 0x052100000000, false},
        {"FPM", 0xF50999999999, 0xF50999999999, 0xF50999999998, false},
        {"FPM", 0xF10100000000, 0xF10100000000, 0xF00000000000, false}, // underflow
        {"FPM", 0xF80500000000, 0xF80500000000, UNTOUCHED, true},
        {"FPD", 0xF51300000000, 0xF51200000000, 0xF50666666666, false}, // B by A
        {"FPD", 0x051300000000, 0xF51700000000, 0x051233333333, false},
        {"FPD", 0xF00000000000, 0xF51100000000, UNTOUCHED, true},
        {"FLT", 0xF61000000000, 0x000000001962, 0x054196200000, false},
        {"FLT", 0xF50000000000, 0xF12345678999, 0xF50123456789, false},
        {"UNF", 0xF61000000000, 0x054196275000, 0x000000001962, false},
        {"UNF", 0xF61000000000, 0xF62100000000, UNTOUCHED, true},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

// Against arithmetic done another way.

static Word word_of(int64_t value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%c%011lld", value < 0 ? '0' : 'F', llabs(value));
    return strtoull(digits, NULL, 16);
}

// Of any length, and never zero.
static int64_t random_number(uint64_t *seed) {
    uint64_t modulus = 9;
    for (uint64_t digits = unit_random(seed) % 16; digits > 0 && modulus < 99999999999; digits--) {
        modulus = modulus * 10 + 9;
    }
    int64_t value = (int64_t)(unit_random(seed) % modulus) + 1;
    return unit_random(seed) % 2 ? value : -value;
}

static bool sum_is_right(int64_t x, int64_t y, bool subtract) {
    int64_t exact = subtract ? x - y : x + y;
    DecimalSum sum = decimal_add(word_of(x), word_of(y), subtract);
    int64_t kept = exact % (int64_t)BCD_MODULUS;
    return sum.overflow == (kept != exact) &&
           (kept == 0 ? decimal_digits(sum.word) == 0 : sum.word == word_of(kept));
}

// Digit by digit, as on paper.
static bool product_is_right(int64_t x, int64_t y) {
    int64_t high = 0;
    int64_t low = 0;
    for (int64_t place = 10000000000; place > 0; place /= 10) {
        low = low * 10 + llabs(x) * (llabs(y) / place % 10);
        high = high * 10 + low / (int64_t)BCD_MODULUS;
        low %= (int64_t)BCD_MODULUS;
    }
    Word sign = (x < 0) == (y < 0) ? DECIMAL_PLUS : 0;
    DecimalPair product = decimal_multiply(word_of(x), word_of(y));
    return product.high == (sign | decimal_digits(word_of(high))) &&
           product.low == (sign | decimal_digits(word_of(low)));
}

static bool quotient_is_right(int64_t dividend, int64_t divisor) {
    int64_t quotient = 0;
    int64_t remainder = llabs(dividend);
    for (unsigned i = 0; i < DECIMAL_DIGITS; i++) {
        quotient = quotient * 10 + remainder * 10 / llabs(divisor);
        remainder = remainder * 10 % llabs(divisor);
    }
    DecimalPair result = decimal_divide(word_of(dividend), word_of(divisor));
    return result.high == word_of((dividend < 0) == (divisor < 0) ? quotient : -quotient) &&
           decimal_digits(result.low) == decimal_digits(word_of(remainder)) &&
           decimal_is_plus(result.low) == (dividend > 0);
}

TEST(decimal_arithmetic_agrees_with_binary) {
    uint64_t seed = 400;
    unsigned wrong = 0;
    for (unsigned trial = 0; trial < 50000; trial++) {
        int64_t x = random_number(&seed);
        int64_t y = random_number(&seed);
        wrong += !sum_is_right(x, y, false) + !sum_is_right(x, y, true) + !product_is_right(x, y);
        wrong += llabs(x) < llabs(y) && !quotient_is_right(x, y);
    }
    CHECK_EQUAL(wrong, 0);
}

TEST(every_improper_digit_is_seen_and_no_sign_is) {
    for (unsigned position = 0; position <= DECIMAL_DIGITS; position++) {
        for (Word digit = 0; digit < 16; digit++) {
            Word word = (0x999999999999 & ~((Word)0xF << 4 * position)) | digit << 4 * position;
            bool proper = digit < 10 || position == DECIMAL_DIGITS;
            CHECK_EQUAL(bcd_are_proper(word, 0), proper);
            CHECK_EQUAL(bcd_are_proper(0, word), proper);
        }
    }
}
