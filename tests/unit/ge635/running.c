// Address modification, repeats, faults and services, as short programs.
#include "tests/unit/ge635/cards.h"

// Runs a program to GEFINI, and compares a register.
static void check_register(const char *brief, const char *name, uint64_t expected) {
    Rig rig;
    load_absolute(&rig, "date=122465 time=000001", brief);
    rig_run(&rig, 100000);
    CHECK_CONTAINS(rig.machine->stop_message, "GEFINI");
    char *got = format_string("%s: %llo", brief, (unsigned long long)rig_register(&rig, name));
    char *wanted = format_string("%s: %llo", brief, (unsigned long long)expected);
    CHECK_TEXT(got, wanted);
    free(got);
    free(wanted);
    rig_free(&rig);
}

static void check_stop(const char *brief, uint32_t address, const char *message) {
    Rig rig;
    load_absolute(&rig, NULL, brief);
    CHECK_EQUAL(rig_run(&rig, 100000), STOP_FAULT);
    CHECK_EQUAL(rig.machine->stop_address, address);
    CHECK_CONTAINS(rig.machine->stop_message, message);
    rig_free(&rig);
}

#define FINI "|MME GEFINI|"

TEST(the_latest_ir_register_is_held_through_an_ri_chain) {
    check_register("LDX1 1,DU|LDX2 2,DU|LDX3 4,DU|EAA P,*1" FINI
                   "P:ARG Q,*3|Q:ARG Q-1,2*|ARG 1000,1",
                   "A", UINT64_C(1004) << 18);
    check_register("EAA P,*N" FINI "P:ARG 1000,ID", "A", UINT64_C(1000) << 18);
}

TEST(tallies_wrap_and_run_out) {
    check_register("NOP T,DI|LDA T" FINI "T:TALLY 0,4095", "A", 0777777000000);
    check_register("NOP T,DI" FINI "T:TALLY 0,4095", "IR", 02000);
    check_register("LDA T,SC|LDA T" FINI "T:TALLYB 100,0,3", "A", 0000145777740);
    check_register("TZE T,ID|LDA T" FINI "T:TALLY 5,5", "A", 0000005000500);
    check_register("STZ T,CI|LDA W" FINI "T:TALLY W,0,5|W:DEC -1", "A", 0777777777700);
}

TEST(a_repeat_leaves_its_count_and_index) {
    check_register("RPT 0,1|NOP 10,1" FINI, "X1", 266);
    check_register("LDA 7,DL|RPT 9,2,TZE|CMPA T,1" FINI "T:DEC 1,7,7", "X0", 7 << 10 | 0300);
    check_register("RPDA 3,2|NOP 10,1|NOP 20,2" FINI, "X1", 16);
    check_register("RPDA 3,2|NOP 10,1|NOP 20,2" FINI, "X2", 20);
    check_register("RPDB 3,2|NOP 10,1|NOP 20,2" FINI, "X2", 26);
    check_register("EAX0 2048|RPTX ,1|ADA P,1*" FINI "P:ARG =5|ARG =6", "A", 11);
    check_register("LDA 9,DL|RPL 0,TZE|CMPA L,1" FINI "L:ZERO M,1|M:ZERO L,9", "X1", 69);
}

TEST(overflow_in_a_repeat_counts_only_if_it_is_asked_for) {
    check_register("RPT 2,0|ADA =1B1,1|TOV 0" FINI, "A", 0400000000000);
    check_stop("RPT 2,0,TOV|ADA =1B1,1" FINI, 64, "overflow");
}

TEST(a_transfer_ends_an_xed) {
    check_register("XED P|LDA 1,DL" FINI "EVEN|P:TSX1 66|LDA 2,DL", "X1", 65);
    check_register("XED P|LDA 1,DL" FINI "EVEN|P:TSX1 66|LDA 2,DL", "A", 0);
}

TEST(faults_stop_the_run_by_name) {
    check_stop("NOP|OCT 0", 65, "illegal operation code 000");
    check_stop("VFD 18/0,O18/710003", 64, "illegal tag for TRA");
    check_stop("VFD 18/0,O18/235045", 64, "illegal tag for LDA");
    check_stop("LDA T,CI|T:ARG 0,QL", 64, "illegal tag");
    check_stop("LDA T,IDC|T:TALLYC 0,1,3", 64, "illegal tag");
    check_stop("LDA 0,F", 64, "fault tag");
    check_stop("LDQ =O400000000000|DIV =-1", 65, "divide check");
    check_stop("LDA 1,DL|DVF 1,DL", 65, "divide check");
    check_stop("FLD =1E38|FMP =4.", 65, "exponent overflow");
    check_stop("FLD =1E-38|FDV =16.", 65, "exponent underflow");
    check_stop("DRL", 64, "derail");
    check_stop("CIOC 0", 64, "CIOC needs master mode");
    check_stop("RPT 2,1|TRA 0,1", 64, "illegal use of TRA in a repeat");
    check_stop("RPT 2,1|LDA 0", 64, "illegal use of LDA in a repeat");
}

TEST(endless_chains_are_lockups_whatever_the_vector_holds) {
    check_stop("LDA *,*|ORG 1|DUP 1,15|TRA 64", 64, "lockup");
    check_stop("LDA *,*1", 64, "lockup");
    check_stop("XEC *", 64, "lockup");
    check_stop("XED *|XED *-1", 64, "lockup");
}

TEST(the_vector_receives_the_counter_and_indicators) {
    check_register("LCA =O400000000000|ORG 9|LDQ 8|MME GEFINI|ORG 70", "Q", 0000101240000);
    check_stop("OCT 0|ORG 1|OCT 1|ORG 70", 1, "illegal operation code");
}

TEST(time_and_switches) {
    check_register("MME GETIME" FINI, "A", 0010202040605);
    check_register("MME GETIME" FINI, "Q", 64000);
    // 256 multiplications of 7 microseconds, and a little more, in 64ths of a millisecond.
    check_register("RPT 0,0|MPY 0,1|MME GELAPS" FINI, "Q", 114);
    check_register("LDQ 7,DL|MME GESETS|LDQ 2,DL|MME GERETS" FINI, "Q", 5);
}

TEST(other_services_stop_the_run_by_name) {
    check_stop("MME GEMORE", 64, "MME GEMORE is not simulated");
    check_stop("MME 26", 64, "MME 26 is no service");
    check_stop("LDQ =6H0000X7|MME GEBORT", 65, "with code X7");
    check_stop("MME GEINOS|RDIC|ZERO|ZERO", 64, "RDIC is not simulated");
    check_stop("MME GEINOS|RCD|ZERO|ZERO 0,99", 64, "courtesy call");
    check_stop("MME GEINOS|WPR|ZERO 0,D|ZERO|D:TDCW D", 64, "no IOTD");
    check_stop("MME GEINOS|WTB|ZERO 0,D|ZERO|D:IOTP 0,0|TDCW D", 64, "more than 65536 words");
}

#define IO(command, dcw) "MME GEINOS|" command "|ZERO F," dcw "|ZERO S|"
#define TAIL "LDAQ S" FINI "EVEN|S:BSS 2|F:BCI 1,0000T1|D:IOTD W,3|E:IOTD V,5|W:DEC 1,2,3|V:BSS 5"

TEST(tape_commands_give_their_status) {
    check_register(IO("WTB", "D") IO("BSR", "") IO("RTB", "E") TAIL, "A", 0400000000000);
    check_register(IO("WTB", "D") IO("BSR", "") IO("RTB", "E") "LDX1 S+1|SBX1 V,DU|" TAIL, "X1", 3);
    check_register(IO("WTB", "D") IO("REW", "") IO("RTB", "E") "LDA S+1|EAX1 0,AL|" TAIL, "X1", 2);
    check_register(IO("WEF", "") IO("REW", "") IO("FSR 5", "") TAIL, "A", 0440000000000);
    check_register(IO("WEF", "") IO("WTB", "D") IO("BSF", "") IO("RTB", "E") TAIL, "A",
                   0440000000000);
    check_register(IO("RTB", "E") TAIL, "A", 0430200000000);
}

TEST(the_printer_edits_and_the_punch_punches) {
    Rig rig;
    load_absolute(&rig, NULL,
                  "P:MACRO|MME GEINOS|#1|ZERO 0,*+3|ZERO|TRA *+4|IOTD *+1,2|BCI 2,#2|ENDM|"
                  "P WPRE,A?B!!!C!2XX|P WPRE,(D! )|P WPR,E?!1|P WCDE,F?G|P WTYP,HELLO" FINI);
    CHECK_EQUAL(rig_run(&rig, 100), STOP_EXIT);
    CHECK_TEXT(rig_text(rig.printer), "AB!C\n\nD\n\fE?!1\n");
    CHECK_TEXT(rig_text(rig.punch), "FG\n");
    CHECK_CONTAINS(rig_text(rig.console), "HELLO");
    rig_free(&rig);
}

TEST(a_second_read_past_the_last_card_ends_the_run) {
    Rig rig;
    load_cards(&rig, NULL,
               "ABS|ORG 64|L:MME GEINOS|RCB|ZERO 0,D|ZERO S|TRA L|D:IONTP 0,1|IOTD W,26|S:BSS 2|"
               "W:BSS 26|END L|>   A1");
    CHECK_EQUAL(rig_run(&rig, 100), STOP_EMPTY);
    CHECK_EQUAL(rig_word(&rig, rig_address(&rig, "W")), 0440004000000);
    CHECK_EQUAL(rig_word(&rig, rig_address(&rig, "S")), 0440000000000);
    rig_free(&rig);
}

TEST(a_snapshot_stars_repeated_lines) {
    Rig rig;
    load_absolute(&rig, NULL, "MME GESNAP|ZERO 512,65536+14" FINI "ORG 512|OCT 7");
    CHECK_EQUAL(rig_run(&rig, 10), STOP_EXIT);
    CHECK_TEXT(rig_text(rig.console), "SNAP AT 000100\n"
                                      "001000 000000000007 000000000000 000000000000 000000000000\n"
                                      "001004 000000000000 000000000000 000000000000 000000000000\n"
                                      "*\n"
                                      "001014 000000000000 000000000000\n");
    rig_free(&rig);
}
