// Single instructions. Results follow sections VI to X and XIII of the Programmers' Reference
// Manual, and are written in hexadecimal: a fixed-point word begins with F for plus or 0 for minus.
#include "tests/unit/h800/deck.h"

#define BEFORE UINT64_C(0x777777777777)

enum { NO_TRAP = 0, OVERFLOW = 8, DIVISION = 10, TOO_SMALL = 12, TOO_LARGE = 14 };

typedef struct {
    const char *command, *b_field; // NULL for an address
    uint64_t a, b, result;
    unsigned trap;
} Case;

static const Case RESULTS[] = {
    {"BA", NULL, 0xF00000000009, 0xF00000000001, 0xF0000000000A, NO_TRAP},
    {"BA", NULL, 0x100000000002, 0x000000000005, 0x000000000003, NO_TRAP},
    {"BA", NULL, 0x000000000005, 0x800000000005, 0x000000000000, NO_TRAP},
    {"BA", NULL, 0xFFFFFFFFFFFF, 0xF00000000002, 0xF00000000001, OVERFLOW},
    {"BS", NULL, 0xF00000000005, 0xF00000000005, 0xF00000000000, NO_TRAP},
    {"BS", NULL, 0x0FFFFFFFFFFF, 0xF00000000001, 0x000000000000, OVERFLOW},
    {"DA", NULL, 0xF09999999999, 0xF00000000001, 0xF10000000000, NO_TRAP},
    {"DA", NULL, 0xF99999999999, 0xF00000000001, 0xF00000000000, OVERFLOW},
    {"DS", NULL, 0xF10000000000, 0xF00000000001, 0xF09999999999, NO_TRAP},
    {"DS", NULL, 0xF00000000001, 0xF00000001000, 0x000000000999, NO_TRAP},
    {"EBA", NULL, 0xF0000000000F, 0x000000000001, 0xF00000000010, NO_TRAP},
    {"EBS", NULL, 0xF00000000001, 0x000000000010, 0xEFFFFFFFFFF1, NO_TRAP},
    {"WA", NULL, 0x7FFFFFFFFFFF, 0x000000000001, 0x800000000000, NO_TRAP},
    {"WA", NULL, 0xFFFFFFFFFFFF, 0x000000000003, 0x000000000002, OVERFLOW},
    {"WD", NULL, 0x800000000000, 0x000000000001, 0x7FFFFFFFFFFF, NO_TRAP},
    {"WD", NULL, 0x000000000001, 0x000000000004, 0x000000000003, OVERFLOW},
    {"HA", NULL, 0xFF00FF00FF00, 0xF0F0F0F0F0F0, 0x0FF00FF00FF0, NO_TRAP},
    {"SM", NULL, 0xFF00FF00FF00, 0xF0F0F0F0F0F0, 0xFFF0FFF0FFF0, NO_TRAP},
    {"EX", NULL, 0x123456789ABC, 0xF0000FF0000F, 0x10000670000C, NO_TRAP},
    {"SS", NULL, 0x123456789ABC, 0xF0000FF0000F, 0x17777677777C, NO_TRAP},
    {"TX", NULL, 0x123456789ABC, 0, 0x123456789ABC, NO_TRAP},
    {"BM", NULL, 0xFFFFFFFFFFFF, 0x0FFFFFFFFFFF, 0x0FFFFFFFFFFE, NO_TRAP},
    {"DM", NULL, 0x099999999999, 0x099999999999, 0xF99999999998, NO_TRAP},
    {"BT", "3", 0x000000000006, 0, 0x000000000012, NO_TRAP},
    {"BT", "0", 0xF00000000006, 0, BEFORE, NO_TRAP},
    {"DT", "63", 0xF00000000009, 0, 0xF00000000567, NO_TRAP},
    {"DT", "2", 0xF60000000000, 0, 0xF20000000000, OVERFLOW},
    {"MT", "0", 1, 0, BEFORE, NO_TRAP},
    {"TN", "0", 1, 0, BEFORE, NO_TRAP},
    {"TN", "1", 1, 0, 1, NO_TRAP},
    {"SWE", "0", 0x123456789ABC, 0, 0x123456789ABC, NO_TRAP},
    {"SWE", "48", 0x123456789ABC, 0, 0x123456789ABC, NO_TRAP},
    {"SWE", "52", 0x123456789ABC, 0, 0xC123456789AB, NO_TRAP},
    {"SWE", "B,8,L", 0x123456789ABC, 0, 0x3456789ABC12, NO_TRAP},
    {"SWE", "D,2,L", 0x123456789ABC, 0, 0x3456789ABC00, NO_TRAP},
    {"SWS", "A,2", 0x123456789ABC, 0, 0x777123456789, NO_TRAP},
    {"SPE", "4", 0x123456789ABC, 0, 0x1C23456789AB, NO_TRAP},
    {"SPE", "D,3,L", 0x123456789ABC, 0, 0x156789ABC000, NO_TRAP},
    {"SPS", "D,3", 0x123456789ABC, 0, 0x177723456789, NO_TRAP},
    {"SWE,6,3", "D,1", 0x123456789ABC, 0, 0x000005670000, NO_TRAP},

    {"DA,11,2,S", NULL, 0xF11111111160, 0xF22222222270, 0xF77777777730, NO_TRAP},
    {"DA,11,2", NULL, 0xF11111111112, 0xF22222222230, 0x777777777742, NO_TRAP},
    {"BS,12,1,1", NULL, 0x800000000003, 0x800000000005, 0x777777777772, NO_TRAP},
    {"WAD,2,1", NULL, 0x0F0000000000, 0x020000000000, 0x717777777777, NO_TRAP},
    {"HAA,1,2", NULL, 0xFF0FFFFFFFFF, 0x0FFFFFFFFFFF, 0xF0F777777777, NO_TRAP},
    {"TXA,7,2", NULL, 0x123456789ABC, 0, 0x777777777ABC, NO_TRAP},

    {"FDA", NULL, 0xC19999999999, 0xC11000000009, 0xC21100000000, NO_TRAP},
    {"FDA", NULL, 0xCB1000000000, 0xC19000000000, 0xCB1000000000, NO_TRAP},
    {"FDS", NULL, 0xC11000000001, 0xC11000000000, 0xB81000000000, NO_TRAP},
    {"FDS", NULL, 0x415000000000, 0x415000000000, 0x800000000000, NO_TRAP},
    {"FDAU", NULL, 0xC30010000000, 0xC12500000000, 0xC30035000000, NO_TRAP},
    {"FDSU", NULL, 0xC30010000000, 0xC12500000000, 0x430015000000, NO_TRAP},
    {"FBA", NULL, 0xC1F000000000, 0xC11000000000, 0xC21000000000, NO_TRAP},
    {"FBA", NULL, 0xFFF000000000, 0xFF1000000000, 0x801000000000, TOO_LARGE},
    {"FBS", NULL, 0x801100000000, 0x801000000000, 0xFF1000000000, TOO_SMALL},
    {"FBAU", NULL, 0xC20100000000, 0xC10100000000, 0xC20110000000, NO_TRAP},
    {"FBSU", NULL, 0xC20100000000, 0xC10100000000, 0xC200F0000000, NO_TRAP},
    {"FBAE", NULL, 0xC11000000000, 0x371000000000, 0xC0FFFFFFFFFF, NO_TRAP},
    {"FBSE", NULL, 0xC11000000000, 0xC11000000000, 0x800000000000, NO_TRAP},
    {"FDM", NULL, 0xC12000000000, 0x413000000000, 0x416000000000, NO_TRAP},
    {"FDM", NULL, 0x7F9000000000, 0x400000000000, 0x800000000000, NO_TRAP},
    {"FBM", NULL, 0xC1FFFFFFFFFF, 0xC1FFFFFFFFFF, 0xC2FFFFFFFFFE, NO_TRAP},
    {"FDD", NULL, 0xC13000000000, 0xC12000000000, 0xC06666666666, NO_TRAP},
    {"FDD", NULL, 0xC20300000000, 0xC12000000000, BEFORE, DIVISION},
    {"FBD", NULL, 0x413000000000, 0xC14000000000, 0x411555555555, NO_TRAP},
    {"FBD", NULL, 0x800000000000, 0xC14000000000, BEFORE, DIVISION},
    {"DD", NULL, 0xF00000000007, 0x000000000001, 0x014285714285, NO_TRAP},
    {"DD", NULL, 0xF00000000007, 0x000000000007, BEFORE, DIVISION},
    {"BD", NULL, 0xF00000000003, 0xF00000000001, 0xF55555555555, NO_TRAP},
    {"FFN", NULL, 0xCB0000000000, 0x000000000125, 0x431250000000, NO_TRAP},
    {"FCON", NULL, 1, 0xF10000000000, 0xC01999999999, NO_TRAP},
    {"FCON", NULL, 4, 0x40C000000000, 0x075000000000, NO_TRAP},
};

static const char DATA[] = "|PR\nA|RESERVE||1\nB|RESERVE||1\nC|DEC||777777777777\n"
                           "U|EVEN\n|RESERVE||16\nZ,UTR|SPEC||||U\nZ,X1|SPEC||||A\n"
                           "Z,R0|SPEC||||A\nZ,R1|SPEC||||B\nZ,R2|SPEC||||C\n";

static void step_once(Rig *rig, const char *card, uint64_t a, uint64_t b) {
    char *cards = format_string("%s\n%s", card, DATA);
    load_cards(rig, cards);
    free(cards);
    rig_set_word(rig, rig_address(rig, "A"), a);
    rig_set_word(rig, rig_address(rig, "B"), b);
    CHECK_EQUAL(rig_run(rig, 1), STOP_NONE);
}

static uint32_t next_address(const Rig *rig) {
    return rig->machine->family->next_address(rig->machine);
}

// Direct addresses have code of their own, so each case is tried with the others too.
TEST(each_operation_gives_its_result_by_every_kind_of_address) {
    static const char *const WAYS[][3] = {
        {"A", "B", "C"}, {"1,0", "1,1", "1,2"}, {"N,R0", "N,R1", "N,R2"}};
    for (size_t i = 0; i < COUNT_OF(RESULTS); i++) {
        const Case *test = &RESULTS[i];
        size_t ways = strchr(test->command, ',') && !test->b_field ? 2 : 3;
        for (size_t way = 0; way < ways; way++) {
            char *card = format_string("|%s||%s|%s|%s", test->command, WAYS[way][0],
                                       test->b_field ? test->b_field : WAYS[way][1], WAYS[way][2]);
            Rig rig;
            step_once(&rig, card, test->a, test->b);
            CHECK_CASE(card, word_at(&rig, "C", 0), test->result);
            CHECK_CASE(card, next_address(&rig),
                       test->trap ? rig_address(&rig, "U") + test->trap : ORIGIN + 1);
            CHECK_CASE(card, word_at(&rig, "U", 0), test->trap ? rig_word(&rig, ORIGIN) : 0);
            rig_free(&rig);
            free(card);
        }
    }
}

TEST(comparisons_jump_when_they_are_met) {
    static const struct {
        const char *command;
        uint64_t a, b;
        bool jumps;
    } CASES[] = {
        {"NA", 0xF00000000000, 0x000000000000, true},
        {"NA", 5, 5, false},
        {"NN", 0xF00000000000, 0x000000000000, false},
        {"NN", 0x100000000005, 0x800000000005, false},
        {"NN", 0xF00000000005, 0x000000000005, true},
        {"LA", 5, 5, true},
        {"LA", 0x800000000000, 0x7FFFFFFFFFFF, false},
        {"LN", 0x000000000009, 0x000000000008, true},
        {"LN", 0xF00000000000, 0x000000000000, true},
        {"LN", 0xF00000000001, 0x000000000009, false},
        {"LN,12,1", 0xF00000000009, 0xF00000000008, true}, // with no sign, both are minus
        {"NA,1,7", 0x123456789A80, 0x123456789ABF, false},
        {"LA,8,1", 0xFFFFFFFFFF01, 0x000000000002, true},
        {"FLN", 0x425000000000, 0x415000000000, true},
        {"FLN", 0xC21000000000, 0xC19000000000, false},
        {"FLN", 0x7F9000000000, 0x800000000000, true},
        {"FNN", 0xC11000000000, 0xC20100000000, true},
        {"CP", 1, 2, false},
        {"TS", 1, 2, true},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        char *card = format_string("|%s||%s|B|C", CASES[i / 2].command, i % 2 ? "1,0" : "A");
        Rig rig;
        step_once(&rig, card, CASES[i / 2].a, CASES[i / 2].b);
        bool jumps = CASES[i / 2].jumps;
        CHECK_CASE(card, next_address(&rig), jumps ? rig_address(&rig, "C") : ORIGIN + 1);
        CHECK_CASE(card, rig_register(&rig, "SH"), jumps ? 0100000 + ORIGIN + 1 : 0);
        rig_free(&rig);
        free(card);
    }
}

TEST(second_results_are_kept) {
    static const struct {
        const char *card, *name;
        uint64_t a, b, value;
    } CASES[] = {
        {"|DM||A|B|C", "LOP", 0x099999999999, 0xF99999999999, 0x000000000001},
        {"|BM||A|B|C", "LOP", 0xF00000010001, 0xF00000000100, 0xF00001000100},
        {"|DD||A|B|C", "FLOP", 0xF00000000007, 0x000000000001, 0x000000000005},
        {"|FDM||A|B|C", "FLOP", 0xC19999999999, 0xC19999999999, 0xB80000000001},
        {"|FDD||A|B|C", "FLOP", 0xC13000000000, 0xC12000000000, 0xB72000000000},
        {"|DA||A|B|-", "ACC", 0xF00000000019, 0xF00000000003, 0xF00000000022},
        {"|EX||A|B|C", "MASK", 1, 0x123, 0x123},
        {"|TS||A|-|-", "LOP", 0x123, 0, 0x123},
        {"|EBA||Z,X1|A|-", "ACC", 0, 0, 0x000000800000 + ORIGIN + 2},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Rig rig;
        step_once(&rig, CASES[i].card, CASES[i].a, CASES[i].b);
        CHECK_CASE(CASES[i].card, rig_register(&rig, CASES[i].name), CASES[i].value);
        rig_free(&rig);
    }
}

static uint64_t as_digits(uint64_t number) {
    char *digits = format_string("%llu", (unsigned long long)number);
    uint64_t word = strtoull(digits, NULL, 16);
    free(digits);
    return word;
}

static uint64_t as_word(int64_t number, bool zero_is_plus) {
    bool plus = number == 0 ? zero_is_plus : number > 0;
    return (plus ? UINT64_C(0xF00000000000) : 0) | as_digits((uint64_t)llabs(number));
}

TEST(decimal_arithmetic_agrees_with_the_hosts) {
    Rig rig;
    load_cards(&rig, "|DA||A|B|C\n|DS||A|B|C+1\n|DM||A|B|C+2\n|TS||-|C+3|512\n"
                     "A|RESERVE||1\nB|RESERVE||1\nC|RESERVE||4\n");
    const int64_t unit = 100000000000;
    uint64_t seed = 800;
    for (unsigned i = 0; i < 5000; i++) {
        int64_t a = (int64_t)(unit_random(&seed) % (unit - 1) >> i % 37) * (i & 1 ? -1 : 1) / 2;
        int64_t b = (int64_t)(unit_random(&seed) % (unit - 1) >> i % 31) * (i & 2 ? -1 : 1) / 2;
        rig_set_word(&rig, rig_address(&rig, "A"), as_word(a, true));
        rig_set_word(&rig, rig_address(&rig, "B"), as_word(b, true));
        REQUIRE(rig_run(&rig, 4) == STOP_NONE);
        __extension__ __int128 product = (__int128)a * b;
        bool plus = (a < 0) == (b < 0);
        CHECK_EQUAL(word_at(&rig, "C", 0), as_word(a + b, a >= 0));
        CHECK_EQUAL(word_at(&rig, "C", 1), as_word(a - b, a >= 0));
        CHECK_EQUAL(word_at(&rig, "C", 2), as_word((int64_t)(product / unit), plus));
        CHECK_EQUAL(word_at(&rig, "C", 3), as_word((int64_t)(product % unit), plus));
    }
    rig_free(&rig);
}

// Section XIV and Appendix C, in hundredths of a memory cycle.
TEST(instructions_take_the_manuals_time) {
    static const struct {
        const char *card;
        uint64_t time;
    } CASES[] = {
        {"|WA||A|B|C", 400},      {"|WA||A|-|-", 300},
        {"|WA||A|-|C", 500},      {"|WA||1,0|1,1|C", 500},
        {"|WA||N,R0|1,1|C", 600}, {"|WA||N,R0|N,R1|1,2", 600},
        {"|WAA,1,1||A|B|C", 600}, {"|TX||A|-|C", 300},
        {"|NA||A|B|C", 400},      {"|BM||A|B|C", 3300},
        {"|DM||1,0|B|1,2", 2900}, {"|BT||A|5|C", 800},
        {"|DT||A|0|C", 200},      {"|MT||A|3|C", 700},
        {"|TN||A|2|C", 900},      {"|PR", 200},
        {"|EX||A|B|C", 500},      {"|FBA||A|B|C", 495},
        {"|FDM||A|B|C", 1000},    {"|FDM||A|-|C", 900},
        {"|RT||A|B|C", 1100},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Rig rig;
        step_once(&rig, CASES[i].card, 0, 0);
        CHECK_CASE(CASES[i].card, rig.machine->nanoseconds, CASES[i].time * 20);
        rig_free(&rig);
    }
}
