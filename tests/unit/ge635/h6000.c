// The Honeywell 6000: EIS against plain arithmetic, its faults, and the rules of its GMAP.
#include "emu/ge635/gmap/disassembler.h"
#include "emu/ge635/isa/instructions.h"
#include "formats/disk/gcos_words.h"
#include "tests/unit/ge635/cards.h"

enum { DATA = 1024 };

static void load_h6000(Rig *rig, const char *brief) {
    char *whole = format_string("ABS|ORG 64|%s|END 64", brief);
    load_for(rig, "h6000", NULL, whole);
    free(whole);
}

static void check_words(Rig *rig, const char *brief, uint32_t from, const char *expected) {
    Output *got = output_to_memory(unit_diag());
    output_printf(got, "%s:", brief);
    for (size_t i = 0; rig->machine && i <= strlen(expected) / 13; i++) {
        output_printf(got, " %012llo", (unsigned long long)rig_word(rig, from + (uint32_t)i));
    }
    char *wanted = format_string("%s: %s", brief, expected);
    CHECK_TEXT(output_contents(got, NULL), wanted);
    free(wanted);
    output_close(got);
    rig_free(rig);
}

static void check_assembly(const char *brief, const char *expected) {
    Rig rig;
    load_h6000(&rig, brief);
    check_words(&rig, brief, 64, expected);
}

// The program ends with `stop`, and leaves those words at DATA.
static void check_run(const char *brief, const char *stop, const char *expected) {
    Rig rig;
    char *whole = format_string("R:EQU 1024|%s", brief);
    load_h6000(&rig, whole);
    free(whole);
    REQUIRE(rig.machine);
    rig_run(&rig, 1000);
    CHECK_CONTAINS(rig.machine->stop_message, stop);
    check_words(&rig, brief, DATA, expected);
}

#define FINI "|MME GEFINI|"

// The words are those that Honeywell's GMAP of 1982 punches.
TEST(the_later_gmap_makes_the_real_ones_words) {
    check_assembly("DEC .3,2.5B35,-1.9B35,1D0",
                   "776463146315 000000000002 777777777776 002400000000 000000000000");
    check_assembly("M:EQU -1|VFD 36/M,36/7/0|IFL M,0,1|DEC 4",
                   "000000777777 000000000007 000000000004");
    check_assembly("IFG 'AA','Z',1|DEC 1|IFE 'A','A ',1|DEC 2|DEC 3", "000000000001 000000000003");
    check_assembly("NOP|EVEN|INHIB ON|ARG 1|EIGHT",
                   "000000011000 000000011007 000001000000 000005710204");
    check_assembly("LDA =V36/5|LDA =1|DFLD =1D0|LDA =2AAB",
                   "000111235000 000104235000 000106433000 000110235000 000000000001 000000000000");
    check_assembly("LDA =1|ORG 64|DEC 7", "000000000007 000000000000 000000000001");
    check_assembly("X:LDX 2,5,DU|TRA X,$|LDA -1,3,7|AWDX 5,3,2",
                   "000005222003 777777710004 777777235113 200005507413");
    check_assembly("VFD A9/Q,U9/Q,R18/Q|UASCI 1,A B|WEF 1,2",
                   "161121000050 101040102040 550110020001");
    check_assembly("MLR (1,1,1,7),(,1,,QL),377,1|ARG 5|ADSC6 1,5,2",
                   "377446100577 000005000000 000001520012");
    check_assembly(
        "CSL (1),(,1),3,1,1|BDSC 64,100,2,5,3|AD3D (1),(,1),(,,1),1|NDSC9 64,1,63,2,-5,3",
        "403440060500 300100450144 020240222500 300100227377");
    check_assembly("MICROP (MVC,3),(INSB,7),(MFLC,16),1H/", "323207160061");
}

TEST(every_later_instruction_disassembles_to_itself) {
    uint64_t seed = 19;
    Object object = {.family = "ge635", .model = "h6000"};
    Segment *segment = object_add_segment(&object, "", "");
    segment->has_start = true;
    for (uint32_t i = 0; i < 12 * GE_OPCODES * 4; i++) {
        GeWord word = unit_random(&seed) & GE_WORD_MASK;
        word &= unit_random(&seed); // few bits are set, as in real instructions
        word &= i / 4 / GE_OPCODES % 2 ? GE_WORD_MASK : 0000177777777;
        if (i % 4 == 0) {
            word = (word & ~(GeWord)0777400) | ge_instruction_word(0, i / 4 % GE_OPCODES, 0);
        }
        LIST_ADD(&segment->words,
                 (ObjectWord){word, 64 + i, 0, i % 4 ? WORD_DATA : WORD_INSTRUCTION});
    }
    Output *source = output_to_memory(unit_diag());
    REQUIRE(ge_disassemble(&object, source));
    CHECK_CONTAINS(output_contents(source, NULL), " NDSC4 ");
    Rig rig;
    rig_load(&rig, "h6000", NULL, output_contents(source, NULL));
    REQUIRE(rig.machine);
    size_t same = 0;
    for (size_t i = 0; i < segment->words.count; i++) {
        same += rig_word(&rig, 64 + (uint32_t)i) == segment->words.items[i].value;
    }
    CHECK_EQUAL(same, segment->words.count);
    rig_free(&rig);
    output_close(source);
    object_free(&object);
}

// A sign and fifteen digits of nine bits.
static void put_number(Rig *rig, uint32_t address, int64_t value) {
    char text[24];
    snprintf(text, sizeof text, "%+016lld", (long long)value);
    for (uint32_t i = 0; i < 4; i++) {
        const char *at = text + 4 * (size_t)i;
        rig_set_word(rig, address + i,
                     (GeWord)at[0] << 27 | (GeWord)at[1] << 18 | (GeWord)at[2] << 9 |
                         (GeWord)at[3]);
    }
}

static int64_t get_number(const Rig *rig, uint32_t address) {
    char text[17] = "";
    for (uint32_t i = 0; i < 16; i++) {
        text[i] = (char)ge_bits(rig_word(rig, address + i / 4), 9 * (i % 4), 9);
    }
    return strtoll(text, NULL, 10);
}

static int64_t quotient(int64_t dividend, int64_t divisor, bool round) {
    int64_t magnitude = (2 * llabs(dividend) + (round ? llabs(divisor) : 0)) / (2 * llabs(divisor));
    return (dividend < 0) != (divisor < 0) ? -magnitude : magnitude;
}

// The operands are in thousandths and in tenths, and the result in hundredths.
TEST(decimal_arithmetic_agrees_with_integers) {
    static const char *const NAMES[] = {"AD3D", "SB3D", "MP3D", "DV3D"};
    uint64_t seed = 6000;
    for (size_t i = 0; i < 2 * COUNT_OF(NAMES); i++) {
        bool round = i % 2;
        char *brief = format_string(
            "%s ,,,%d|NDSC9 1024,0,16,1,-3|NDSC9 1028,0,16,1,-1|NDSC9 1032,0,16,1,-2|TRA 64",
            NAMES[i / 2], round);
        Rig rig;
        load_h6000(&rig, brief);
        for (int trial = 0; trial < 2000; trial++) {
            int64_t a = ((int64_t)(unit_random(&seed) % 2000001) - 1000000) >> trial % 16;
            int64_t b = ((int64_t)(unit_random(&seed) % 2000001) - 1000000) >> trial % 13;
            a += a == 0;
            const int64_t expected[] = {quotient(100 * b + a, 10, round),
                                        quotient(100 * b - a, 10, round),
                                        quotient(a * b, 100, round), quotient(10000 * b, a, round)};
            put_number(&rig, DATA, a);
            put_number(&rig, DATA + 4, b);
            rig_run(&rig, 2);
            CHECK_EQUAL(get_number(&rig, DATA + 8), expected[i / 2]);
            CHECK_EQUAL(rig_register(&rig, "IR") >> 16,
                        2 * (expected[i / 2] == 0) + (expected[i / 2] < 0));
        }
        rig_free(&rig);
        free(brief);
    }
}

TEST(the_widest_exponents_are_aligned) {
    // 1 E127 and 1 E-128: the sum keeps its first digit, and the product is 1 E-1.
    check_run("AD3D|NDSC9 A,0,3,0|NDSC9 B,0,3,0|NDSC9 R,0,4,0|MP3D|NDSC9 A,0,3,0|NDSC9 "
              "B,0,3,0|NDSC9 R+1,0,4,0" FINI "A:OCT 053061177000|B:OCT 053061200000",
              "GEFINI", "053061060176 053060061377");
    check_run("MP2D|NDSC9 R,0,3,0|NDSC9 R,0,3,0|ORG R|OCT 053062177000", "exponent overflow",
              "053064376000");
}

TEST(decimal_faults_come_after_what_fits_is_stored) {
    check_run("MVN|NDSC9 A,0,4,3|NDSC9 R,0,2,3|A:ASCII 1,1234", "overflow", "063064000000");
    check_run("MVN ,,,,1|NDSC9 A,0,4,3,-1|NDSC9 R,0,3,3|A:ASCII 1,1234", "truncation",
              "061062063000");
    check_run("DTB|NDSC9 A,0,3,3|NDSC9 R,0,1|A:ASCII 1,256", "overflow", "400000000000");
    check_run("DTB|NDSC9 A,0,4,1|NDSC9 R,0,1" FINI "A:ASCII 1,-256", "GEFINI", "400000000000");
    check_run("DV2D|NDSC9 A,0,1,3|NDSC9 R,0,1,3|A:ASCII 1,0", "divide check", "000000000000");
    check_run("MVN|NDSC9 A,0,2,3|NDSC9 R,0,2,3|A:ASCII 1,1:", "illegal descriptor, digit",
              "000000000000");
    check_run("MVE|ADSC9 A,0,1|ADSC9 B,0,1|ADSC9 R,0,2|A:ASCII 1,1|B:MICROP (MVC,2)",
              "micro-operation", "061000000000");
}

TEST(a_string_may_be_long_overlap_itself_or_lie_by_a_register) {
    check_run("LDQ 5000,DL|MLR ,(,1),21|ADSC6 0|ADSC6 R-833,0,Q" FINI "NOP", "GEFINI",
              "212100000000");
    check_run("MLR|ADSC6 R,1,11|ADSC6 R,0,11" FINI "ORG R|BCI 2,0123456789AB", "GEFINI",
              "010203040506 071011212222");
    check_run("AWDX R,,5|LDX1 3,DU|A6BD 0,1,5|MLR (,,1),(1,,,1)|ARG D|ADSC6 0,1,2,5" FINI
              "D:ADSC6 T,0,2|T:BCI 1,AB",
              "GEFINI", "000000000000 002122000000");
    check_run("XEC M|AOS R" FINI "M:MLR ,,7|ADSC6 0|ADSC6 R,0,1", "GEFINI", "070000000001");
}

TEST(a_move_to_packed_digits_finds_an_overpunched_sign) {
    check_run("MLR ,,400|ADSC6 T,0,2|ADSC4 R,0,3|MLR ,,400|ADSC6 T,2,2|ADSC4 R,4,3" FINI
              "T:BCI 1,1K1B",
              "GEFINI", "022320022300");
}

TEST(an_edit_blanks_a_zero_and_takes_a_new_table) {
    check_run("MVNE|NDSC9 A,0,3,3|ADSC9 B,0,3|ADSC9 R,0,4" FINI
              "A:ASCII 1,000|B:MICROP (SES,12),(INSB,7),(MVC,3)",
              "GEFINI", "040040040040");
    check_run("MVNE|NDSC9 A,0,3,1|ADSC9 B,0,6|ADSC6 R,0,2" FINI
              "A:ASCII 1,-05|B:MICROP (LTE,2),1H*,(LTE,4),1H^,(MVZA,1),(MORS,1)",
              "GEFINI", "544500000000");
}

TEST(points_that_the_processor_manual_settles) {
    // An inverted division by zero changes no register, and shows the dividend's sign.
    check_run("LDA V|STA 7|LDE 0,DU|LDAQ R|FDI =-1.|V:TRA *+1|LDA 6|ANA =O600000,DL|STA R" FINI
              "NOP",
              "GEFINI", "000000600000");
    // An overflow in a repeat's last round leaves tally runout on.
    check_run("LDI =O4000,DL|LDA B|RPT 1,1,TOV|ADA B,1|STI R" FINI "B:OCT 200000000000", "GEFINI",
              "000000246000");
}

TEST(stored_words_come_back) {
    uint64_t seed = 36;
    GeWord words[1000];
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        words[i] = unit_random(&seed) & GE_WORD_MASK;
    }
    Output *output = output_to_memory(unit_diag());
    gcos_write_words(output, words, COUNT_OF(words));
    size_t size = 0;
    const char *bytes = output_contents(output, &size);
    GcosWords read = {0};
    REQUIRE(gcos_read_words(input_from_memory("words", bytes, size, unit_diag()), &read,
                            STATUS_TROUBLE));
    REQUIRE(read.count == COUNT_OF(words));
    CHECK_EQUAL(memcmp(read.items, words, sizeof words), 0);
    free(read.items);
    output_close(output);
}
