#include "formats/card/punch_code.h"

#include "formats/card/ebcdic.h"
#include "tests/unit/unit.h"

static const char *const MACHINE_CODES[] = {"h400", "h200", "h800", "ge", "1401"};

// "A=12-1 B=12-2": each character must have those holes.
static void check_punches(const char *name, const char *table) {
    const PunchCode *code = punch_code_named(name);
    while (*table) {
        int character = character_of_code_point(code, utf8_next(&table));
        char *punches = copy_text(table + 1, strcspn(table + 1, " "));
        CHECK_TEXT(character < 0 ? "none" : holes_name(code->holes[character]).text, punches);
        table += 1 + strlen(punches);
        table += *table == ' ';
        free(punches);
    }
}

TEST(a_machine_code_has_64_distinct_spellings_and_punches) {
    for (size_t i = 0; i < COUNT_OF(MACHINE_CODES); i++) {
        const PunchCode *code = punch_code_named(MACHINE_CODES[i]);
        for (int character = 0; character < CODE_CHARACTERS; character++) {
            CodePoint code_point = code->code_points[character];
            CHECK(code_point != '~' && !code_point_is_control(code_point) &&
                  code_point == code_point_upper(code_point));
            CHECK_EQUAL(character_of_code_point(code, code_point), character);
            CHECK_EQUAL(character_of_holes(code, code->holes[character]), character);
        }
    }
}

TEST(every_character_of_a_machine_code_can_be_typed_in_ascii) {
    for (size_t i = 0; i < COUNT_OF(MACHINE_CODES); i++) {
        uint64_t typed = 0;
        for (CodePoint code_point = ' '; code_point <= '~'; code_point++) {
            int character = character_of_code_point(punch_code_named(MACHINE_CODES[i]), code_point);
            typed |= character < 0 ? 0 : UINT64_C(1) << character;
        }
        CHECK_EQUAL(typed, UINT64_MAX);
    }
}

TEST(all_codes_share_the_digits_letters_and_commonest_signs) {
    for (size_t i = 0; punch_code_at(i); i++) {
        check_punches(punch_code_at(i)->name, "0=0 1=1 9=9 A=12-1 I=12-9 J=11-1 R=11-9 S=0-2 Z=0-9 "
                                              "/=0-1 .=12-3-8 $=11-3-8 *=11-4-8 ,=0-3-8  =blank");
    }
}

// EASY II manual, Appendix E.
TEST(honeywell_punches) {
    const char *regular = "'=2-8 ==3-8 :=4-8 >=6-8 &=7-8 <=5-8 ;=12-2-8 )=12-4-8 %=12-5-8 ■=12-6-8 "
                          "#=11-2-8 \"=11-5-8 ≠=11-6-8 @=0-2-8 (=0-4-8 ␍=0-5-8 □=0-6-8 ¢=0-7-8";
    check_punches("h400", regular);
    check_punches("h800", regular);
    check_punches("h200", regular);
    check_punches("h400", "+=12 -=11 ?=12-0 !=11-0");
    check_punches("h800", "+=12 -=11 ?=12-0 !=11-0");
    check_punches("h200", "+=12-0 -=11-0 ?=12 !=11");
}

TEST(honeywell_stand_ins) {
    check_punches("h400", "]=12-6-8 \\=11-6-8 ~=0-5-8 ©=0-5-8 [=0-6-8 ^=0-7-8 {=12-0 }=11-0 "
                          "½=11-0 |=none _=none");
}

TEST(ge_punches) {
    check_punches("ge", "[=2-8 #=3-8 @=4-8 :=5-8 >=6-8 ?=7-8 &=12 ]=12-4-8 (=12-5-8 <=12-6-8 "
                        "\\=12-7-8 ^=11-0 -=11 )=11-5-8 ;=11-6-8 '=11-7-8 +=12-0 _=0-2-8 %=0-4-8 "
                        "==0-5-8 \"=0-6-8 !=0-7-8 ↑=11-0 ←=0-2-8");
}

TEST(ibm_1401_punches) {
    check_punches("1401", "&=12 -=11 ?=12-0 !=11-0 ^=2-8 #=3-8 @=4-8 (=7-8 '=0-2-8 %=0-4-8 ==0-5-8 "
                          "+=0-7-8 _=11-7-8 )=12-4-8 \"=12-7-8 {=7-8 |=0-2-8 ~=0-5-8 }=12-7-8");
    CHECK_EQUAL(character_of_code_point(punch_code_named("1401"), 'A'), 061);
}

TEST(keypunch_punches) {
    check_punches("026", "&=12 -=11 #=3-8 @=4-8 %=0-4-8 ⌑=12-4-8 +=12 !=11-0 (=none }=none [=none");
    check_punches("026f", "+=12 -=11 ==3-8 '=4-8 (=0-4-8 )=12-4-8 @=none {=none }=none");
    check_punches("029", "&=12 -=11 #=3-8 @=4-8 %=0-4-8 <=12-4-8 :=2-8 '=5-8 ==6-8 \"=7-8 ¢=12-2-8 "
                         "(=12-5-8 +=12-6-8 |=12-7-8 !=11-2-8 )=11-5-8 ;=11-6-8 ¬=11-7-8 _=0-5-8 "
                         ">=0-6-8 ?=0-7-8 {=12-0 }=11-0");
}

TEST(characters_are_numbered_as_the_machines_number_them) {
    CHECK_EQUAL(character_of_code_point(punch_code_named("h400"), ' '), 015);
    CHECK_EQUAL(character_of_code_point(punch_code_named("h400"), 'A'), 021);
    CHECK_EQUAL(character_of_code_point(punch_code_named("h200"), '-'), 040);
    CHECK_EQUAL(character_of_code_point(punch_code_named("ge"), ' '), 020);
    CHECK_EQUAL(character_of_code_point(punch_code_named("ge"), '-'), 052);
}

TEST(ebcdic_is_every_pattern_with_at_most_one_of_rows_1_to_7) {
    bool seen[HOLE_PATTERNS] = {false};
    for (unsigned byte = 0; byte < EBCDIC_BYTES; byte++) {
        Holes holes = holes_of_ebcdic((uint8_t)byte);
        CHECK(!seen[holes] && __builtin_popcount(holes & 00774U) <= 1);
        seen[holes] = true;
    }
}

TEST(ebcdic_control_bytes_and_lower_case) {
    static const struct {
        uint8_t byte;
        const char *punches;
    } KNOWN[] = {
        {0x00, "12-0-1-8-9"}, {0x02, "12-2-9"}, {0x40, "blank"},   {0x81, "12-0-1"},
        {0x91, "12-11-1"},    {0xA2, "11-0-2"}, {0xE0, "0-2-8"},   {0xFF, "12-11-0-7-8-9"},
        {0x6A, "12-11"},      {0x79, "1-8"},    {0x70, "12-11-0"},
    };
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++) {
        CHECK_TEXT(holes_name(holes_of_ebcdic(KNOWN[i].byte)).text, KNOWN[i].punches);
    }
}
