#include "tests/unit/h200/sketch.h"

static void run_with_cards(Rig *rig, const char *sketch, const char *cards) {
    sketch_load(rig, "h200", sketch, cards);
    CHECK_EQUAL(rig_run(rig, 100), STOP_HALT);
}

TEST(a_read_ends_in_the_record_mark_and_counts_it) {
    Rig rig;
    run_with_cards(
        &rig,
        "PDT A-2,12,41; SCR N,02; SCR S,12; BS S,N; H; [F]A: DC 000; DC 0; N: DSA 0; S: DSA 0",
        "ABCDE\n");
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "A") - 2, 7).text, "21 22 R23 00 W00 00 03");
    rig_free(&rig);
}

// In the standard code + is punched 12-0 and ? is punched 12; the special code has them the other
// way about. Column binary puts row 9 in the high bit.
TEST(the_reader_has_three_codes) {
    Rig rig;
    run_with_cards(&rig,
                   "PDT A,11,41; PCB *,00,41,26; PDT B,11,41; PCB *,00,41,25; PDT C,11,41; H; "
                   "[F]>A: DC 00; [F]>B: DC 00; [F]>C: DC 0000",
                   "+?\n+?\n9A\n");
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "A"), 8).text, "20 R37 37 R20 40 00 00 R11");
    rig_free(&rig);
}

TEST(an_illegal_punch_reads_as_zero_and_can_be_tested) {
    Rig rig;
    run_with_cards(&rig, "PDT A,11,41; PCB GOOD,00,41,42; H; GOOD: H; [F]A: DC 7", "~raw0007\n");
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "GOOD"));
    CHECK_TEXT(sketch_field(&rig, "A", 1).text, "0");
    CHECK_CONTAINS(unit_messages(), "illegal punch 7-8-9 in column 1");
    rig_free(&rig);
}

TEST(an_empty_reader_stops_the_run) {
    Rig rig;
    CHECK_EQUAL(sketch_run(&rig, "PDT 2000,11,41"), STOP_EMPTY);
    CHECK_EQUAL(rig_register(&rig, "SR"), 1000);
    rig_free(&rig);
}

TEST(the_punch_stops_at_a_record_mark) {
    Rig rig;
    sketch_run(
        &rig,
        "PDT A,11,01; PCB *,00,01,25; PDT B,11,01; H; [F]>A: DC @AB-X@; [F]>B: DC #5C4000001100");
    CHECK_TEXT(rig_text(rig.punch), "AB-\n9A\n");
    rig_free(&rig);
}

TEST(the_printer_spaces_skips_and_overprints) {
    Rig rig;
    sketch_run(&rig, "PDT A,11,02,02; PDT A,11,02,00; PDT A+1,11,02,41; PDT A,11,02,61; "
                     "PDT A,11,02,57; PDT A,11,02,43; H; [F]>A: DC @AB @");
    CHECK_TEXT(rig_text(rig.printer), "AB\n\nAB\rB\n\n\fAB\n\f");
    rig_free(&rig);
}

TEST(half_inch_tape_moves_both_ways) {
    Rig rig;
    sketch_run(&rig, "PDT A,11,00,23; PDT A+3,11,00,23; PDT A+1,11,00,23; "
                     "PDT B,11,40,23; PDT B,11,40,03; PCB BAD,00,40,63; PCB *,00,00,23; "
                     "PCB ON,00,40,63; BAD: H; ON: PDT C,11,40,43; PDT C,11,40,63; PDT C,11,40,63; "
                     "PCB BAD,00,00,63; PDT C,11,40,63; PCB GOOD,00,00,63; H; GOOD: H; "
                     "[F]>A: DC @XYZ @; B: DC 000; >C: DC 000");
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "GOOD"));
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "B") - 2, 6).text, "00 70 71 70 71 00");
    rig_free(&rig);
}

// Records a word and its orthowords on drive 1, spoils the rows that `spoil` has a bit for, and
// runs.
static void read_wide_record(Rig *rig, const char *read, unsigned spoil) {
    char *sketch =
        format_string("%s; PCB BAD,00,40,41; GOOD: H; BAD: H; >A: DC #24; E: DC #1", read);
    sketch_load(rig, "h200", sketch, NULL);
    REQUIRE(rig->machine);
    RecordBuffer buffer = {0};
    record_with_orthowords(&buffer, &(Word){02122232425262730}, 1, LAYOUT_INTERLEAVED);
    for (size_t row = 0; row < buffer.record.rows; row++) {
        buffer.bytes[2 * row] ^= spoil >> row & 1 ? 4 : 0;
    }
    drive_write(rig->machine->devices, 1, &buffer.record);
    drive_rewind(rig->machine->devices, 1);
    rig_run(rig, 10);
    record_buffer_free(&buffer);
    free(sketch);
}

TEST(the_204a_delivers_words_and_orthowords) {
    Rig rig;
    read_wide_record(&rig, "PDT A,11,40,61", 0);
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "GOOD"));
    CHECK_TEXT(sketch_field(&rig, "E", 25).text, "ABCDEFGH¢¢¢¢¢¢¢¢≠\"*$#RQP ");
    rig_free(&rig);
}

TEST(the_204a_signals_damage_and_regenerates_a_channel) {
    Rig rig;
    read_wide_record(&rig, "PDT A,11,45,61", 025);
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "BAD"));
    rig_free(&rig);
    read_wide_record(&rig, "PDT A,11,45,51,03", 025);
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "GOOD"));
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "A"), 8).text, "21 22 23 24 25 26 27 30");
    rig_free(&rig);
}
