// Sequencing, indexing, the stopper, subsequence calls, and the H-1400's banks.
#include "tests/unit/h400/terse.h"

static uint64_t fields(uint64_t first, uint64_t a, uint64_t b, uint64_t c) {
    return first << 36 | a << 24 | b << 12 | c;
}

static void check_halts_at(const char *body, uint64_t switches, uint32_t address) {
    Rig rig;
    terse_program(&rig, "h400", NULL, body, "");
    REQUIRE(rig.machine);
    rig.machine->switches = switches;
    CHECK_EQUAL(rig_run(&rig, 99), STOP_HALT);
    CHECK_EQUAL(rig.machine->stop_address, address);
    rig_free(&rig);
}

static void check_fault(const char *body, const char *message, uint32_t address) {
    Rig rig;
    CHECK_EQUAL(terse_run(&rig, body), STOP_FAULT);
    CHECK_CONTAINS(rig.machine->stop_message, message);
    CHECK_EQUAL(rig.machine->stop_address, address);
    rig_free(&rig);
}

TEST(switches_steer_sco_and_hlt) {
    const char *sco = "|SCO|@+1|413|@+2\n|HLT\n|HLT";
    check_halts_at(sco, 0, 302);
    check_halts_at(sco, 1 << 2, 302);
    check_halts_at(sco, 1 << 4, 301);
    const char *hlt = "|HLT||0\n|HLT||2\n|HLT||31\n|HLT";
    check_halts_at(hlt, 0, 303);
    check_halts_at(hlt, 1 << 1, 302);
    check_halts_at(hlt, 036, 301);
}

TEST(tsc_jumps_before_it_transfers) {
    check_halts_at("|TSC|WORD|16|@+1\n|HLT\nTHERE|HLT\nWORD|O#0|O#0|O#0|T#THERE", 0, 302);
}

TEST(set_forms_all_three_sums_first) {
    Rig rig;
    terse_run(&rig, "|SET|7|8|200\n|SET|754,3|0,1|-9,2\n|HLT");
    CHECK_EQUAL(rig_word(&rig, 16), fields(954, 7, 4095, 303));
    rig_free(&rig);
}

TEST(lup_runs_to_its_limit_inclusive_and_can_count_down) {
    Rig rig;
    terse_run(&rig, "|BAD|400|F)-1|400\n|LUP|10|1,1|@-1\n|SET|0,1|5\n|LUP|6|-2,2|@\n|HLT");
    CHECK_EQUAL(rig_word(&rig, 400), 11);
    CHECK_EQUAL(rig_register(&rig, "X1"), 10);
    CHECK_EQUAL(rig_register(&rig, "X2"), 4095); // 5, 3, 1, and round
    rig_free(&rig);
}

TEST(stx_and_rtx_take_their_parts_of_word_16) {
    Rig rig;
    terse_run(&rig, "|SET|1|2|3\n|STX|400||@+2\n|HLT\n|RTX|INDEX||WHERE\n|HLT\nTHERE|HLT\n"
                    "INDEX|F#4|F#5|F#6|F#7\nWHERE|F#8|F#8|F#8|T#THERE");
    CHECK_EQUAL(rig_word(&rig, 400), fields(1, 2, 3, 302));
    CHECK_EQUAL(rig_word(&rig, 16), fields(4, 5, 6, 306));
    rig_free(&rig);
}

TEST(word_16_is_the_registers_even_when_reached_by_indexing) {
    Rig rig;
    terse_run(&rig, "|SET|6\n|BAD|10,1|F)-1B24|10,1\n|TSN|16|1|400\n|HLT");
    CHECK_EQUAL(rig_word(&rig, 400), fields(6, 1, 0, 303));
    rig_free(&rig);
}

TEST(sel_executes_one_instruction_and_may_nest) {
    Rig rig;
    terse_run(&rig, "|SEL|BITS|MASK|TABLE\n|HLT\nTABLE|RESV|5\n|SEL|BITS|O)0|LAST\n"
                    "LAST|TSN|16|1|400\nBITS|O#0001|O#0002|O#0004|O#0010\n"
                    "MASK|O#7777|O#0|O#7777|O#0");
    CHECK_EQUAL(rig_word(&rig, 400), 301);
    CHECK_EQUAL(rig_word(&rig, 12), rig_address(&rig, "LAST"));
    CHECK_EQUAL(rig.machine->stop_address, 301);
    rig_free(&rig);
    check_fault("|SEL|0|0|@", "SEL selects itself", 300);
}

TEST(exc_stops_at_the_first_difference) {
    Rig rig;
    terse_run(&rig, "|EXC|X|Y|@+2\n|HLT\n|EXC|Y|X|@-1\n|HLT\n"
                    "X|CON|A/#THE SAMEFOR ONCEA/\nY|CON|A/#THE SAMEFOR ONCEB/");
    CHECK_EQUAL(rig.machine->stop_address, 303);
    CHECK_EQUAL(rig_word(&rig, 13), rig_address(&rig, "Y") + 2);
    rig_free(&rig);
    check_fault("|EXC|1000|2000|@", "never end", 300);
}

TEST(tsn_copies_upward_and_sticks_at_the_stopper) {
    Rig rig;
    terse_run(&rig, "|TSN|X|0|400\n|TSN|X|1|401\n|TSN|401|3|402\n|TSN|X|3|*-1\n|TSN|*|2|410\n"
                    "|HLT\nX|CON|F#-1\n|CON|F#-2\n|CON|F#-3");
    CHECK_EQUAL(rig_word(&rig, 400), 0);
    CHECK_EQUAL(rig_word(&rig, 404), 1);
    CHECK_EQUAL(rig_word(&rig, 405), 0);
    CHECK_EQUAL(rig_word(&rig, 4094), 1);
    CHECK_EQUAL(rig_word(&rig, 4095), 3);
    CHECK_EQUAL(rig_word(&rig, 0), 0);
    CHECK_EQUAL(rig_word(&rig, 411), 3);
    rig_free(&rig);
}

TEST(the_instruction_in_the_stopper_repeats) {
    Rig rig;
    terse_program(&rig, "h400", NULL, "|SCH|||*-1\n4094|NOP\n4095|BAD|400|F)-1|400", "");
    CHECK_EQUAL(rig_run(&rig, 52), STOP_NONE);
    CHECK_EQUAL(rig_word(&rig, 400), 50);
    rig_free(&rig);
}

TEST(small_memories_wrap_but_3072_words_end) {
    Rig rig;
    terse_deck(&rig, "h400", NULL,
               "|PROGRAM|P|||1\n|SEGMENT|P|S\n|TSN|F)-5|1|1000,1\n|TSN|F)-6|1|*\n|HLT\n"
               "300|BEGIN|424");
    CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
    CHECK_EQUAL(rig_word(&rig, 400), 5);
    CHECK_EQUAL(rig_word(&rig, 1023), 6);
    rig_free(&rig);

    terse_deck(&rig, "h400", NULL,
               "|PROGRAM|P|||3\n|SEGMENT|P|S\n|TSN|F)-5|1|3000,1\n|TSN|F)-5|1|1576,1\n"
               "300|BEGIN|1496");
    CHECK_EQUAL(rig_run(&rig, 9), STOP_FAULT);
    CHECK_EQUAL(rig_word(&rig, 400), 5);
    CHECK_CONTAINS(rig.machine->stop_message, "address 3072 is outside");
    rig_free(&rig);
}

TEST(faults_name_the_instruction) {
    check_fault("|NOP", "illegal operation code 00", 301);
    check_fault("|NOP\n|O#4000|O#0|O#0|O#0", "FPA needs an H-1400", 301);
    check_fault("|NOP\n|ADD|X|X|X\nX|CON|H#+50000000000", "decimal overflow", 301);
    check_fault("|DIV|H)+1|H)+2|400", "division overcapacity", 300);
}

TEST(waiting_calls_are_served_from_the_lowest_location) {
    // The addition ends just after the 31 milliseconds in which a card may be overlapped.
    Rig rig;
    terse_program(&rig, "h400", NULL,
                  "|RCW\n|TSN|1000|834|2000\n|ADD|X|X|X\nBACK|HLT\nONE|HLT\nTWO|HLT\n"
                  "X|CON|H#+50000000000\n17|STX|400||ONE\n26|STX|401||TWO",
                  "DATA");
    CHECK_EQUAL(rig_run(&rig, 99), STOP_HALT);
    CHECK_EQUAL(rig_word(&rig, 400), rig_address(&rig, "BACK"));
    CHECK_EQUAL(rig_word(&rig, 401), rig_address(&rig, "ONE"));
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "TWO"));
    rig_free(&rig);
}

TEST(spx_holds_calls_until_rpx_and_enters_early_after_an_error) {
    Rig rig;
    terse_run(&rig, "|ADD|X|X|400\nBACK|HLT\n"
                    "EARLY|BAD|401|F)-1|401\nSERVE|NAC|401|F)-1|OUT\n|ADD|X|X|400\n"
                    "|TSN|401|1|402\nOUT|RPX|SAVE|0,2|SAVE\n"
                    "X|CON|H#+50000000000\nSAVE|RESV|2\n17|SPX|SAVE|0,1|SERVE");
    CHECK_EQUAL(rig_word(&rig, 402), 1); // the second overflow had to wait
    CHECK_EQUAL(rig_word(&rig, 401), 2);
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "BACK"));
    rig_free(&rig);
}

TEST(the_last_word_counts_in_the_second_orthoword) {
    Rig rig;
    terse_run(&rig, "|COC|X|3|400\n|COC|X|2|402\n|COC|X|0|404\n|CHP|X|3|0\n|HLT\n"
                    "X|CON|F#-1\n|CON|F#-2\n|CON|F#-4");
    static const uint64_t HALF_SUMS[] = {2, 5, 1, 2, 0, 0};
    for (uint32_t i = 0; i < COUNT_OF(HALF_SUMS); i++) {
        CHECK_EQUAL(rig_word(&rig, 400 + i), WORD_MASK - HALF_SUMS[i]);
    }
    CHECK_EQUAL(rig.machine->stop_address, 304);
    rig_free(&rig);
}

TEST(an_index_register_reaches_into_its_bank_and_wraps_there) {
    Rig rig;
    terse_program(&rig, "h1400", NULL,
                  "|SET|0|0|20\n|SBI|O#0070|O#0010|@+1\n|TSN|F)-5|1|O#0477,3\n"
                  "|TSN|F)-6|1|O#7777,3\n|TSN|F)-7|1|400,1\n|HLT",
                  "");
    CHECK_EQUAL(rig_run(&rig, 99), STOP_HALT);
    CHECK_EQUAL(rig_word(&rig, 010523), 5); // Auerbach's examples
    CHECK_EQUAL(rig_word(&rig, 010023), 6);
    CHECK_EQUAL(rig_word(&rig, 400), 7);
    rig_free(&rig);
}

TEST(spx_and_rpx_call_a_routine_in_another_bank) {
    Rig rig;
    terse_deck(&rig, "h1400", NULL,
               "|PROGRAM|P\n|SEGMENT|P|S\nGO|SPX|SAVE|O#0007|FAR\n|HLT\nSAVE|RESV|2\n"
               "|SETLOC|16||7\nHERE|CON|F#-9\nFAR|TSN|HERE|1|400,1\n|RPX|SAVE,1||SAVE,1\nGO|BEGIN");
    CHECK_EQUAL(rig_run(&rig, 2), STOP_NONE);
    CHECK_EQUAL(rig_register(&rig, "SRBANK"), 7);
    CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
    CHECK_EQUAL(rig.machine->stop_address, 301);
    CHECK_EQUAL(rig_word(&rig, 400), 9);
    rig_free(&rig);
}

// Appendix D of the manual and Auerbach's list for the H-1400, in nanoseconds.
TEST(instruction_times) {
    static const struct {
        const char *statement;
        uint64_t h400, h1400;
    } CASES[] = {
        {"ADD|H)+2|H)+1|400", 111000, 78000},
        {"ADD|H)+2|H)-1|400,1", 111000 + 64750 + 9250, 78000 + 45500 + 6500},
        {"ADD|H)-1|H)+2|400", 111000 + 2 * 64750, 78000 + 2 * 45500},
        {"SUB|H)+2|H)+1|400", 111000, 78000},
        {"SUB|H)+1|H)+2|400", 111000 + 64750, 78000 + 45500},
        {"SUB|H)-2|H)+1|400", 111000 + 64750, 78000 + 45500},
        {"MPY|H)+7|H)+1020|400", 1258000 + 2 * 55500, 884000 + 2 * 39000},
        {"DIV|H)+4|H)+1|400", 9250 * (185 + 8 * 7), 6500 * (185 + 8 * 7)},
        {"BAD|0|0|400", 101750, 71500},
        {"BSU|0|0|400", 101750, 71500},
        {"EXT|0|0|400", 111000, 78000},
        {"SST|0|0|400", 111000, 78000},
        {"SMP|0|0|400", 111000, 78000},
        {"HAD|0|0|400", 92500, 65000},
        {"SRP|0|3|400", 64750 + 3 * 9250, 45500 + 3 * 6500},
        {"SLP|0|11|400", 64750 + 11 * 9250, 45500 + 11 * 6500},
        {"SLB|0|11|400", 64750 + 4 * 9250, 45500 + 4 * 6500},
        {"NAC|0|0|400", 111000, 78000},
        {"LAC|0|0|400", 111000, 78000},
        {"NNC|H)-1|H)+1|400", 111000 + 64750, 78000 + 45500},
        {"LNC|H)-1|H)+1|400", 111000, 78000},
        {"LNC|H)+1|H)-1|400", 111000 + 64750, 78000 + 45500},
        {"EXC|299|1299|400", 46250 + 2 * 74000, 32500 + 2 * 52000},
        {"TSC|0|400|400", 83250, 58500},
        {"TSN|400|5|500", 46250 + 5 * 37000, 32500 + 5 * 26000},
        {"SCH|||400", 46250, 32500},
        {"SCO|400|1|400", 74000, 52000},
        {"SEL|0|0|400", 120250, 84500},
        {"NOP", 46250, 32500},
        {"HLT", 64750, 45500},
        {"SUP|@", 64750, 45500},
        {"SET|1|2|3", 74000, 52000},
        {"STX|400||400", 83250, 58500},
        {"RTX|400||400", 83250, 58500},
        {"LUP|1|1,1|400", 101750, 71500},
        {"LUP|1|1,2|400", 92500, 65000},
        {"LUP|0|1,3|400", 74000, 52000},
        {"LUP|0|1,2|400", 64750, 45500},
        {"COC|400|4|500", 120250 + 4 * 18500, 84500 + 4 * 13000},
        {"CHP|400|4|500", 92500 + 4 * 18500, 65000 + 4 * 13000},
        {"EPA|400|1,8|1", 74000 + 92500, 52000 + 65000},
        {"PCD|400|2,8|1", 83250 + 111000, 58500 + 78000},
        {"ECA|400|1,8|1", 74000 + 92500, 52000 + 65000},
        {"ECA|400|1,8|2", 74000 + 111000, 52000 + 78000},
        {"PDE|H)+1|B,B|400", 83250 + 8 * 18500, 58500 + 8 * 13000},
        {"RWT||1", 92500, 65000},
        {"REJ||1", 92500, 65000},
        {"WRT|400|1,8", 5500000 + 8 * 125000, 5500000 + 8 * 125000},
        {"PRS||,1", 55500 + 53000000, 39000 + 53000000},
        {"TAC|400", 800000000, 700000},
        {"TOC|400", 1600000000, 1300000},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        char *body = format_string("|%s", CASES[i / 2].statement);
        Rig rig;
        terse_program(&rig, i % 2 ? "h1400" : "h400", NULL, body, "");
        rig_run(&rig, 1);
        CHECK_EQUAL(rig.machine->nanoseconds, i % 2 ? CASES[i / 2].h1400 : CASES[i / 2].h400);
        rig_free(&rig);
        free(body);
    }
}
