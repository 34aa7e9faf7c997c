#include "emu/h200/system/segment.h"
#include "tests/unit/h200/sketch.h"

// The sketch is assembled at 100, which is octal 144, with three-character addresses.
static void check_code(const char *sketch, const char *expected) {
    char *whole = format_string("ORG 100; ADMODE 3; %s; END 100", sketch);
    unsigned count = 1;
    for (const char *at = expected; *at; at++) {
        count += *at == ' ';
    }
    Rig rig;
    sketch_assemble(&rig, "h4200", whole);
    CHECK_TEXT(rig.machine ? sketch_octal(&rig, 100, count).text : unit_messages(), expected);
    rig_free(&rig);
    free(whole);
}

static void check_message(const char *sketch, const char *message) {
    char *whole = format_string("ADMODE 3; %s; END", sketch);
    size_t earlier = strlen(unit_messages());
    Rig rig;
    sketch_assemble(&rig, "h200", whole);
    CHECK_CONTAINS(unit_messages() + earlier, message);
    CHECK_EQUAL(rig.machine == NULL, !strstr(message, "warning"));
    rig_free(&rig);
    free(whole);
}

TEST(constants) {
    check_code("DCW 12; DC +12; DC -12", "W01 02 01 22 01 42");
    check_code("DCW @A B@; DC :A:; DC /@/; DC =A#=; DC FAF", "W21 15 22 21 72 21 52 21");
    check_code("DCW #2; DC #3AA B; DC =1B9", "W15 15 21 15 22 11");
    check_code("DC #2B212; DC #2B-1; DC #2C7701; DC #2C7", "03 24 77 77 77 01 70 00");
    check_code("DC #12B1180591620717411303424", "20 00 00 00 00 00 00 00 00 00 00 00"); // 2^70
    check_code("DCW F1E1", "W24 00 00 00 00 00 00 03");
    check_code("DSA 65+X1,(2),42", "W10 01 01 70 00 02 42");
    check_code("REP 3; A: DCW 12; DSA A", "W01 02 W01 02 W01 02 W00 01 45");
}

TEST(mark_codes) {
    check_code("[L]DCW 12; [R]DCW 12; [L]DC 12; [R]DC 1", "R01 02 W01 I02 I01 02 I01");
    check_code("[A]DC 12; [B]DCW 12; [C]DCW 12; [D]DCW 12", "W01 02 I01 02 R01 02 01 W02");
    check_code("[E]DCW 12; [F]DCW 12; [G]DCW 12; [H]DCW 12", "01 I02 01 R02 I01 I02 I01 W02");
    check_code("[I]DCW 12; [J]DCW 12; [K]DCW 12; [M]DCW 12", "I01 R02 W01 I02 W01 W02 W01 R02");
    check_code("[N]DCW 12; [P]DCW 12; [S]DCW 12; [T]DCW 12", "01 02 R01 W02 R01 I02 R01 R02");
}

TEST(instructions_and_addresses) {
    check_code("A 1,2; ADMODE 2; A 1; ADMODE 4; B 1+X15; B (1); B 1+Y1",
               "W36 00 00 01 00 00 02 W36 00 01 W65 36 00 00 01 W65 40 00 00 01 W65 42 00 00 01");
    check_code("B *+4-1; B 0-1+X2", "W65 00 01 47 W65 27 77 77");
    check_code("V: CEQU #2C1102; PCB *,V,Q,7,W; W: CEQU #1C10", "W64 00 01 44 11 02 50 07 10");
    check_code("36 1; 71", "W36 00 00 01 W71");
    check_code("MAT 1,2,T; T: EQU 4160", "W60 00 00 01 00 00 02 01 01");
    check_code("F: EQU 5+X3; B F+1; B F+X0", "W65 30 00 06 W65 00 00 05");
    check_code("X1: EQU 4; SW X1,0+X1", "W22 00 00 04 10 00 00");
    check_code("DSA A; A: EQU B+1; B: EQU *", "W00 01 50");
    check_code("GEN 3,+2,-1; BCT 10,45", "W65 00 00 12 45 W65 00 00 14 44 W65 00 00 16 43");
}

TEST(tags_name_the_end_that_their_column_says) {
    check_code("DSA A,B; A: B 0; >B: B 0", "W00 01 52 00 01 61");
    check_code("DSA A,B; A: DC 12; >B: RESV 2", "W00 01 53 00 01 54");
    check_code("DSA A,B; >A: ORG 200; B: MORG 64", "W00 01 52 00 04 00");
    check_code("102: DCW 12; NOP; 103: NOP", "W40 W01 02 W40");
    check_code("SFX A; L: DSA L; SFX B; L: DSA L,LA; SFX", "W00 01 46 W00 01 54 00 01 46");
}

TEST(short_literals_are_shared_and_long_ones_repeated) {
    check_code("A +1,+1; LITORG; NOP", "W36 00 01 53 00 01 53 W21 W40");
    check_code("C @AAAAAA@,@AAAAAA@", "W33 00 01 60 00 01 66 W21 21 21 21 21 21 W21");
    check_code("T: LCR +T,77", "W25 00 01 53 77 W00 01 44");
    check_code("SW #1B1; LITORG 110; SW #1B1; ORG 109; NOP",
               "W22 00 01 56 00 00 00 00 00 W40 W01 W22 00 01 63 W01");
}

TEST(areas_punctuate_and_load_nothing) {
    check_code("DC 1234567; ORG 100; T: DA 2X3,R; F:  2,3; S:  1; DSA T,F; DSA S",
               "01 W02 03 04 W05 06 R07 W00 01 44 00 01 46 W00 01 44");
    check_code("DSA T,F; T: DA 1X4,X2; >F:  2,3", "W20 01 52 20 01 53");
    check_code("RESV,A 2; RESV, 1; RESV 1; DC 1", "21 21 15 00 01");
    check_code("DCW 1; CLEAR 100,102,77", "W01 77 77 00");
}

TEST(each_fault_has_its_card_and_column) {
    check_message("A X,Y", "deck:2: error: column 21: undefined tag X");
    check_message("A X,Y", "deck:2: error: column 23: undefined tag Y");
    check_message("TOTAL: A TOTL", "is it TOTAL?");
    check_message("T: NOP; T: NOP",
                  "deck:3: error: column 8: the tag T is already defined, on card 2");
    check_message("9T: NOP", "deck:2: error: column 8: a tag is a letter");
    check_message("SEVENCH: NOP", "error: column 8: a tag has at most 6");
    check_message("MOVE 1,2", "deck:2: error: column 15: MOVE is no operation code");
    check_message("[Z]NOP", "error: column 7: 'Z' is no mark code");
    check_message("A 1,,2", "error: column 23: an address is missing");
    check_message("A (1", "error: column 23: a right parenthesis");
    check_message("A (1+X1)", "error: column 21: an address cannot be both");
    check_message("A 1+X7", "error: column 21: a three-character address can name only X1 to X6");
    check_message("ADMODE 2; A (1)", "error: column 21: a two-character address cannot");
    check_message("A 1,32768", "error: column 23: address 32768 is outside 0 to 32767");
    check_message("BCT 1,48", "error: column 23: a variant is two octal digits");
    check_message("MAT 1,2,T; T: EQU 65", "error: column 25: a translation table begins");
    check_message("DCW @OPEN", "error: column 21: no second '@'");
    check_message("DCW @A_B@", "error: column 23: '_' is no Series 200 character");
    check_message("DCW 12A", "error: column 23: 'A' is out of place");
    check_message("DCW #1B64", "error: column 24: the number does not fit 1 position");
    check_message("DCW #1C18", "error: column 25: 8 is no octal digit");
    check_message("DCW #1C123", "error: column 26: there are more than 2 octal digits");
    check_message("DCW F1E999", "error: column 21: the floating-point number is out of range");
    check_message("DCW", "error: column 21: the constant is missing");
    check_message("DCW #41", "warning: column 21: Easycoder allowed 40");
    check_message("ORG LATER; LATER: NOP", "error: column 21: LATER must be defined before");
    check_message("MORG 48", "error: column 21: MORG takes a power of 2");
    check_message("ADMODE 5", "error: column 21: an address's length is a number from 2 to 4");
    check_message("A: EQU B; B: EQU A", "error: column 21: B is defined by itself");
    check_message("EQU 5", "error: column 8: the tag is missing");
    check_message("DA 1X5; F:  4,6", "deck:3: error: column 23: this field's last position");
    check_message("F:  4,6", "error: column 15: the operation code is missing");
    check_message("REP 2; ORG 5",
                  "deck:2: error: column 15: a constant or an instruction must follow");
    check_message("GEN 2,1,1; B 5", "deck:2: error: column 25: the next card has no operand");
    check_message("CLEAR 9,8", "error: column 23: the highest address, 8, is below");
    check_message("ORG 524287; DC 12", "deck:3: error: column 15: the statement lies beyond");
    check_message("TLU 1,2,02", "warning: column 15: the h200 lacks the instruction TLU");
}

static void check_model(const char *sketch, const char *model) {
    Rig rig;
    sketch_assemble(&rig, "h4200", sketch);
    CHECK_TEXT(rig.object.model, model);
    rig_free(&rig);
}

TEST(the_object_names_a_model_that_has_what_it_needs) {
    check_model("M 1,2; END", "h200");
    check_model("TLU 1,2,02; END", "h1200");
    check_model("RESV 140000; END", "h2200");
    check_model("ADMODE 4; B 1; END", "h4200");
}

TEST(ex_runs_a_segment_before_the_next_overlays_it) {
    Rig rig;
    sketch_assemble(&rig, "h200",
                    "ADMODE 3; ORG 500; N: DCW 00; ONE: A +5,N; B LOAD; EX ONE; "
                    "ORG ONE; TWO: A +7,N; B 130; XFR TWO; "
                    "ORG ONE; THREE: A N; B (139); NOP; LOAD: END THREE");
    CHECK_EQUAL(rig_run(&rig, 100), STOP_EXIT);
    CHECK_TEXT(sketch_field(&rig, "N", 2).text, "24");
    CHECK_EQUAL(rig.machine->instructions, 6);
    rig_free(&rig);
}

// Any characters with any marks must come back, however little they are like a program.
TEST(random_objects_disassemble_to_the_same_words) {
    for (uint64_t round = 1; round <= 150; round++) {
        uint64_t seed = round;
        Rig first;
        rig_bare(&first, "h4200", NULL);
        Segment *segment = object_add_segment(&first.object, "RANDOM", "01");
        uint32_t address = (uint32_t)(unit_random(&seed) % (round % 2 ? 40 : 40000));
        segment->has_start = true;
        segment->start = address;
        for (unsigned i = 0; i < 300; i++, address++) {
            uint64_t bits = unit_random(&seed);
            bool marked = bits % 5 == 0;
            uint64_t value = (bits >> 8 & (marked || bits >> 16 & 1 ? DATA_BITS : 3)) |
                             (marked ? WORD_MARK : 0) | (bits % 31 ? 0 : ITEM_MARK);
            address += bits % 97 ? 0 : address > 20 && bits >> 20 & 1 ? (uint32_t)-9 : 9;
            WordKind kind = marked && round % 3 ? WORD_INSTRUCTION : WORD_DATA;
            LIST_ADD(&segment->words,
                     (ObjectWord){bits % 89 ? value : MARKS_ONLY | ITEM_MARK, address, 0, kind});
        }
        CHECK(first.machine->family->disassemble(&first.object, first.listing));
        Rig second;
        rig_load(&second, "h4200", NULL, rig_text(first.listing));
        CHECK_TEXT(second.machine ? "" : unit_messages(), "");
        const Segment *again = second.object.segments.items[0];
        bool same = again->words.count == segment->words.count && again->start == segment->start;
        for (size_t i = 0; same && i < again->words.count; i++) {
            same = again->words.items[i].value == segment->words.items[i].value &&
                   again->words.items[i].address == segment->words.items[i].address;
        }
        CHECK_EQUAL(same ? 0 : round, 0);
        rig_free(&second);
        rig_free(&first);
    }
}
