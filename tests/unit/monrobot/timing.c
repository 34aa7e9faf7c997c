// The published times: Auerbach Standard EDP Reports, Monrobot XI, "Central Processor" .12, .41 and
// .42, and the sections on the devices.
#include "emu/monrobot/cpu/cpu.h"
#include "tests/unit/rig.h"

enum { FIRST = 0x040, WORDS = 0x2A0, OPERANDS = 0x300 };

enum { CA = 0xD000, T = 0xB000, ADD = 0xF000, SUBTRACT = 0xE000, XT = 0xF400, M = 0x5000 };

static bool is_near(uint64_t nanoseconds, uint64_t published_microseconds) {
    return nanoseconds >= published_microseconds * 900 &&
           nanoseconds <= published_microseconds * 1100;
}

// Of one round of the codes, repeated in straight code. A word's best operands are four and eight
// sectors on from it.
static uint64_t time_of_round(const uint16_t *codes, size_t count, bool best) {
    Rig rig;
    rig_bare(&rig, "monrobot", NULL);
    uint64_t seed = 5;
    for (uint32_t address = FIRST, next = 0; address < FIRST + WORDS; address++) {
        uint32_t word = 0;
        for (uint32_t half = 1; half <= 2; half++) {
            uint32_t place =
                best ? (address + 16 * half) % 64 : (uint32_t)(unit_random(&seed) % 256);
            word = word << 16 | codes[next++ % count] | (OPERANDS + place);
        }
        rig_set_word(&rig, address, word);
    }
    rig.machine->family->set_next_address(rig.machine, FIRST);
    CHECK_EQUAL(rig_run(&rig, UINT64_C(2) * WORDS), STOP_NONE);
    uint64_t time = rig.machine->nanoseconds * count / 2 / WORDS;
    rig_free(&rig);
    return time;
}

TEST(best_and_typical_times_are_the_reports) {
    static const struct {
        uint16_t codes[3];
        size_t count;
        uint64_t best, typical;
    } ROUNDS[] = {
        {{ADD}, 1, 5800, 11700}, {{SUBTRACT}, 1, 5800, 11700},    {{XT}, 1, 5800, 11700},
        {{M}, 1, 29200, 35000},  {{CA, ADD, T}, 3, 17600, 35100}, {{CA, M, T}, 3, 41000, 58500},
    };
    for (size_t i = 0; i < COUNT_OF(ROUNDS); i++) {
        CHECK(is_near(time_of_round(ROUNDS[i].codes, ROUNDS[i].count, true), ROUNDS[i].best));
        CHECK(is_near(time_of_round(ROUNDS[i].codes, ROUNDS[i].count, false), ROUNDS[i].typical));
    }
}

// In the right half of FA0, so that nothing is fetched and the drum is not waited for.
static uint64_t time_of(uint16_t instruction) {
    Rig rig;
    rig_load(&rig, "monrobot", NULL, "start 000\ninput 1 01\n001 00000003\n006 00000009\n");
    rig_set_word(&rig, 0, 0xA1000000 | instruction);
    rig_run(&rig, 1);
    uint64_t before = rig.machine->nanoseconds;
    rig_run(&rig, 1);
    uint64_t time = rig.machine->nanoseconds - before;
    rig_free(&rig);
    return time;
}

TEST(plain_instructions_take_four_sectors) {
    static const uint16_t PLAIN[] = {0x0000, 0xA100, 0xD001, 0xB001, 0xF001, 0xE001,
                                     0xF401, 0xC001, 0xC500, 0xA000, 0xC400, 0xC401,
                                     0x6040, 0x7040, 0x2200, 0xA27F, 0xA301, 0xA4FF};
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++) {
        CHECK(is_near(time_of(PLAIN[i]), 2920));
    }
}

TEST(a_jump_to_a_fast_register_takes_four_sectors) {
    static const uint16_t JUMPS[] = {0x3000, 0x3400, 0x6000};
    for (size_t i = 0; i < COUNT_OF(JUMPS); i++) {
        Rig rig;
        rig_bare(&rig, "monrobot", NULL);
        rig_set_word(&rig, 0, (uint32_t)JUMPS[i] << 16);
        rig_run(&rig, 100);
        CHECK(is_near(rig.machine->nanoseconds / 100, 2920));
        rig_free(&rig);
    }
}

TEST(a_shift_takes_a_sector_for_each_place) {
    static const uint16_t SHIFTS[] = {0x8000, 0x8800, 0x9000, 0x9800, 0x9400,
                                      0x9A00, 0x9C00, 0x8C00, 0x8E00};
    for (size_t i = 0; i < COUNT_OF(SHIFTS); i++) {
        for (unsigned places = 1; places <= 8; places++) {
            CHECK(
                is_near(time_of((uint16_t)(SHIFTS[i] | 1U << (places - 1))), 3650 + 730 * places));
        }
    }
}

// Advanced Programming Information, pages 2 and 3.
TEST(the_forms_for_fast_registers_save_a_sector) {
    CHECK(is_near(time_of(0x5001) - time_of(0x5401), 730));
    CHECK(is_near(time_of(0x1001) - time_of(0x1401), 730));
}

// Of one turn of a loop at 010.
static uint64_t elapsed_each(const char *settings, const char *words, unsigned instructions) {
    enum { TURNS = 800 };
    char text[128];
    snprintf(text, sizeof text, "start 010\ncard 01 00\n010 %s\n", words);
    Rig rig;
    rig_load(&rig, "monrobot", settings, text);
    CHECK_EQUAL(rig_run(&rig, (uint64_t)TURNS * instructions), STOP_NONE);
    uint64_t time = elapsed_total(rig.machine) / TURNS;
    CHECK(rig.machine->nanoseconds / TURNS < 30 * MILLISECOND);
    rig_free(&rig);
    return time;
}

TEST(the_processor_waits_for_its_devices) {
    CHECK(is_near(elapsed_each(NULL, "S3013010", 2), 100000));           // typewriter
    CHECK(is_near(elapsed_each(NULL, "S3803010", 2), 750000));           // its carriage
    CHECK(is_near(elapsed_each("five-track=1", "S3013010", 2), 100000)); // Teletype
    CHECK(is_near(elapsed_each(NULL, "S5013010", 2), 50000));            // paper tape
    CHECK(is_near(elapsed_each(NULL, "S7013010", 2), 100000));           // both at once
    CHECK(is_near(elapsed_each(NULL, "S9013010", 2), 1000000 / 15));     // cards
    CHECK(is_near(elapsed_each(NULL, "40003010", 2), 56000 + 37000));    // magnetic cards
    CHECK(is_near(elapsed_each(NULL, "40053010", 2), 336000 + 222000));
}
