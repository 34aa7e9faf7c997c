// Branches, addressing, interrupts, protection, models and faults.
#include "tests/unit/h200/sketch.h"

static void check_halts_at_good(const char *sketch) {
    Rig rig;
    CHECK_EQUAL(sketch_run(&rig, sketch), STOP_HALT);
    unit_equal(rig.machine->stop_address, rig_address(&rig, "GOOD"), sketch, __FILE__, __LINE__);
    rig_free(&rig);
}

static void check_fault(const char *model, const char *sketch, const char *message) {
    Rig rig;
    sketch_load(&rig, model, sketch, NULL);
    CHECK_EQUAL(rig_run(&rig, 1000), STOP_FAULT);
    CHECK_CONTAINS(rig.machine->stop_message, message);
    rig_free(&rig);
}

TEST(branches_on_indicators_and_characters) {
    check_halts_at_good("C +1,+2; BCT BAD,43; BCT GOOD,44; BAD: H; GOOD: H");
    check_halts_at_good("A +9,N; BCT ON,50; BAD: H; ON: BCT BAD,50; GOOD: H; N: DCW 1");
    check_halts_at_good("BCE GOOD,W,Q; BCE; BCE; H; GOOD: H; W: DCW @QRS@");
    check_halts_at_good("BBE BAD,W,10; BBE GOOD,W,41; BAD: H; GOOD: H; W: DCW @A@");
    check_halts_at_good("BCC BAD,W,20; BCC BAD,W,05; BCC GOOD,W,56; BAD: H; GOOD: H; W: DCW -1");
    check_halts_at_good("BCC GOOD,W,71; H; GOOD: H; W: DCW 1");
    check_halts_at_good("B SUB; GOOD: H; SUB: SCR EXIT+3,70; EXIT: B 0");
    check_halts_at_good("LCR +OTHER,64; CSM; CSM; H; OTHER: CSM; GOOD: H");
    check_halts_at_good("CW SKIP; NOP; SKIP: B BAD; GOOD: H; BAD: H");
    check_halts_at_good("LCR +GOOD,64; CAM 04; [L]NOP; H; GOOD: H");
}

TEST(all_the_named_switches_must_be_on) {
    Rig rig;
    sketch_load(&rig, "h200", "BCT BAD,03; BCT ON,05; BAD: H; ON: BCT GOOD,21; H; GOOD: H", NULL);
    REQUIRE(rig.machine);
    rig.machine->switches = 1 << 1 | 1 << 3 | 1 << 5;
    rig_run(&rig, 100);
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "GOOD"));
    rig_free(&rig);
}

TEST(a_halt_with_one_address_restarts_there) {
    Rig rig;
    CHECK_EQUAL(sketch_run(&rig, "H ON; H; ON: H 1,2; GOOD: H"), STOP_HALT);
    CHECK_EQUAL(rig_run(&rig, 10), STOP_HALT);
    CHECK_TEXT(rig.machine->stop_message, "halt with AAR 1, BAR 2");
    CHECK_EQUAL(rig_run(&rig, 10), STOP_HALT);
    CHECK_EQUAL(rig.machine->stop_address, rig_address(&rig, "GOOD"));
    rig_free(&rig);
}

TEST(indexing_and_indirection) {
    check_halts_at_good("LCA #3B-2,24; B GOOD+2+X6; H; GOOD: H");
    check_halts_at_good("LCA #3B1,4; B (P); >P: DSA (Q); >Q: DSA GOOD-1+X1; GOOD: H");
    check_halts_at_good("CAM 60; ADMODE 4; LCA #4B300000,60; B 0+X15; ORG 300000; GOOD: H");
    check_halts_at_good("B HIGH; ORG 8200; HIGH: CAM 20; ADMODE 2; B GOOD; H; GOOD: H");
}

TEST(a_changed_address_op_code_or_mark_takes_effect) {
    check_halts_at_good("J: B ON; ON: MCW +GOOD,J+3; B J; GOOD: H");
    check_halts_at_good("J: A +1,N; BCT GOOD,60; MCW #1C37,J; B J; GOOD: H; N: DCW 0");
    check_halts_at_good("J: NOP; K: B ON; GOOD: H; ON: CW K; B J");
    check_halts_at_good("J: NOP; [N]K: B GOOD; SW K; B J; GOOD: H");
    check_halts_at_good("J: B ON; >V: DCW #1C41; GOOD: H; ON: C +1,+1; CW V; B J");
}

TEST(an_external_interrupt_saves_the_mode_and_indicators) {
    check_halts_at_good("LCR +ENTRY,66; C +1,+1; CAM 20; ADMODE 2; MC; BCT GOOD,42; H; GOOD: H; "
                        "ADMODE 3; BACK: RNM; ENTRY: C +1,+2; B BACK");
    Rig rig;
    sketch_run(&rig, "LCR +ENTRY,66; C +1,+1; MC; ENTRY: SVI 44; >S: DC #2; H");
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "S"), 2).text, "03 22");
    rig_free(&rig);
}

TEST(a_device_interrupts_when_allowed) {
    check_halts_at_good(
        "LCR +ENTRY,66; PDT L,11,02,01; PCB *,00,02,71; PDT L,11,02,01; BAD: H; "
        "ENTRY: PCB ON,00,02,75; H; ON: PCB BAD,00,02,74,75; GOOD: H; [L]L: DCW #1");
}

static void check_violation(const char *offender, const char *cause) {
    char *sketch = format_string("LCR +ENTRY,76; LIB #2B1; RVI #1C40,20; OP: %s; H; "
                                 "ENTRY: SVI 40; S: DC #1; H",
                                 offender);
    Rig rig;
    CHECK_EQUAL(sketch_run(&rig, sketch), STOP_HALT);
    CHECK_EQUAL(rig_register(&rig, "IIR"), rig_address(&rig, "OP"));
    CHECK_TEXT(sketch_octal(&rig, rig_address(&rig, "S"), 1).text, cause);
    CHECK_EQUAL(rig_word(&rig, 4096), 0);
    rig_free(&rig);
    free(sketch);
}

TEST(protection_traps_privileged_operations_and_stores) {
    check_violation("H", "21");
    check_violation("PDT 0,11,02,01", "21");
    check_violation("DCW #1C03", "21");
    check_violation("MCW @A@,4096", "41");
}

TEST(relocation_moves_every_address) {
    Rig rig;
    sketch_run(&rig, "LIB #2B1,#2B2; SIB I,J; RVI #1C02,20; ON: NOP; I: DCW #2; J: DCW #2; "
                     "ORG ON+8192; SW 500; H");
    CHECK_EQUAL(rig_word(&rig, 8692), WORD_MARK);
    CHECK_TEXT(sketch_field(&rig, "J", 4).text, "0102");
    rig_free(&rig);
}

TEST(runaways_are_faults) {
    check_fault("h200", "MCW 900,800", "no word mark");
    check_fault("h200", "A 900,800", "no word mark");
    check_fault("h200", "EXM 5000,6000,31", "no word mark");
    check_fault("h200", "B (P); >P: DSA (Q); >Q: DSA (P)", "cycle");
    check_fault("h200", "CAM 60; ADMODE 4; SW 65536", "beyond the h200's memory of 65536");
    check_fault("h200", "CAM 60; ADMODE 4; B 70000", "beyond");
    check_fault("h200", "B 5000", "illegal op code 00");
    check_fault("h200", "PDT 5000,11,07,01", "no record mark");
    check_fault("h200", "PDT 5000,11,24,01", "no device has address 24");
}

TEST(a_model_names_what_it_lacks) {
    check_fault("h120", "M 1,2", "the h120 lacks the instruction M");
    check_fault("h120", "CAM 60", "four-character addresses");
    check_fault("h200", "TLU 1,2,02", "the h200 lacks the instruction TLU");
    check_fault("h200", "FAA 00,10", "the scientific unit");
    check_fault("h200", "LIB 1", "storage protection");
}

// Auerbach's instruction list: MCW takes Ni + 1 + 2Nw cycles, which last 2 microseconds on the 200
// and 3 on the 120; the 2200 takes one more cycle, of 1 microsecond.
TEST(times_follow_the_model) {
    static const struct {
        const char *model;
        uint64_t nanoseconds;
    } TIMES[] = {
        {"h200", 18 * 2000}, {"h120", 18 * 3000}, {"h1200", 18 * 1500}, {"h2200", 19 * 1000}};
    for (size_t i = 0; i < COUNT_OF(TIMES); i++) {
        Rig rig;
        sketch_load(&rig, TIMES[i].model, "MCW A,B; A: DCW #5; B: DCW #5", NULL);
        rig_run(&rig, 1);
        CHECK_EQUAL(rig.machine->nanoseconds, TIMES[i].nanoseconds);
        rig_free(&rig);
    }
}
