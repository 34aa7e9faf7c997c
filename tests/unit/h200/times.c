// Times against Auerbach's reports, in microseconds: each model's "Central Processor", .41 and .42,
// Table I of the series' introduction, and the instruction list.
#include "emu/machine/elapsed.h"
#include "tests/unit/h200/sketch.h"

typedef struct {
    const char *model, *statements;
    double published;
} Task;

// Fields of five digits; P has room for a product, and Q for a quotient.
static const char FIELDS[] = "A: DCW +12345; B: DCW +23456; C: DCW #5; P: DCW @23456000000@; "
                             "Q: DCW +0000001234567890; X: DCW F1.5; Y: DCW F2.5; Z: DCW F0.0; "
                             "N: DCW +00000012345; E: DCW @    0@";

// The 2200's and the 4200's figures are for addresses of four characters, and the others' for
// three.
static void check_tasks(const Task *tasks, size_t count) {
    for (const Task *task = tasks; task < tasks + count; task++) {
        unsigned width = strlen(task->model) == 5 && task->model[1] >= '2' ? 4 : 3;
        bool has_floating = strlen(task->model) > 4;
        char *sketch = format_string("ORG 1000; ADMODE %u; %s X,00,02; %s; H; %s; END 1000", width,
                                     has_floating ? "FMA" : "NOP", task->statements, FIELDS);
        Rig rig;
        sketch_assemble(&rig, task->model, sketch);
        rig_run(&rig, 1);
        uint64_t before = rig.machine->nanoseconds;
        for (const char *at = task->statements; at; at = strchr(at + 1, ';')) {
            CHECK_EQUAL(rig_run(&rig, 1), STOP_NONE);
        }
        double taken = (double)(rig.machine->nanoseconds - before) / 1000;
        if (taken < 0.9 * task->published || taken > 1.1 * task->published) {
            char *what = format_string("%s: %s takes %.2f", task->model, task->statements, taken);
            CHECK_TEXT(what, "within a tenth of the published time");
            free(what);
        }
        rig_free(&rig);
        free(sketch);
    }
}

TEST(decimal_and_binary_arithmetic_take_the_published_times) {
    static const Task TASKS[] = {
        {"h120", "A A,B", 24 + 9 * 5},
        {"h120", "BA A,B", 24 + 9 * 5},
        {"h200", "A A,B", 18 + 6 * 5},
        {"h200", "BA A,B", 16 + 6 * 5},
        {"h200", "MCW B,P-6; M A,P", 480},
        {"h200", "D A,Q-9", 49 + 59 * 5 + 30 * 25},
        {"h1200", "A A,B", 13.5 + 4.5 * 5},
        {"h1200", "MCW B,P-6; M A,P", 360},
        {"h1200", "D A,Q-9", 36.75 + 44.25 * 5 + 22.5 * 25},
        {"h2200", "A A,B", 28},
        {"h2200", "M A,P", 224},
        {"h2200", "MCW B,P-6; M A,P", 244},
        {"h2200", "ZA B,Q; D A,Q-9", 600},
        {"h4200", "A A,B", 10.7},
        {"h4200", "BA A,B", 10.4},
        {"h4200", "M A,P", 81.7},
        {"h4200", "D A,Q-9", 223.9},
        {"h4200", "MCW B,P-6; M A,P", 92},
        {"h4200", "ZA B,Q; D A,Q-9", 233},
    };
    check_tasks(TASKS, COUNT_OF(TASKS));
}

TEST(floating_point_takes_the_published_times) {
    static const Task TASKS[] = {
        {"h1200", "FMA Y,00,10", 30},
        {"h1200", "FMA Y,00,13", 66},
        {"h1200", "FMA Y,00,12", 95},
        {"h1200", "FMA X,00,02; FMA Y,00,10; FMA Z,00,00", 84},
        {"h1200", "FMA X,00,02; FMA Y,00,13; FMA Z,00,00", 120},
        {"h1200", "FMA X,00,02; FMA Y,00,12; FMA Z,00,00", 149},
        {"h1200", "FMA N,00,03", 47.5},
        {"h1200", "FMA N,00,06", 45},
        {"h1200", "FAA 01,10", 11 * 1.5},
        {"h1200", "FAA 01,02", 8 * 1.5},
        {"h2200", "FMA Y,00,10", 20},
        {"h2200", "FMA Y,00,13", 45},
        {"h2200", "FMA Y,00,12", 63},
        {"h2200", "FMA X,00,02; FMA Y,00,12; FMA Z,00,00", 99},
        {"h2200", "FMA N,00,03", 33},
        {"h2200", "BMS 00,20", 9 + 0.25 * 16},
        {"h4200", "FMA Y,00,10", 16},
        {"h4200", "FMA Y,00,12", 26},
        {"h4200", "FMA X,00,02; FMA Y,00,10; FMA Z,00,00", 31},
        {"h4200", "FMA X,00,02; FMA Y,00,13; FMA Z,00,00", 44},
        {"h4200", "FMA X,00,02; FMA Y,00,12; FMA Z,00,00", 46},
        {"h4200", "FMA N,00,03", 16},
        {"h4200", "FMA N,00,06", 15},
        {"h4200", "FMA X,00,02", (2 + 7.5) * 0.75},
        {"h4200", "FMA Z,00,00", (2 + 6.5) * 0.75},
        {"h4200", "BMS 00,30", (1 + 4.5 + 24.0 / 6) * 0.75},
    };
    check_tasks(TASKS, COUNT_OF(TASKS));
}

TEST(other_instructions_take_the_published_times) {
    static const Task TASKS[] = {
        {"h120", "C A,B", 27 + 6 * 5},
        {"h120", "MCW A,C", 24 + 6 * 5},
        {"h200", "C A,B", 18 + 4 * 5},
        {"h200", "C A+X1,B", 18 + 4 * 5 + 6},
        {"h1200", "C A,B", 13.5 + 3 * 5},
        {"h1200", "SW A", (4 + 3) * 1.5},
        {"h1200", "SW A,B", (7 + 2) * 1.5},
        {"h2200", "C A,B", 13 + 2 * 5},
        {"h4200", "C A,B", 5.6 + 0.47 * 5},
        {"h4200", "MCE A,E", 6.4 + 1.7 * 5},
        {"h4200", "SST A,B,17", (3 + 6.85) * 0.75},
        {"h4200", "MAT A,C,00,00", (3 + 5 + 2 * 2 + 5.1) * 0.75},
    };
    check_tasks(TASKS, COUNT_OF(TASKS));
}

// In milliseconds, for a hundred turns of a loop.
static uint64_t elapsed_in_loop(const char *body, const char *cards) {
    char *sketch = format_string("L: %s; A ONE,N; C N,ALL; BCT L,45; H; ONE: DCW 1; N: DCW 000; "
                                 "ALL: DCW 100; >AREA: DCW #40; DC #40; [C]DC #1",
                                 body);
    Rig rig;
    sketch_load(&rig, "h200", sketch, cards);
    CHECK_EQUAL(rig_run(&rig, 10000), STOP_HALT);
    CHECK(rig.machine->nanoseconds < 100 * MILLISECOND);
    uint64_t elapsed = elapsed_total(rig.machine) / MILLISECOND;
    rig_free(&rig);
    free(sketch);
    return elapsed;
}

// "Simultaneous Operations", Table I.
TEST(devices_keep_a_program_waiting) {
    CHECK_EQUAL(elapsed_in_loop("PDT AREA,11,02,01", NULL), 100 * 92);
    CHECK_EQUAL(elapsed_in_loop("PDT AREA,11,02,03", NULL), 100 * (92 + 2 * 5));
    CHECK_EQUAL(elapsed_in_loop("PDT AREA,11,01", NULL), 100 * 600);
    CHECK_EQUAL(elapsed_in_loop("PDT AREA,11,00,20", NULL), 100 * (80 + 333) * 1000 / 44400);
}

TEST(devices_overlap_unless_they_share_a_channel_or_the_program_waits) {
    char cards[2 * 100 + 1] = "";
    for (size_t i = 0; i < 100; i++) {
        memcpy(cards + 2 * i, "1\n", sizeof "1\n");
    }
    CHECK_EQUAL(elapsed_in_loop("PDT AREA,11,41", cards), 100 * 75);
    CHECK_EQUAL(elapsed_in_loop("PDT AREA,11,41; PDT AREA,12,02,01", cards), 100 * 92);
    CHECK_EQUAL(elapsed_in_loop("PDT AREA,11,41; PDT AREA,11,02,01", cards), 100 * (59 + 75) + 17);
    uint64_t in_turn =
        elapsed_in_loop("PDT AREA,11,41; PCB *,11,41,10; PDT AREA,12,02,01; PCB *,12,02,10", cards);
    CHECK_EQUAL(in_turn / 100, 75 + 92);
}
