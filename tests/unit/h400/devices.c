// Edits, cards, printer, console and tape.
#include "emu/h400/cpu/cpu.h"
#include "tests/unit/h400/terse.h"

#define BLANK_LINE "|TSN|A)|1|39\n|TSN|39|14|40\n"

static void check_prints(const char *body, const char *cards, const char *expected) {
    char *program = format_string(BLANK_LINE "%s", body);
    Rig rig;
    terse_program(&rig, "h400", NULL, program, cards);
    CHECK_EQUAL(rig_run(&rig, 9999), STOP_HALT);
    CHECK_TEXT(rig_text(rig.printer), expected);
    rig_free(&rig);
    free(program);
}

TEST(card_edits_cross_words_and_spare_their_neighbours) {
    Rig rig;
    terse_program(&rig, "h400", NULL,
                  "|RCI\n|ECA|X|8,2|1\n|ECU|X+2|11,3|3\n|ECO|X+4|16,2|3\n|ECD|X+6|3,2|6\n"
                  "|ECD|X+7|11,9|3\n|HLT\nX|REP|8\n|CON|H#GGGGGGGGGGGG",
                  "AB123J5");
    CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
    static const Word EXPECTED[] = {
        07777777777777721, 02277777777777777, 0xFFFFFFFFFF12, 0x3FFFFFFFFFFF,
        07777777777777771, 02777777777777777, 0x001500000000, 0xF00000000012,
    };
    for (uint32_t i = 0; i < COUNT_OF(EXPECTED); i++) {
        CHECK_EQUAL(rig_word(&rig, rig_address(&rig, "X") + i), EXPECTED[i]);
    }
    CHECK_EQUAL(rig_word(&rig, 54) >> 36, 00011); // A is rows 1 and R
    rig_free(&rig);
}

TEST(a_punch_that_an_edit_cannot_take_calls_22_once) {
    static const struct {
        const char *edit, *card;
        uint64_t calls;
    } CASES[] = {
        {"ECU|400|1,3|1", "109", 0},      {"ECU|400|1,3|1", "1 9", 1}, {"ECU|400|1,3|1", "AB9", 1},
        {"ECO|400|1,3|1", "107", 0},      {"ECO|400|1,3|1", "108", 1}, {"ECD|400|2,3|1", "R09", 0},
        {"ECD|400|2,3|1", "1R9", 1},      {"ECD|400|2,3|1", "A09", 1}, {"ECA|400|1,3|1", "$ ,", 0},
        {"ECA|400|1,3|1", "~raw0600", 1},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char *body = format_string("|RCI\n|%s\n|HLT\n22|BAD|401|F)-1|401", CASES[i].edit);
        Rig rig;
        terse_program(&rig, "h400", NULL, body, CASES[i].card);
        CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
        CHECK_EQUAL(rig_word(&rig, 401), CASES[i].calls);
        rig_free(&rig);
        free(body);
    }
}

TEST(punch_edits) {
    Rig rig;
    terse_run(&rig, "|PCA|A)HONEY|2,3|1\n|PCO|O)1234567|6,3|5\n|PCU|H)9BCDEFG|1,7|9\n"
                    "|PCD|H)-123|10,9|17\n|PCD|H)+123|10,2|21\n|PCA|A)Z|1,1|80\n|PCI\n|HLT");
    CHECK_TEXT(rig_text(rig.punch), "ONE 670 9 * -$+ J23 12"
                                    "                                                         Z\n");
    rig_free(&rig);
}

TEST(print_edits_and_first_positions_beyond_the_word) {
    check_prints("|EPA|X|9,2|1\n|EPA|X|16,1|4\n|EPD|Y|13,2|6\n|EPD|Y|15,1|9\n|EPD|Y|16,1|11\n"
                 "|EPO|Y|16,1|13\n|EPA|X|1,0|15\n|PRS||,1\n|HLT\n"
                 "X|CON|A#ABCDEFGH\nY|CON|H#700000000056",
                 "", "AB H 56 6 7 6\n");
}

TEST(prepare_decimal_edit) {
    static const char *const CASES[][3] = {
        {"+1234", "B,B", "        1234\n"},        {"+1234", "$,*", "$*******1234\n"},
        {"-1234", "S,F", "       -1234\n"},        {"+1234", "-,0", "+00000001234\n"},
        {"-5", "$,F", "        $005\n"},           {"+0", "7,+", "7++++++++000\n"},
        {"-10000000005", "*,F", "*10000000005\n"}, {"+102030", "B,-", " -----102030\n"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char *body = format_string("|PDE|X|%s|X\n|EPD|X|1,12|1\n|PRS||,1\n|HLT\nX|CON|H#%s",
                                   CASES[i][1], CASES[i][0]);
        check_prints(body, "", CASES[i][2]);
        free(body);
    }
}

TEST(the_printer_prints_and_then_spaces) {
    check_prints("|EPA|A)X|1,1|1\n|PRS||,2\n|PRS||,0\n|PRS||H\n|PRS||E,1\n|HLT", "",
                 "X\n\nX\rX\n\fX\n");
}

TEST(the_end_of_the_form_is_sensed_only_when_asked_for) {
    Rig rig;
    terse_program(&rig, "h400", "form-lines=2 print-storage",
                  BLANK_LINE "|EPA|A)X|1,1|1\n|PRS||E,1\n|PRS||,1\n|PRS||E,1\n|PRS||E,1\n|HLT\n"
                             "24|BAD|400|F)-1|400",
                  "");
    rig_run(&rig, 99);
    CHECK_TEXT(rig_text(rig.printer), "X\nX\nX\n\fX\n");
    CHECK_EQUAL(rig_word(&rig, 400), 4);
    rig_free(&rig);
}

TEST(the_console_types_three_ways) {
    Rig rig;
    terse_run(&rig, "|TAC|A)SUM IS|M\n|TDC|H)+19B\n|TOC|O)1234567\n|HLT");
    CHECK_TEXT(rig_text(rig.console), "SUM IS  G0000000019B\n1234 5670 0000 0000\n");
    rig_free(&rig);
}

TEST(an_overlapped_card_arrives_before_an_instruction_that_stalls) {
    check_prints("|RCI\n|RCW\n|ECA|39|1,3|1\n|SUP|@\n|ECA|40|1,3|1\n|PRS||,1\n|HLT\n"
                 "26|ECA|39|5,3|1",
                 "ONE\nTWO", "ONE TWO TWO\n");
}

TEST(an_overlapped_card_arrives_after_31_milliseconds) {
    Rig rig;
    terse_program(&rig, "h400", NULL, "|RCW\n|LUP|4000|1,2|@\n26|HLT", "DATA");
    CHECK_EQUAL(rig_run(&rig, 9999), STOP_HALT);
    CHECK_EQUAL(rig_register(&rig, "X2"), 31000000 / 92500 + 1);
    CHECK_EQUAL(rig.machine->nanoseconds, 55500 + 87000000 + 64750);
    rig_free(&rig);
}

TEST(multiplication_stalls_only_in_the_second_part_of_the_interval) {
    Rig rig;
    terse_program(&rig, "h400", NULL,
                  "|RCW\n|MPY|0|0|400\n|TSN|1000|350|2000\nLATE|MPY|0|0|400\n26|HLT", "DATA");
    CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
    CHECK_EQUAL(rig_register(&rig, "SR"), rig_address(&rig, "LATE"));
    rig_free(&rig);
}

TEST(an_overlapped_punch_takes_the_area_as_it_is_later) {
    Rig rig;
    terse_run(&rig, "|PCA|A)A|1,1|1\n|PCW\n|PCA|A)B|1,1|1\n|PCI\n|HLT\n28|PCA|A)C|1,1|2");
    CHECK_TEXT(rig_text(rig.punch), "B\nBC\n");
    rig_free(&rig);
}

TEST(an_empty_reader_names_the_instruction_that_asked) {
    Rig rig;
    CHECK_EQUAL(terse_run(&rig, "|NOP\n|RCW\n|NOP\n|SUP|@"), STOP_EMPTY);
    CHECK_EQUAL(rig.machine->stop_address, 301);
    rig_free(&rig);
}

TEST(each_device_can_be_made_to_report_an_error) {
    static const struct {
        const char *setting, *statement;
        unsigned location, after;
    } CASES[] = {
        {"write-error=2", "WRT|400|1,3", 19, 2}, {"reel-words=9", "WRT|400|1,3", 20, 3},
        {"print-error=2", "PRS||,1", 23, 2},     {"read-error=2", "RCI", 25, 2},
        {"punch-error=2", "PCI", 27, 3}, // found as the next card is punched
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char *body = format_string("|REP|4\n|%s\n%u|HLT", CASES[i].statement, CASES[i].location);
        Rig rig;
        terse_program(&rig, "h400", CASES[i].setting, body, "A\nB\nC\nD");
        CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
        CHECK_EQUAL(rig.machine->stop_address, CASES[i].location);
        CHECK_EQUAL(rig_register(&rig, "SR"), TERSE_ORIGIN + CASES[i].after);
        rig_free(&rig);
        free(body);
    }
}

TEST(tapes_move_a_record_at_a_time_and_note_their_addresses) {
    Rig rig;
    terse_run(&rig, "|BST||1\n|WRT|X|1,3\n|WRT|X+1|1,4\n|WRT|X|1,5\n|BST||1\n|BST||1\n|RDT|400|1\n"
                    "|RWT||1\n|RDT|*-1|1\n|HLT\nX|CON|F#-1\n|CON|F#-2\n|CON|F#-3\n|CON|F#-4\n"
                    "|CON|F#-5");
    CHECK_EQUAL(rig_word(&rig, 400), 2);
    CHECK_EQUAL(rig_word(&rig, 403), 5);
    CHECK_EQUAL(rig_word(&rig, 4094), 1);
    CHECK_EQUAL(rig_word(&rig, 4095), 3);
    CHECK_EQUAL(rig_word(&rig, 13), (Word)4095 << 24);
    CHECK_EQUAL(rig_word(&rig, 21), (Word)309 << 24 | 304);
    rig_free(&rig);

    CHECK_EQUAL(terse_run(&rig, "|WRT|400|1,3\n|RDT|400|1"), STOP_FAULT);
    CHECK_CONTAINS(rig.machine->stop_message, "past the last record of tape 1");
    rig_free(&rig);
}

TEST(word_15_maps_logical_tapes_and_the_h1400_has_eight_more) {
    Rig rig;
    terse_program(&rig, "h1400", NULL,
                  "|WRT|400|7,3\n|TSN|O)60000005|1|15\n|WRT|400|0,3\n|WRT|400|1,3\n"
                  "|WRT|400|15,3\n|HLT",
                  "");
    rig_run(&rig, 9);
    for (unsigned unit = 0; unit < H1400_TAPES; unit++) {
        CHECK_EQUAL(drive_position(rig.machine->devices, unit).records,
                    unit == 7 || unit == 6 || unit == 5 || unit == 15);
    }
    rig_free(&rig);
}

TEST(a_read_that_follows_a_write_runs_beside_it) {
    Rig rig;
    terse_program(&rig, "h400", NULL, "|WRT|400|1,8\n|RWT||1\n|WRT|400|2,4\n|RDT|400|1", "");
    rig_run(&rig, 4);
    CHECK_EQUAL(rig.machine->nanoseconds, 2 * (5500000 + 8 * 125000) + 92500);
    rig_free(&rig);
}

TEST(a_bad_row_calls_18_chp_finds_its_word_and_a_second_read_mends_its_channel) {
    static const Word WORDS[] = {0x111111111111, 0x222222222222, 0x333333333333};
    Rig rig;
    terse_program(&rig, "h400", NULL,
                  "|RDT|400|1\n|CHP|400|5|FOUND\n|CHP|400|5|FOUND\n|BST||1\n|RDT|410|1,3\n|HLT\n"
                  "FOUND|BAD|421|F)-1|421\n18|BAD|420|F)-1|420",
                  "");
    RecordBuffer record = {0};
    record_with_orthowords(&record, WORDS, COUNT_OF(WORDS), LAYOUT_INTERLEAVED);
    record.bytes[2 * (ROWS_PER_WORD + 2)] ^= 1 << 2; // channel 3, in the second word
    drive_write(rig.machine->devices, 1, &record.record);
    drive_rewind(rig.machine->devices, 1);
    record_buffer_free(&record);

    CHECK_EQUAL(rig_run(&rig, 99), STOP_HALT);
    CHECK(rig_word(&rig, 401) != WORDS[1]);
    CHECK_EQUAL(rig_word(&rig, 411), WORDS[1]);
    CHECK_EQUAL(rig_word(&rig, 12), (Word)401 << 24);
    CHECK_EQUAL(rig_word(&rig, 420), 1);
    CHECK_EQUAL(rig_word(&rig, 421), 1);
    rig_free(&rig);
}

TEST(channels_that_hold_nothing_say_so) {
    static const char *const CASES[][2] = {
        {"|RDP|400|1,4", "no paper tape left on input channel 1"},
        {"|CPO||O#1400", "there is no output channel 3"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Rig rig;
        terse_run(&rig, CASES[i][0]);
        CHECK_CONTAINS(rig.machine->stop_message, CASES[i][1]);
        rig_free(&rig);
    }
}
