// Times against Auerbach's reports, in microseconds. operations.c has those of the 1800's manual.
#include "emu/h800/system/system.h"
#include "emu/machine/elapsed.h"
#include "tests/unit/h800/deck.h"

static const char DATA[] = "A|FLDEC||2.5\nB|FLDEC||1.5\nC|RESERVE||20\nBIG|DEC||+9\nSMALL|DEC||+1\n"
                           "FOUR|OCT||-4\nONE|OCT||-1\nZ,X1|SPEC||||A\nZ,R0|SPEC||||A\n"
                           "Z,R1|SPEC||||C\nZ,X2|SPEC||||2096\nZ,SC|SPEC||||512\n"
                           "Z,MXR|MASKBASE||S,0|F,0\n|END\n";

static void load_on(Rig *rig, const char *model, const char *lines) {
    char *whole = format_string("%s\n%s", lines, DATA);
    char *deck = punched(whole);
    bool is_8200 = strcmp(model, "h8200") == 0;
    rig_load(rig, is_8200 ? "h1800" : model, NULL, deck);
    REQUIRE(rig->machine);
    if (is_8200) { // the bench takes the name for the whole machine
        ((H800System *)rig->machine)->cpu.model = &H800_MODEL_TABLE[MODEL_8200_WORDS];
    }
    free(deck);
    free(whole);
}

static double time_of(const char *model, const char *card) {
    Rig rig;
    load_on(&rig, model, card);
    CHECK_CASE(card, rig_run(&rig, 1), STOP_NONE);
    double taken = (double)rig.machine->nanoseconds / 1000;
    rig_free(&rig);
    return taken;
}

// "Central Processor", .41 and .42. Where .41 gives a range, this is its middle.
TEST(the_800_and_the_1800_are_within_a_tenth_of_their_reports) {
    static const struct {
        const char *model, *card;
        double published;
    } CASES[] = {
        {"h800", "|DA||BIG|SMALL|C", 24},  {"h800", "|DT||BIG|10|C", 18 + 6 * 10},
        {"h800", "|BM||BIG|SMALL|C", 200}, {"h800", "|DM||BIG|SMALL|C", 200},
        {"h800", "|BD||BIG|SMALL|C", 272}, {"h800", "|DD||BIG|SMALL|C", 272},
        {"h800", "|FBA||A|B|C", 42},       {"h800", "|FDS||A|B|C", 42},
        {"h800", "|FBM||A|B|C", 100},      {"h800", "|FDM||A|B|C", 100},
        {"h800", "|FBD||A|B|C", 400},      {"h800", "|FDD||A|B|C", 400},
        {"h800", "|NN||A|A|C", 24},        {"h800", "|MT||N,R0,1|10|N,R1,1", 12 * 10},
        {"h1800", "|DA||BIG|SMALL|C", 8},  {"h1800", "|BM||BIG|SMALL|C", 66},
        {"h1800", "|DM||BIG|SMALL|C", 54}, {"h1800", "|BD||BIG|SMALL|C", 30},
        {"h1800", "|DD||BIG|SMALL|C", 43}, {"h1800", "|FBA||A|B|C", 10},
        {"h1800", "|FDA||A|B|C", 13},      {"h1800", "|FBD||A|B|C", 30},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        double ratio = time_of(CASES[i].model, CASES[i].card) / CASES[i].published;
        CHECK_CASE(CASES[i].card, ratio > 0.9 && ratio < 1.1, true);
    }
}

// "Word Processor Instruction Set". X2 names R0 of group 1, as an indirect address.
TEST(the_8200_takes_the_times_of_its_own_table) {
    static const struct {
        const char *card;
        double published;
    } CASES[] = {
        {"|BA||BIG|SMALL|C", 1.75},
        {"|WD||2,N,R0|2,N,R0|2,N,R0", 3},
        {"|WAA,1,1||C|C|C", 1.75 + 0.75},
        {"|DT||BIG|10|C", 1.25 + 0.25 * 10},
        {"|DM||BIG|SMALL|C", 5},
        {"|BD||BIG|SMALL|C", 14},
        {"|FBA||A|B|C", 2.25},
        {"|FDM||A|B|C", 5},
        {"|FDD||A|B|C", 13},
        {"|FLN||A|B|C", 3},
        {"|ULD||C|-|C", 1.75},
        {"|FCON||ONE|BIG|C", 17.75},
        {"|FCON||FOUR|A|C", 9.95},
        {"|SS||A|B|C", 2.5},
        {"|EX||A|B|C", 1.75},
        {"|LA||A|B|C", 3},
        {"|SWE||A|B,7|C", 1.75},
        {"|TX||A|-|C", 1.75},
        {"|TX||2,N,R0|-|2,N,R0", 2.25},
        {"|TN||A|10|C", 1.25 + 0.75 * 10},
        {"|RT||C|C+3|C+10", 1.25 + 0.75 * 4},
        {"|CC||C|-|C+6", 3.75 + 0.5 * 6},
        {"|CP||A|C|C", 2.5},
        {"|SPCR||||C", 3.5},
        {"|PR", 1.75},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        CHECK_CASE(CASES[i].card, time_of("h8200", CASES[i].card) * 1000 + 0.5,
                   CASES[i].published * 1000 + 0.5);
    }
}

static uint64_t milliseconds_elapsed(const char *lines) {
    Rig rig;
    load_on(&rig, "h1800", lines);
    CHECK_EQUAL(rig_run(&rig, 100000), STOP_EXIT);
    uint64_t elapsed = elapsed_total(rig.machine) / MILLISECOND;
    rig_free(&rig);
    return elapsed;
}

#define NINETY_TIMES(tag, card) tag card "\n|LA||Z,R7,1|LAST|" tag "\n|STOP||||-\n"
#define COUNTS "LAST|SPEC||||88\nLINE|OCT||0001000000000000\n|RESERVE||15\nZ,R7|SPEC||||0\n"

// Section II of the manual: 900 lines and 250 cards a minute, and ten keys a second.
TEST(devices_keep_a_program_waiting_on_the_1800) {
    CHECK_EQUAL(milliseconds_elapsed(NINETY_TIMES("P", "|WF,CB||LINE|-|-") COUNTS), 6000);
    CHECK_EQUAL(milliseconds_elapsed(NINETY_TIMES("P", "|WF,DC||LINE|-|-") COUNTS), 21600);
    CHECK_EQUAL(milliseconds_elapsed(NINETY_TIMES("P", "|PRA||LINE|C|-") COUNTS), 72000);
}

// One program prints and another punches, each at its own pace.
TEST(one_programs_waits_do_not_hold_up_another) {
    const char *deck = "|DON|||2|-\n" NINETY_TIMES("P", "|WF,CB||LINE|-|-") COUNTS
        "Q|TX||A|-|C\n|LA||Z,R6,1|WORK|Q\n" NINETY_TIMES(
            "R", "|WF,DC||LINE|-|-") "WORK|SPEC||||1000\n|SETLOC||||G2\nZ,SC|SPEC||||Q\nZ,R6|SPEC||"
                                     "||0\nZ,R7|SPEC||||0\n|SETLOC||||G1";
    CHECK_EQUAL(milliseconds_elapsed(deck) / 100, 216);
}
