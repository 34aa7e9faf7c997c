// Each instruction on its own. The expected values follow from the report's instruction list, and
// where that is silent from the choices in docs/monrobot.md.
#include "emu/monrobot/cpu/cpu.h"
#include "tests/unit/rig.h"

enum { START = 0x010, OPERAND = 0x020, NEXT = START + 1 };

typedef struct {
    uint32_t a, fa5, y;
} Words;

typedef struct {
    uint16_t instruction;
    Words before, after;
} Case;

// Executes the instruction, and unless it jumps the S100 behind it.
static void execute(Rig *rig, uint16_t instruction, Words before) {
    rig_set_word(rig, START, (uint32_t)instruction << 16 | 0xA100);
    rig_set_word(rig, OPERAND, before.y);
    rig_set_word(rig, MON_FA5, before.fa5);
    rig_set_word(rig, MON_ACCUMULATOR, before.a);
    rig->machine->family->set_next_address(rig->machine, START);
    rig_run(rig, 1);
    if (rig->machine->family->next_address(rig->machine) == START) {
        rig_run(rig, 1);
    }
}

static void check_cases(const Case *cases, size_t count) {
    Rig rig;
    rig_bare(&rig, "monrobot", NULL);
    rig.machine->switches = 1U << 2;
    for (size_t i = 0; i < count; i++) {
        execute(&rig, cases[i].instruction, cases[i].before);
        uint64_t label = (uint64_t)cases[i].instruction << 32; // names the case in a failure
        CHECK_EQUAL(label | rig_word(&rig, MON_ACCUMULATOR), label | cases[i].after.a);
        CHECK_EQUAL(label | rig_word(&rig, MON_FA5), label | cases[i].after.fa5);
        CHECK_EQUAL(label | rig_word(&rig, OPERAND), label | cases[i].after.y);
        CHECK_EQUAL(rig.machine->stop, STOP_NONE);
    }
    rig_free(&rig);
}

TEST(transfers_and_clears) {
    static const Case CASES[] = {
        {0xD020, {1, 2, 0x80000003}, {0x80000003, 2, 0x80000003}},
        {0xB020, {0xFFFFFFFF, 2, 3}, {0xFFFFFFFF, 2, 0xFFFFFFFF}},
        {0xC005, {1, 2, 3}, {2, 1, 3}},
        {0xC006, {1, 2, 3}, {1, 2, 3}},
        {0xC500, {1, 2, 3}, {0, 2, 3}},
        {0xA000, {1, 2, 3}, {1, 0, 3}},
        {0xC400, {1, 2, 3}, {0xFFFFFFFF, 2, 3}},
        {0xA100, {1, 2, 3}, {1, 2, 3}},
        {0xC402, {1, 2, 3}, {0xFFFFFFFF, 2, 3}}, // switch 2 is on
        {0xC4FD, {1, 2, 3}, {0, 2, 3}},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(arithmetic) {
    static const Case CASES[] = {
        {0xF020, {0x3FFFFFFF, 9, 1}, {0x40000000, 9, 1}}, // overflow parts the top two bits
        {0xF020, {0xFFFFFFFF, 9, 1}, {0, 9, 1}},
        {0xF006, {21, 9, 0}, {42, 9, 0}},
        {0xE020, {0, 9, 1}, {0xFFFFFFFF, 9, 1}},
        {0xE020, {0xC0000000, 9, 1}, {0xBFFFFFFF, 9, 1}},
        {0xF420, {0xFF00FF00, 9, 0x0FF00FF0}, {0x0F000F00, 9, 0x0FF00FF0}},
        {0x5020, {0x3FFFFFFF, 9, 0x3FFFFFFF}, {0x0FFFFFFF, 0x80000001, 0x3FFFFFFF}},
        {0x5020, {0xFFFFFFFE, 9, 3}, {0xFFFFFFFF, 0xFFFFFFFA, 3}},
        {0x5020, {0xFFFFFFFE, 9, 0xFFFFFFFD}, {0, 6, 0xFFFFFFFD}},
        {0x5005, {6, 7, 0}, {0, 42, 0}},
        {0x1020, {100, 9, 7}, {2, 9 + 14, 7}},
        {0x1020, {7, 0, 7}, {0, 1, 7}},
        {0x1020, {6, 0, 7}, {6, 0, 7}},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(shifts) {
    static const Case CASES[] = {
        {0x8001, {123, 9, 0}, {1230, 9, 0}},
        {0x8080, {7, 9, 0}, {700000000, 9, 0}},
        {0x8002, {(uint32_t)-5, 9, 0}, {(uint32_t)-500, 9, 0}},
        {0x8804, {1999, 9, 0}, {1, 9, 0}},
        {0x8801, {(uint32_t)-19, 9, 0}, {(uint32_t)-1, 9, 0}},
        {0x9008, {0x12345678, 9, 0}, {0x23456780, 9, 0}},
        {0x9000, {0x12345678, 9, 0}, {0x12345678, 9, 0}},
        {0x9083, {0x12345678, 9, 0}, {0x34567800, 9, 0}},
        {0x9880, {0x87654321, 9, 0}, {0x00876543, 9, 0}},
        {0x9C08, {0x87654321, 9, 0}, {0xF8765432, 9, 0}},
        {0x9C08, {0x77654321, 9, 0}, {0x07765432, 9, 0}},
        {0x9408, {0x12345678, 9, 0}, {0x23456788, 9, 0}},
        {0x9A01, {0, 9, 0}, {0x80000000, 9, 0}},
        {0x8C80, {0x01234567, 0x89ABCDEF, 0}, {0x23456789, 0xABCDEF01, 0}},
        {0x8C00, {1, 2, 0}, {1, 2, 0}},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

// Advanced Programming Information, pages 2 to 7.
TEST(special_forms) {
    static const Case CASES[] = {
        {0x1406, {23, 9, 0}, {0, 10, 0}},
        {0x1406, {0x80000005, 9, 0}, {0, 10, 0}},
        {0x1406, {23, 0xFFFFFFFF, 0}, {0xFFFFFFFF, 0, 0}},
        {0x1020, {50, 0xFFFFFFFE, 10}, {9, 2, 10}}, // 50 - 20 - 1 leaves two more tens
        {0x5405, {6, 7, 0}, {0, 42, 0}},
        {0x5020, {0x80000000, 9, 2}, {1, 0, 2}},
        {0x5020, {2, 9, 0x80000000}, {0xFFFFFFFF, 0, 0x80000000}},
        {0x5020, {0x8123ABCD, 9, 0x10000}, {0xFFFF8123, 0xABCD0000, 0x10000}},
        {0x8E20, {0xFC000001, 0, 0}, {0x00000060, 0x3F, 0}},
        {0xA07F, {1, 2, 3}, {1, 0, 3}},
        {0x9480, {0, 9, 0}, {0x80, 9, 0}},
        {0x9A80, {0, 9, 0}, {0xFF000000, 9, 0}},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(codes_that_do_nothing) {
    static const uint16_t CODES[] = {0x0200, 0x0300, 0x0600, 0x0700, 0x6400,
                                     0x67FF, 0x7400, 0xD006, 0xE400};
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        check_cases(&(Case){CODES[i], {0, 2, 3}, {0, 2, 3}}, 1);
        check_cases(&(Case){CODES[i], {0x80000000, 2, 3}, {0x80000000, 2, 3}}, 1);
    }
}

TEST(detract_copies_its_operand_to_fa4_even_if_it_subtracts_nothing) {
    Rig rig;
    rig_bare(&rig, "monrobot", NULL);
    execute(&rig, 0x1020, (Words){4, 0, 11});
    CHECK_EQUAL(rig_register(&rig, "FA4"), 11);
    execute(&rig, 0x1406, (Words){.a = 77});
    CHECK_EQUAL(rig_register(&rig, "FA4"), 77);
    rig_free(&rig);
}

TEST(jumps) {
    static const struct {
        uint16_t instruction;
        uint32_t a, goes_to;
    } CASES[] = {
        {0x33FF, 5, 0x3FF},         {0x3440, 5, 0x040},          {0x6040, 0, 0x040},
        {0x6040, 0x80000000, NEXT}, {0x7040, 0x80000000, 0x040}, {0x7040, 0x7FFFFFFF, NEXT},
        {0x7040, 0, NEXT},
    };
    Rig rig;
    rig_bare(&rig, "monrobot", NULL);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        execute(&rig, CASES[i].instruction, (Words){.a = CASES[i].a});
        CHECK_EQUAL(rig.machine->family->next_address(rig.machine), CASES[i].goes_to);
        CHECK_EQUAL(rig_word(&rig, MON_ACCUMULATOR), CASES[i].a);
    }
    rig_free(&rig);
}

TEST(characters_come_in_and_go_out) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL,
             "start 010\ninput 1 38\ninput 3 80\n010 2200U005 S27XS339 S531S380 28002800\n");
    CHECK_EQUAL(rig_run(&rig, 99), STOP_EMPTY);
    CHECK_TEXT(rig_text(rig.printer), "HI\n"); // the A went to device 2
    CHECK_EQUAL(rig_register(&rig, "FA5"), 0);
    CHECK_EQUAL(rig_register(&rig, "A"), 0x80);
    rig_free(&rig);
}

TEST(magnetic_cards_are_read_written_and_fed) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL,
             "start 010\ncard 01 XX 00000011\ncard 02 XX 00000022\n"
             "010 40XX4801 S0004001 V005T020 080040XX 08004000\n");
    CHECK_EQUAL(rig_run(&rig, 99), STOP_EMPTY);
    CHECK_EQUAL(rig_word(&rig, OPERAND), 0x11);
    CHECK_EQUAL(rig_register(&rig, "FA5"), 0x22);
    rig_free(&rig);
}
