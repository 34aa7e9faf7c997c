// The library's arithmetic, run on the H-400 and compared with exact integer arithmetic.
#include "tests/unit/rig.h"

__extension__ typedef __int128 Wide;

enum { TRIALS = 1500, LOW_PRODUCT = 0, REMAINDER = 10, EXCESS = 50 };

#define UNTOUCHED UINT64_C(0xABCDEF)
#define NO_RESULT UINT64_MAX // the routine stops the run

static Wide ten_to(int power) {
    Wide value = 1;
    while (power-- > 0) {
        value *= 10;
    }
    return value;
}

static Word decimal(bool plus, Wide size) {
    Word word = plus ? UINT64_C(0xF00000000000) : 0;
    for (unsigned shift = 0; size > 0; shift += 4, size /= 10) {
        word |= (Word)(size % 10) << shift;
    }
    return word;
}

static bool is_plus(Word word) {
    return word >> 44 != 0;
}

static Wide digits_of(Word word, int count) {
    Wide value = 0;
    while (count-- > 0) {
        value = value * 10 + (word >> 4 * count & 15);
    }
    return value;
}

// Favours nines, zeros and short numbers, where carries go wrong, and has every plus sign.
static Word random_word(uint64_t *seed) {
    uint64_t style = unit_random(seed) % 4;
    uint64_t length = unit_random(seed) % 2 ? 11 : unit_random(seed) % 12;
    Word word = 0;
    for (uint64_t i = 0; i < length; i++) {
        uint64_t draw = unit_random(seed) % 50;
        word = word << 4 | (style >= 2 || draw < 10 ? draw % 10 : 9 * style);
    }
    return word | (unit_random(seed) % 2 ? 1 + unit_random(seed) % 15 : 0) << 44;
}

// Half of them lie close together, and the rest anywhere in the range.
static Word random_floating(uint64_t *seed) {
    uint64_t exponent =
        unit_random(seed) % 2 ? 45 + unit_random(seed) % 11 : unit_random(seed) % 100;
    return (random_word(seed) & ~(UINT64_C(0xFF) << 36)) | decimal(false, exponent) << 36;
}

// The operands are reached through index registers, which the routine must leave alone.
static void load(Rig *rig, const char *routine, const char *parameters) {
    char *deck = format_string("              PROGRAM   TRY\n"
                               "              SEGMENT   TRY        MAIN\n"
                               "        17    TSN       H)+17      1          CALLED\n"
                               "        START SET       1          2          3\n"
                               "        CALL  L,%-8s%s\n"
                               "              HLT\n"
                               "        V     RESV      1\n"
                               "        A     RESV      1\n"
                               "        B     RESV      1\n"
                               "        C     RESV      1\n"
                               "        CALLEDRESV      1\n"
                               "        START BEGIN\n",
                               routine, parameters);
    rig_load(rig, "h400", NULL, deck);
    free(deck);
    REQUIRE(rig->machine);
}

static Word call(Rig *rig, Word a, Word b) {
    rig_set_word(rig, rig_address(rig, "A"), a);
    rig_set_word(rig, rig_address(rig, "B"), b);
    rig_set_word(rig, rig_address(rig, "C"), UNTOUCHED);
    rig_set_word(rig, rig_address(rig, "CALLED"), 0);
    rig->machine->stop = STOP_NONE;
    rig->machine->family->set_next_address(rig->machine, rig_address(rig, "START"));
    if (rig_run(rig, 1000000) == STOP_FAULT) {
        return NO_RESULT;
    }
    REQUIRE(rig->machine->stop == STOP_HALT);
    REQUIRE(rig_word(rig, 16) >> 12 == UINT64_C(0x001002003));
    REQUIRE(rig_word(rig, rig_address(rig, "A")) == a && rig_word(rig, rig_address(rig, "B")) == b);
    return rig_word(rig, rig_address(rig, "C"));
}

typedef Word Oracle(Word a, Word b);

static void compare(const char *routine, const char *parameters, Word (*draw)(uint64_t *seed),
                    Oracle *oracle) {
    Rig rig;
    load(&rig, routine, parameters);
    uint64_t seed = 1962;
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        Word a = draw(&seed);
        Word b = trial % 8 ? draw(&seed) : a ^ (unit_random(&seed) % 2);
        Word result = call(&rig, a, b);
        if (result != oracle(a, b)) {
            unit_equal(result, oracle(a, b), routine, __FILE__, __LINE__);
            CHECK_EQUAL(a, b); // shows the operands
            break;
        }
    }
    CHECK_TEXT(unit_messages(), "");
    rig_free(&rig);
}

// Fixed point.

TEST(multiply_gives_both_halves) {
    Rig rig;
    load(&rig, "MPY", "V,1/V,2/V,3");
    uint64_t seed = 1;
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        Word a = random_word(&seed);
        Word b = random_word(&seed);
        Wide product = digits_of(a, 11) * digits_of(b, 11);
        bool plus = is_plus(a) == is_plus(b);
        CHECK_EQUAL(call(&rig, a, b), decimal(plus, product / ten_to(11)));
        CHECK_EQUAL(rig_word(&rig, LOW_PRODUCT), decimal(plus, product % ten_to(11)));
    }
    rig_free(&rig);
}

TEST(divide_gives_a_remainder_or_calls_17) {
    Rig rig;
    load(&rig, "DIV", "V,1/V,2/V,3");
    uint64_t seed = 2;
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        Word a = random_word(&seed);
        Word b = trial % 8 ? random_word(&seed) : a ^ (trial / 8 % 2);
        Wide divisor = digits_of(a, 11);
        Wide dividend = digits_of(b, 11) * ten_to(11);
        Word quotient = call(&rig, a, b);
        bool overflows = digits_of(b, 11) >= divisor;
        CHECK_EQUAL(rig_word(&rig, rig_address(&rig, "CALLED")) != 0, overflows);
        if (overflows || divisor == 0) {
            CHECK_EQUAL(quotient, UNTOUCHED);
        } else {
            CHECK_EQUAL(quotient, decimal(is_plus(a) == is_plus(b), dividend / divisor));
            CHECK_EQUAL(rig_word(&rig, REMAINDER), decimal(is_plus(b), dividend % divisor));
        }
    }
    rig_free(&rig);
}

static Wide whole_root(Wide square) {
    Wide root = 0;
    for (Wide bit = (Wide)1 << 50; bit > 0; bit /= 2) {
        root += (root + bit) * (root + bit) <= square ? bit : 0;
    }
    return root;
}

static Word fixed_root(Word a, Word b) {
    (void)b;
    Wide size = digits_of(a, 11);
    return !is_plus(a) && size != 0 ? NO_RESULT : decimal(true, whole_root(size * ten_to(11)));
}

TEST(a_square_root_is_truncated) {
    compare("SQRT", "V,1/V,3", random_word, fixed_root);
}

// Conversion.

static Word to_binary(Word a, Word b) {
    (void)b;
    return (Word)(is_plus(a) ? digits_of(a, 11) : -digits_of(a, 11)) & WORD_MASK;
}

static Word to_decimal(Word a, Word b) {
    (void)b;
    bool plus = a >> 47 == 0;
    Wide size = plus ? a : WORD_MASK + 1 - a;
    return size < ten_to(11) ? decimal(plus, size) : NO_RESULT;
}

static Word random_binary(uint64_t *seed) {
    Word size = unit_random(seed) % 4 ? (unit_random(seed) & WORD_MASK) >> unit_random(seed) % 49
                                      : (Word)ten_to(11) - 2 + unit_random(seed) % 4;
    return (unit_random(seed) % 2 ? size : -size) & WORD_MASK;
}

TEST(binary_and_decimal_convert_both_ways) {
    compare("DECBIN", "V,1/V,3", random_word, to_binary);
    compare("BINDEC", "V,1/V,3", random_binary, to_decimal);
}

// Floating point. A number is `size` times ten to the `power`.

typedef struct {
    Wide size; // signed
    int power;
} Exact;

static Exact exact(Word word) {
    Wide size = digits_of(word, 9);
    return (Exact){is_plus(word) ? size : -size, (int)digits_of(word >> 36, 2) - EXCESS - 9};
}

static Word floating(Exact number) {
    Wide size = number.size < 0 ? -number.size : number.size;
    int exponent = number.power + 9 + EXCESS;
    for (; size >= ten_to(9); size /= 10) {
        exponent++;
    }
    for (; size != 0 && size < ten_to(8); size *= 10) {
        exponent--;
    }
    return size == 0 || exponent < 0 ? decimal(true, 0)
           : exponent > 99           ? NO_RESULT
                                     : decimal(number.size > 0, exponent * ten_to(9) + size);
}

static Word sum(Word a, Word b) {
    // Beyond this gap the smaller number tells only by its sign, so it may be brought closer.
    enum { WIDEST_GAP = 27 };
    Exact high = exact(a).power > exact(b).power ? exact(a) : exact(b);
    Exact low = exact(a).power > exact(b).power ? exact(b) : exact(a);
    int gap = high.power - low.power < WIDEST_GAP ? high.power - low.power : WIDEST_GAP;
    return floating(high.size == 0 ? low
                                   : (Exact){high.size * ten_to(gap) + low.size, high.power - gap});
}

static Word difference(Word a, Word b) {
    return sum(a, decimal(!is_plus(b), digits_of(b, 11)));
}

static Word product(Word a, Word b) {
    return floating((Exact){exact(a).size * exact(b).size, exact(a).power + exact(b).power});
}

static Word quotient(Word a, Word b) {
    Exact divisor = exact(a);
    return divisor.size == 0 ? NO_RESULT
                             : floating((Exact){exact(b).size * ten_to(20) / divisor.size,
                                                exact(b).power - 20 - divisor.power});
}

static Word floating_root(Word a, Word b) {
    (void)b;
    Exact square = exact(a);
    int scale = square.power % 2 ? 19 : 20;
    return square.size < 0 ? NO_RESULT
                           : floating((Exact){whole_root(square.size * ten_to(scale)),
                                              (square.power - scale) / 2});
}

static Word cents_floated(Word a, Word b) {
    (void)b;
    return floating((Exact){is_plus(a) ? digits_of(a, 11) : -digits_of(a, 11), -2});
}

static Word fixed_to_cents(Word a, Word b) {
    (void)b;
    Wide size = digits_of(a, 9);
    if (size == 0) {
        return decimal(true, 0);
    }
    int power = exact(a).power + 2;
    for (; power < 0; power++) {
        size /= 10;
    }
    for (; power > 0 && size < ten_to(11); power--) {
        size *= 10;
    }
    return size < ten_to(11) ? decimal(is_plus(a), size) : NO_RESULT;
}

TEST(floating_sums_are_exact_and_then_truncated) {
    compare("FADD", "V,1/V,2/V,3", random_floating, sum);
    compare("FSUB", "V,1/V,2/V,3", random_floating, difference);
}

TEST(so_are_floating_products_quotients_and_roots) {
    compare("FMPY", "V,1/V,2/V,3", random_floating, product);
    compare("FDIV", "V,1/V,2/V,3", random_floating, quotient);
    compare("FSQRT", "V,1/V,3", random_floating, floating_root);
}

TEST(fixed_and_floating_convert_both_ways) {
    compare("FLOAT", "V,1/V,3/2", random_word, cents_floated);
    compare("FIX", "V,1/V,3/2", random_floating, fixed_to_cents);
}

TEST(a_fault_is_laid_at_the_call) {
    Rig rig;
    load(&rig, "FDIV", "A/B/C");
    CHECK_EQUAL(call(&rig, decimal(true, 0), UINT64_C(0xF51100000000)), NO_RESULT);
    CHECK_TEXT(rig.machine->stop_message, "floating division by zero");
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "V") - 3); // STX, TSN, HLT
    rig_free(&rig);
}
