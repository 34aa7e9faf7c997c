// A budget of 1 never enters fast_run, so single steps are the yardstick for long runs.
#include "emu/h400/cpu/cpu.h"
#include "tests/unit/h400/terse.h"

enum { FIRST = 300, WORDS = 48, DATA = FIRST + WORDS, STEPS = 3000 };

// Mostly data, and now and then the program itself or one of the awkward places.
static unsigned random_address(uint64_t *seed, bool of_code, unsigned stopper) {
    uint64_t choice = unit_random(seed) % 128;
    unsigned offset = (unsigned)(unit_random(seed) % WORDS);
    if (choice == 0) {
        return offset % 2 ? stopper - offset % 3 : H400_REGISTERS - offset % 6;
    }
    return (of_code || choice < 4 ? FIRST : DATA) + offset;
}

static Word random_instruction(uint64_t *seed, unsigned stopper) {
    H400Operation operation;
    do {
        operation = (H400Operation)(H400_ADD + unit_random(seed) % (H400_PDE - H400_ADD + 1));
    } while (operation == H400_HLT || (operation == H400_RTX && unit_random(seed) % 4) ||
             operation == H400_RPX);
    Word word = h400_bare_instruction(operation);
    for (H400Field field = H400_A; field < H400_FIELDS; field++) {
        H400Use use = H400_INSTRUCTIONS[operation].uses[field];
        bool is_code = use == USE_JUMP || use == USE_CALL;
        bool is_address = is_code || use == USE_SOURCE || use == USE_RESULT;
        unsigned value = is_address ? random_address(seed, is_code, stopper)
                                    : (unsigned)(unit_random(seed) % 13);
        word = h400_with_field(word, field, operation == H400_SEL && field == H400_B ? 299 : value);
        if (h400_field_is_indexable(&H400_INSTRUCTIONS[operation], field) &&
            (unit_random(seed) % 5 == 0 || (operation == H400_LUP && field == H400_B))) {
            word = h400_with_index(word, field, (unsigned)(unit_random(seed) % 4));
        }
    }
    return word;
}

static Word random_decimal(uint64_t *seed) {
    Word word = 0;
    for (uint64_t digits = unit_random(seed) % 12; digits > 0; digits--) {
        word = word << 4 | unit_random(seed) % 10;
    }
    return word | (unit_random(seed) % 3 ? unit_random(seed) % 16 << 44 : 0);
}

static H400 *random_machine(Rig *rig, unsigned trial) {
    uint64_t seed = trial;
    rig_bare(rig, trial % 8 == 7 ? "h1400" : "h400", NULL);
    H400 *cpu = (H400 *)rig->machine;
    h400_reset(cpu, trial % 4 + 1);
    uint32_t bank = trial % 16 == 15 ? 3 * H400_BANK_WORDS : 0;
    for (uint32_t i = 0; i < WORDS; i++) {
        cpu->memory[bank + FIRST + i] = random_instruction(&seed, cpu->stopper);
        cpu->memory[bank + DATA + i] = random_decimal(&seed);
    }
    Word back = h400_with_field(h400_bare_instruction(H400_SCH), H400_C, FIRST);
    cpu->memory[bank + DATA - 1] = cpu->memory[bank + cpu->stopper] = back;
    cpu->memory[bank + FIRST - 1] = 3; // the mask of every SEL
    cpu->memory[H400_CALL_OVERFLOW] = h400_bare_instruction(H400_NOP);
    cpu->memory[H400_CALL_BAD_PUNCH] = h400_bare_instruction(H400_NOP);
    for (unsigned number = 1; number <= H400_INDEX_REGISTERS; number++) {
        cpu->banks[number] = trial % 32 == 31 ? bank : 0;
    }
    h400_set_next_address(cpu, bank + FIRST);
    return cpu;
}

TEST(long_runs_of_random_programs_equal_single_steps) {
    uint64_t executed = 0;
    for (unsigned trial = 0; trial < 600; trial++) {
        Rig rigs[2];
        H400 *whole = random_machine(&rigs[0], trial);
        H400 *stepped = random_machine(&rigs[1], trial);
        uint64_t stride = trial % 3 ? STEPS : 5;
        for (unsigned i = 0; i < STEPS / stride && machine_running(&whole->machine); i++) {
            h400_run(whole, stride);
        }
        for (unsigned i = 0; i < STEPS && machine_running(&stepped->machine); i++) {
            h400_run(stepped, 1);
        }
        CHECK(memcmp(whole->memory, stepped->memory, whole->size * sizeof(Word)) == 0);
        CHECK_EQUAL(h400_next_address(whole), h400_next_address(stepped));
        CHECK_EQUAL(whole->machine.instructions, stepped->machine.instructions);
        CHECK_EQUAL(whole->machine.nanoseconds, stepped->machine.nanoseconds);
        CHECK_TEXT(whole->machine.stop_message, stepped->machine.stop_message);
        CHECK_EQUAL(whole->machine.stop_address, stepped->machine.stop_address);
        executed += whole->machine.instructions;
        rig_free(&rigs[0]);
        rig_free(&rigs[1]);
    }
    CHECK(executed > 100 * STEPS); // the programs did not all die at once
}

TEST(a_program_may_change_the_instruction_that_comes_next) {
    Rig rig;
    terse_run(&rig, "STEP|BAD|SUM|F)-1B24|SUM\nSUM|BAD|X-1|400|400\n|LUP|2|1,1|STEP\n|HLT\n"
                    "X|CON|F#-1\n|CON|F#-20\n|CON|F#-300");
    CHECK_EQUAL(rig_word(&rig, 400), 321);
    rig_free(&rig);
}

TEST(a_selected_instruction_may_change_the_one_after_sel) {
    Rig rig;
    terse_run(&rig, "GO|SEL|0|0|PLANT\nNEXT|NOP\n|TSC|STOP|400|GO\nPLANT|TSN|400|1|NEXT\n"
                    "STOP|HLT\n400|NOP");
    CHECK_EQUAL(rig.machine->stop, STOP_HALT);
    CHECK_EQUAL(rig.machine->instructions, 7);
    rig_free(&rig);
}
