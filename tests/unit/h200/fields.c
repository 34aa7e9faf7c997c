// The operations on fields. A units digit prints as + or A-I if plus, and as - or J-R if minus.
#include "tests/unit/h200/sketch.h"

typedef struct {
    const char *operation, *a, *b;
    const char *result; // all of B
    unsigned on;        // indicators, of OVERFLOW and ZERO_BALANCE
} Case;

// Each case runs both ways through the processor.
static void check_cases(const Case *cases, size_t count) {
    for (size_t i = 0; i < 2 * count; i++) {
        const Case *one = &cases[i / 2];
        char *sketch = format_string("%s; H; A: DCW %s; B: DCW %s", one->operation, one->a, one->b);
        Rig rig;
        sketch_load(&rig, "h4200", sketch, NULL);
        REQUIRE(rig.machine);
        sketch_cpu(&rig)->serial = i % 2;
        h200_review(sketch_cpu(&rig));
        CHECK_EQUAL(rig_run(&rig, 100), STOP_HALT);
        CHECK_TEXT(sketch_field(&rig, "B", (unsigned)utf8_length(one->result)).text, one->result);
        CHECK_EQUAL(rig_register(&rig, "INDICATORS") & (OVERFLOW | ZERO_BALANCE), one->on);
        rig_free(&rig);
        free(sketch);
    }
}

TEST(decimal_addition_follows_the_signs) {
    static const Case CASES[] = {
        {"A A,B", "12", "030", "042", 0},
        {"A A,B", "+12", "+030", "04B", 0},
        {"A A,B", "-12", "+030", "01H", 0},
        {"A A,B", "-42", "030", "01K", 0},
        {"A A,B", "1", "999", "000", OVERFLOW | ZERO_BALANCE},
        {"A A,B", "12345", "10", "55", 0},
        {"A A,B", "7", "#3", "007", 0},
        {"A A,B", "1", "0999999999999999", "1000000000000000", 0},
        {"A A,B", "1", "09999999999999999999", "10000000000000000000", 0},
        {"S A,B", "1", "100000000", "09999999I", 0},
        {"S A,B", "-5", "-003", "00B", 0},
        {"S B", "0", "+123", "00-", ZERO_BALANCE},
        {"A B", "0", "250", "500", 0},
        {"ZA A,B", "@ABC@", "99999", "0012C", 0},
        {"ZS A,B", "+12", "999", "01K", 0},
        {"ZS B", "0", "-12", "1B", 0},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(multiplication_and_division) {
    static const Case CASES[] = {
        {"M A,B", "+99", "@9I000@", "0980A", 0},
        {"M A,B", "-12", "@3D777@", "0040Q", 0},
        {"M A,B", "000", "@70000@", "0000+", ZERO_BALANCE},
        {"D A,B-3", "+07", "+0001000", "014B00F", 0},
        {"D A,B-3", "+07", "-0001000", "014K00O", 0},
        {"D A,B-1", "9", "+0005", "0+0E", ZERO_BALANCE},
        {"D A,B-1", "0", "+0005", "000E", OVERFLOW},
        // 10^21 / (10^19 + 1) is 99, and leaves 10^19 - 99.
        {"LCA +0000000000000000000001000000000000000000000,B; D A,B-21", "10000000000000000001",
         "#43", "000000000000000000009I00999999999999999990A", 0},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(binary_and_logical_operations) {
    static const Case CASES[] = {
        {"BA A,B", "#1B1", "#3C007777", "100", 0},
        {"BA A,B", "#1B1", "#2C7777", "00", 0},
        {"BA A,B", "#1B1", "#10C00777777777777777777", "1000000000", 0},
        {"BS A,B", "#1B1", "#3C010000", "0¢¢", 0},
        {"BS B", "0", "@ABC@", "000", 0},
        {"HA A,B", "#2C0303", "#3C050505", "566", 0},
        {"EXT A,B", "#2C1717", "@ABC@", "A23", 0},
        {"SST A,B,60", "@J@", "@12@", "1K", 0},
        {"SST A,B,77; SST", "@XY@", "@123@", "1XY", 0},
        {"BIM A,B", "#4B-3", "#4B-2", "0006", 0},
        {"BIM A,B", "#4B4096", "#4B4096", "0000", OVERFLOW},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(moves_end_where_they_should) {
    static const Case CASES[] = {
        {"MCW A,B", "@XY@", "@1234@", "12XY", 0},
        {"MCW A,B", "@WXYZ@", "@12@", "YZ", 0},
        {"MCW B,B-1", "0", "@ABCDEFGHIJ@", "JJJJJJJJJJ", 0},
        {"MCW B-1,B", "0", "@ABCDEFGHIJ@", "AABCDEFGHI", 0},
        {"LCA A,B; MCW A", "@XY@", "@12345@", "1XYXY", 0},
        {"EXM A,B,01", "@XY@", "@123@", "12Y", 0},
        {"SI A; EXM A-1,B-2,51", "@XY@", "@123@", "XY3", 0},
        {"MOS A,B,21", "@JK@", "@ABC@", "AAB", 0},
        {"MOS A,B,42", "@JKL@", "@12@", "JK", 0},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(editing) {
    static const Case CASES[] = {
        {"MCE A,B", "-0012345", "@  ,  0.  CR@", "   123.45CR", 0},
        {"MCE A,B", "+0012345", "@  ,  0.  CR@", "   123.45  ", 0},
        {"MCE A,B", "0000000", "@  ,  0.  @", "      .00", 0},
        {"MCE A,B", "0001234", "@  , *0.  @", "****12.34", 0},
        {"MCE A,B", "00123456", "@   , $0.  @", " $1,234.56", 0},
        {"MCE A,B", "123", "@ ,   @", "  123", 0},
        {"MCE A,B", "1234", "@  &  @", "12 34", 0},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

static unsigned comparison(const char *a, const char *b) {
    char *sketch = format_string("C A,B; H; A: DCW %s; B: DCW %s", a, b);
    Rig rig;
    CHECK_EQUAL(sketch_run(&rig, sketch), STOP_HALT);
    unsigned result = rig_register(&rig, "INDICATORS") & COMPARISON;
    rig_free(&rig);
    free(sketch);
    return result;
}

TEST(comparison_is_of_b_with_a_and_ignores_signs) {
    CHECK_EQUAL(comparison("19", "21"), HIGH);
    CHECK_EQUAL(comparison("21", "19"), LOW);
    CHECK_EQUAL(comparison("5", "005"), EQUAL);
    CHECK_EQUAL(comparison("915", "15"), EQUAL);
    CHECK_EQUAL(comparison("+5", "-5"), HIGH);
    CHECK_EQUAL(comparison("2000000001", "1999999999"), LOW);
}

TEST(marks_move_as_each_operation_says) {
    Rig rig;
    sketch_run(&rig,
               "MCW A,B; LCA A,C; EXM A-1,D,06; H; [R]A: DCW 12; B: DCW 000; C: DCW 000; D: DC 7");
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "B") - 2, 7).text,
               "W00 01 I02 W00 W01 I02 W07");
    rig_free(&rig);
    sketch_run(&rig, "SW A,A-1; SI A; CW A-3; CI A-2,A-2; H; [J]DCW 12; A: DC 34");
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "A") - 3, 4).text, "01 02 W03 R04");
    rig_free(&rig);
}

TEST(the_address_registers_are_left_past_the_fields) {
    Rig rig;
    sketch_run(&rig, "A A,B; H; A: DCW 12; B: DCW 00000");
    CHECK_EQUAL(rig_register(&rig, "AAR"), rig_address(&rig, "A") - 2);
    CHECK_EQUAL(rig_register(&rig, "BAR"), rig_address(&rig, "B") - 5);
    rig_free(&rig);
}

TEST(translation_and_look_up) {
    Rig rig;
    sketch_run(&rig, "MAT A,B,T; SI A; MIT A-2,C-5,T,02; H; A: DCW 012; B: DCW #3; C: DCW #6; "
                     "T: MORG 64; DC @UVWXYZ@");
    CHECK_TEXT(sketch_field(&rig, "B", 3).text, "UVW");
    CHECK_TEXT(sketch_field(&rig, "C", 6).text, "UVWXYZ");
    rig_free(&rig);

    sketch_run(&rig, "TLU @20@,T,02; H; DCW 0; DCW @ONE10@; F: DCW @TWO20@; T: DCW @SIX60@");
    CHECK_EQUAL(rig_register(&rig, "BAR"), rig_address(&rig, "F") - 2);
    CHECK_EQUAL(rig_register(&rig, "INDICATORS"), EQUAL);
    rig_free(&rig);
    sketch_run(&rig, "TLU @30@,T,02; H; DCW 0; DCW @ONE10@; T: DCW @SIX60@");
    CHECK_EQUAL(rig_register(&rig, "INDICATORS"), HIGH);
    rig_free(&rig);
}

// The value is mantissa * 2^(exponent - 34): 1.5 has the mantissa 3 * 2^33 and the exponent 0.
static void check_floating(const char *operations, const char *a, const char *b, const char *sum) {
    char *sketch = format_string("FMA A,00,02; %s; FMA R,00,00; H; A: DCW %s; B: DCW %s; "
                                 "R: DC #8; E: DC %s",
                                 operations, a, b, sum);
    Rig rig;
    CHECK_EQUAL(sketch_run(&rig, sketch), STOP_HALT);
    CHECK_TEXT(sketch_field(&rig, "R", 8).text, sketch_field(&rig, "E", 8).text);
    rig_free(&rig);
    free(sketch);
}

TEST(floating_point) {
    check_floating("NOP", "F1.5", "0", "#8C3000000000000000");
    check_floating("NOP", "F-.25", "0", "#8C6000000000007776");
    check_floating("FMA B,00,10", "F1.5", "F2.5", "#8C2000000000000002");
    check_floating("FMA B,00,11", "F1.5", "F2.5", "#8C6000000000000000");
    check_floating("FMA B,00,11", "F1.5", "F1.5", "#8B0");
    check_floating("FMA B,00,13", "F1.5E3", "F-4", "F-6000");
    check_floating("FMA B,00,12", "F3", "F1", "#8C2525252525257776");
    check_floating("FAA 01,00; FAA 10,10", "F1.5", "0", "F3");
    check_floating("BMS 05,02", "F1.5", "0", "#8C0600000000000000");
    check_floating("FMA B,00,03; FAA 70,10", "0", "-00000000100", "F-100");
}

TEST(floating_point_indicators_branch_once) {
    Rig rig;
    sketch_run(&rig, "FMA A,70,12; FMA ON,04,05; H; ON: FMA BAD,04,05; FMA A,00,02; FAA 00,13; "
                     "FMA GOOD,02,05; BAD: H; GOOD: H; A: DCW F1E600");
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "GOOD"));
    rig_free(&rig);
}
