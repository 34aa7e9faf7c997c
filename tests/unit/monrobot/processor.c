#include "emu/monrobot/cpu/cpu.h"
#include "tests/unit/rig.h"

TEST(the_decoding_table_agrees_with_the_plain_decoder) {
    uint8_t *operations = allocate(MON_INSTRUCTION_CODES, 1);
    monrobot_decode_all(operations, true);
    unsigned differences = 0;
    for (unsigned code = 0; code < MON_INSTRUCTION_CODES; code++) {
        differences += operations[code] != monrobot_decode((uint16_t)code);
    }
    CHECK_EQUAL(differences, 0);
    free(operations);
}

TEST(a_jump_mark_saves_the_two_instructions_behind_it) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL, "start 010\n010 3420T123\n020 S1003430\n");
    rig_run(&rig, 1);
    CHECK_EQUAL(rig_register(&rig, "FA2"), 0xB1233011);
    rig_run(&rig, 2);
    CHECK_EQUAL(rig_register(&rig, "FA2"), 0x3021A100);
    rig_free(&rig);
}

// Advanced Programming Information, page 7.
TEST(a_conditional_jump_is_altered_in_the_instruction_register) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL, "start 010\n010 64003420\n020 71233430\n");
    rig_run(&rig, 2);
    CHECK_EQUAL(rig_register(&rig, "FA2"), 0x30113001);
    rig_run(&rig, 2);
    CHECK_EQUAL(rig_register(&rig, "FA2"), 0x30213124);
    rig_free(&rig);
}

// Page 3.
TEST(a_jump_mark_runs_the_word_in_fa2_or_in_a) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL,
             "start 010\n002 U4003002\n007 30020000\n010 3402T020 V0223406 T0210000\n"
             "022 X006X006\n");
    CHECK_EQUAL(rig_run(&rig, 99), STOP_HALT);
    CHECK_EQUAL(rig_word(&rig, 0x020), 0xFFFFFFFF);
    CHECK_EQUAL(rig_word(&rig, 0x021), (uint32_t)(0xF006F006 * UINT32_C(4)));
    rig_free(&rig);
}

TEST(a_word_already_in_the_control_loop_is_not_changed_by_a_store) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL, "start 010\n010 T010U400\n");
    CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
    CHECK_EQUAL(rig_register(&rig, "A"), 0xFFFFFFFF);
    rig_free(&rig);
}

TEST(detract_adds_to_fa5_and_leaves_a_negative_number_alone) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL,
             "start 010\n005 00000002 00000017 00000005\n010 1007T020 U4001007 10080000\n");
    CHECK_EQUAL(rig_run(&rig, 9), STOP_FAULT); // by the zero in word 008
    CHECK_EQUAL(rig_word(&rig, 0x020), 23 % 5);
    CHECK_EQUAL(rig_register(&rig, "FA5"), 2 + 23 / 5);
    CHECK_EQUAL(rig_register(&rig, "A"), 0xFFFFFFFF);
    rig_free(&rig);
}

TEST(single_steps_equal_one_long_run) {
    uint64_t seed = 11;
    for (unsigned trial = 0; trial < 100; trial++) {
        Rig whole;
        Rig stepped;
        rig_bare(&whole, "monrobot", "large-drum");
        rig_bare(&stepped, "monrobot", "large-drum");
        for (uint32_t address = 0; address <= MON_BAND_MASK;) {
            uint32_t word = (uint32_t)unit_random(&seed) & 0xF7FFF7FF;
            if (monrobot_decode((uint16_t)word) && monrobot_decode((uint16_t)(word >> 16))) {
                rig_set_word(&whole, address, word);
                rig_set_word(&stepped, address++, word);
            }
        }
        rig_run(&whole, 200);
        for (unsigned i = 0; i < 200 && machine_running(stepped.machine); i++) {
            rig_run(&stepped, 1);
        }
        const Monrobot *a = (const Monrobot *)whole.machine;
        const Monrobot *b = (const Monrobot *)stepped.machine;
        CHECK(memcmp(a->drum, b->drum, sizeof a->drum) == 0);
        CHECK_EQUAL(a->control.address, b->control.address);
        CHECK_EQUAL(a->machine.nanoseconds, b->machine.nanoseconds);
        CHECK_EQUAL(a->machine.instructions, b->machine.instructions);
        rig_free(&whole);
        rig_free(&stepped);
    }
}
