// Addressing, sequencing, the eight programs and the peripherals.
#include "tests/unit/h800/deck.h"

enum { PLUS = 0100000, MEMORY = 32768, STOPPER = MEMORY - 1 };

static void check_console(const char *cards, const char *expected) {
    Rig rig;
    load_cards(&rig, cards);
    CHECK_EQUAL(rig_run(&rig, 1000), STOP_EXIT);
    CHECK_TEXT(rig_text(rig.console), expected);
    rig_free(&rig);
}

static void check_fault(const char *cards, const char *message) {
    Rig rig;
    load_cards(&rig, cards);
    CHECK_EQUAL(rig_run(&rig, 100000), STOP_FAULT);
    CHECK_CONTAINS(rig.machine->stop_message, message);
    rig_free(&rig);
}

TEST(registers_step_by_their_sign_across_banks_but_not_from_the_stopper) {
    Rig rig;
    load_cards(&rig, "|WA||N,R0,3|Z,R1,2|Z,R2,5\n|TX||N,R3,1|-|N,R4,31\n"
                     "Z,R0|SPEC||||2047\nZ,R1|SPEC|-|||2049\nZ,R3|SPEC||||STOPPER\n"
                     "Z,R4|SPEC||||4000\n");
    rig_run(&rig, 2);
    CHECK_EQUAL(rig_register(&rig, "R0"), PLUS + 2050);
    CHECK_EQUAL(rig_register(&rig, "R1"), 2047);
    CHECK_EQUAL(rig_register(&rig, "R2"), 2049); // a result is not stepped
    CHECK_EQUAL(rig_register(&rig, "R3"), PLUS + STOPPER);
    CHECK_EQUAL(rig_register(&rig, "R4"), PLUS + 4031);
    rig_free(&rig);
}

TEST(an_index_reaches_the_registers_of_another_group) {
    check_console("|TX||LWORD|-|1,Z,R3\n|PRA||1,N,R3,1|C|-\n|PRA||1,N,R3|C|-\n|PRA||2,1|C|-\n"
                  "|STOP||||-\nWORD|ALF,2||FIRST...SECOND..\nLWORD|SPEC||||WORD\n"
                  "Z,X1|SPEC,G6\nZ,X2|SPEC|-|||WORD+1\n",
                  "FIRST...\nSECOND..\nFIRST...\n");
}

TEST(a_counter_can_run_backward) {
    check_console("|TX||BACK|-|Z,SC\n|STOP||||-\n|PRD||BACK+1|C|-\nTOP|PRD||BACK+2|C|-\n"
                  "BACK|SPEC|-|||TOP\n|DEC||+1,+2\n",
                  "G00000000002\nG00000000001\n");
}

TEST(a_trap_from_the_cosequence_uses_the_odd_words) {
    Rig rig;
    load_cards(&rig, "|TS|C|-|-|C,+1\nADD|WA|C|ONES|ONES|ONES\nAFTER|PR\nONES|DEC||GGGGGGGGGGGG\n"
                     "U|EVEN\n|RESERVE||9\n|TX|C|ONES|-|U+2\nZ,UTR|SPEC||||U\n");
    rig_run(&rig, 3);
    CHECK_EQUAL(word_at(&rig, "U", 1), word_at(&rig, "ADD", 0));
    CHECK_EQUAL(word_at(&rig, "U", 2), 0xFFFFFFFFFFFE);
    CHECK_EQUAL(rig.machine->family->next_address(rig.machine), rig_address(&rig, "AFTER"));
    rig_free(&rig);
}

TEST(a_simulator_instruction_passes_its_addresses) {
    Rig rig;
    load_cards(&rig, "|S,3,7||100|200|3,9\nR|SIMULATE\n|PR\nZ,X3|SPEC||||R-7\n");
    rig_run(&rig, 1);
    CHECK_EQUAL(rig_word(&rig, 519), 05407014403105411);
    CHECK_EQUAL(rig_register(&rig, "AU1"), PLUS + 100);
    CHECK_EQUAL(rig_register(&rig, "AU2"), PLUS + 521);
    CHECK_EQUAL(rig_register(&rig, "CSC"), PLUS + 520);
    CHECK_EQUAL(rig_register(&rig, "CSH"), PLUS + 513);
    rig_free(&rig);
}

TEST(a_word_that_is_changed_runs_as_changed) {
    check_console("|TX||NEW|-|C,+1\nOLD|PRA||A|C|-\n|TX||HALT|-|OLD\n|TS||-|-|OLD\n"
                  "NEW|PRA||B|C|-\nHALT|STOP||||-\nA|ALF||OLD.....\nB|ALF||NEW.....\n",
                  "NEW.....\n");
}

TEST(the_program_control_register_shows_who_is_on) {
    Rig rig;
    load_cards(&rig, "|CSCON|||3|-\n|SCON|||7|-\n|DOFF|||7|T\n|SPCR||||T+1\nT|RESERVE||2\n");
    rig_run(&rig, 4);
    uint64_t group_1 = UINT64_C(1) << (48 - 20);
    uint64_t in_csc = UINT64_C(1) << (48 - 21 - 3);
    uint64_t on = UINT64_C(1) << (48 - 29 - 1) | UINT64_C(1) << (48 - 29 - 3);
    CHECK_EQUAL(word_at(&rig, "T", 0), group_1 | in_csc | on | UINT64_C(1) << (48 - 29 - 7));
    CHECK_EQUAL(word_at(&rig, "T", 1), group_1 | in_csc | on);
    rig_free(&rig);
}

TEST(a_loop_of_taken_jumps_starves_the_others) {
    Rig rig;
    load_cards(&rig, "|DON|||2|-\n|TS||-|-|C,+0\nOTHER|PRA||OTHER|C|-\n"
                     "|SETLOC||||G2\nZ,SC|SPEC||||OTHER\n|SETLOC||||G1\n");
    CHECK_EQUAL(rig_run(&rig, 1000), STOP_NONE);
    CHECK_TEXT(rig_text(rig.console), "");
    rig_free(&rig);
}

TEST(the_others_keep_their_turn_when_the_debugger_jumps_past_a_fault) {
    Rig rig;
    load_cards(&rig, "|DON|||2|-\n|DM||HEX|HEX|HEX\nPAST|TX||HEX|-|HEX\n|PRA||W|C|-\n|STOP||||-\n"
                     "OTHER|PRA||W+1|C|-\n|STOP||||-\nHEX|DEC||+G\nW|ALF||FIRST\n|ALF||SECOND\n"
                     "|SETLOC||||G2\nZ,SC|SPEC||||OTHER\n|SETLOC||||G1\n");
    CHECK_EQUAL(rig_run(&rig, 10), STOP_FAULT);
    rig.machine->stop = STOP_NONE;
    rig.machine->family->set_next_address(rig.machine, rig_address(&rig, "PAST"));
    CHECK_EQUAL(rig_run(&rig, 10), STOP_EXIT);
    CHECK_TEXT(rig_text(rig.console), "SECOND  \nFIRST   \n"); // TX hunts, and a print does not
    rig_free(&rig);
}

TEST(a_message_of_several_words_is_not_interrupted) {
    check_console("|DON|||2|-\n|PRA,M||W|C|-\n|PR\n|PR\n|PRA||W+1|C|-\n|STOP||||-\n"
                  "OTHER|PRA||W+2|C|-\n|STOP||||-\nW|ALF,3||BEGIN...END.....OTHER...\n"
                  "|SETLOC||||G2\nZ,SC|SPEC||||OTHER\n|SETLOC||||G1\n",
                  "BEGIN...\nEND.....\nOTHER...\n");
}

TEST(control_errors_stop_the_run) {
    check_fault("|OCT||0002\n", "illegal command code 0002");
    check_fault("|WD||Z,R0|C,+0|-\n", "overflow, and UTR has not been loaded");
    check_fault("|WD||Z,R0|C,+0|-\nZ,UTR|SPEC||||101\n", "UTR is odd");
    check_fault("|PR\n", "has run off the top of memory");
    check_fault("|DM||C,+1|C,+1|-\n|DEC||+B\n", "a digit above 9");
    check_fault("|RF,AA||100|-|-\n", "read past the last record of tape AA");
    check_fault("|WF,AA||100|-|-\n", "no end-of-record word");
    check_fault("|RW,AA||0|-|-\n|RF,AA||100|-|-\n", "every program is stalled");
    check_fault("|RW,AA||-|-|-\n|RW,1||-|-|-\n", "which are one drive");
    check_fault("|WF,EB||100|-|-\n|RW,EB||-|-|-\n", "which is the printer");
    check_fault("|MPC|||900|-\n", "no action 9");
}

TEST(orthowords_cover_every_second_word) {
    Rig rig;
    load_cards(&rig, "|CC||R|-|R+3\nR|DEC||-1,-20,-300\n|RESERVE||3\n");
    rig_run(&rig, 1);
    CHECK_EQUAL(word_at(&rig, "R", 3), 0xFFFFFFFFFFFF ^ 0x20);
    CHECK_EQUAL(word_at(&rig, "R", 4), 0xFFFFFFFFFFFF ^ 0x301);
    CHECK_EQUAL(word_at(&rig, "R", 5), 0xAA00EEEEDDDD);
    rig_free(&rig);
}

TEST(the_printer_spaces_and_skips_after_the_line) {
    Rig rig;
    load_cards(&rig, "|WF,FB||L|-|-\n|TX||SKIP|-|L\n|WF,FB||L|-|-\n|WF,FB||L|-|-\n|STOP||||-\n"
                     "SKIP|OCT||4\nL|OCT||0002\n|ALF,5||LINE\n|ALF,5\n|ALF,5\n");
    rig_run(&rig, 10);
    CHECK_CONTAINS(rig_text(rig.printer), "LINE\n\nLINE\n\fLINE");
    rig_free(&rig);
}

TEST(cards_are_read_as_characters_or_as_holes) {
    static const char DECK[] = "|RF,EA||CARD|-|C,+0\nCARD|RESERVE||21\nZ,SC|SPEC||||512\n"
                               "|END\n|ENDARGUS\nA9\n";
    Rig rig;
    load_deck(&rig, NULL, DECK);
    CHECK_EQUAL(rig_run(&rig, 10), STOP_EMPTY);
    CHECK_EQUAL(word_at(&rig, "CARD", 0), 02111151515151515);
    rig_free(&rig);
    load_deck(&rig, "transcription", DECK); // rows 9 to 4, and then rows 3 to 12
    rig_run(&rig, 10);
    CHECK_EQUAL(word_at(&rig, "CARD", 0), 00040000000000000);
    CHECK_EQUAL(word_at(&rig, "CARD", 10), 01100000000000000);
    rig_free(&rig);
}

TEST(the_console_can_be_laid_out_as_it_was_typed) {
    Rig rig;
    load_deck(&rig, "as-typed",
              "|PRA,M||W|C|-\n|PRD||W+1|C|-\n|STOP||||-\nW|ALF||TOTAL\n|DEC||+125\n"
              "Z,SC|SPEC||||512\n|END\n");
    rig_run(&rig, 10);
    CHECK_TEXT(rig_text(rig.console), "1  TOTAL   G00 000 000 125 \n");
    rig_free(&rig);
}
