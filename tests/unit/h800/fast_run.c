// A budget of 1 executes nothing in fast_run, so single steps are the yardstick for long runs.
#include "emu/h800/processor.h"
#include "tests/unit/rig.h"

// Code, then data; the top of memory has code too. Any address with an augmenter stays in USED.
enum { CODE = 64, DATA = 128, USED = 512, TOP = 4, STEPS = 1500 };

static bool one_in(uint64_t *seed, unsigned chances) {
    return unit_random(seed) % chances == 0;
}

static unsigned random_place(uint64_t *seed, bool of_code) {
    return (of_code || one_in(seed, 32) ? CODE : DATA) + (unsigned)(unit_random(seed) % 64);
}

// Few registers are in play, so that the operands of one instruction often share one.
static unsigned random_field(uint64_t *seed, bool of_code, bool special) {
    unsigned number = one_in(seed, 12) ? (unsigned)(unit_random(seed) % REGISTER_X0)
                                       : REGISTER_X0 + (unsigned)(unit_random(seed) % 3);
    unsigned small = (unsigned)(unit_random(seed) % 3);
    if (one_in(seed, 10)) {
        return INACTIVE;
    }
    if (one_in(seed, special ? 16 : 4)) {
        return INDEXED_BIT | number % 8 << INDEX_SHIFT | small;
    }
    return special ? small << INCREMENT_SHIFT | (one_in(seed, 2) ? INDIRECT_BIT : 0U) | number
                   : random_place(seed, of_code);
}

static Word random_instruction(uint64_t *seed) {
    static const Operation OTHERS[] = {OP_EX, OP_SS,  OP_SWE, OP_SWS, OP_SPE, OP_SPS, OP_BM,
                                       OP_DM, OP_SSL, OP_MT,  OP_TN,  OP_EBA, OP_FBA, OP_CP};
    Operation operation = one_in(seed, 3) ? OTHERS[unit_random(seed) % COUNT_OF(OTHERS)]
                                          : (Operation)(unit_random(seed) % (OP_TS + 1));
    const OperationInfo *info = &H800_OPERATIONS[operation];
    bool masked = info->form == FORM_FIELD && one_in(seed, 4);
    unsigned mask = (unsigned)(unit_random(seed) % FIELD_MASKS);
    unsigned command =
        masked ? (info->code & 037U) | MASKED_BIT | mask << MASK_NUMBER_SHIFT : info->code;
    command |= one_in(seed, 12) ? COSEQUENCE_BIT : 0U;
    Word fields = 0;
    for (Field field = FIELD_A; field <= FIELD_C; field++) {
        bool special = !masked && one_in(seed, 4);
        unsigned bits = random_field(seed, field == FIELD_C && info->c_role != C_RESULT, special);
        if (field == FIELD_B && (info->form == FORM_SHIFT || info->form == FORM_COUNT)) {
            bits = (unsigned)(unit_random(seed) & (info->form == FORM_SHIFT ? FIELD_BITS : 0300));
        } else if (special) {
            command |= designator_bit(field);
        }
        fields |= (Word)bits << field_shift(field);
    }
    return (Word)command << field_shift(FIELD_COMMAND) | fields;
}

static Word random_datum(uint64_t *seed) {
    Word word = 0;
    unsigned radix = one_in(seed, 4) ? 16 : 10;
    for (uint64_t digits = unit_random(seed) % 12; digits > 0; digits--) {
        word = word << 4 | unit_random(seed) % radix;
    }
    word |= one_in(seed, 3) ? 0 : unit_random(seed) % 16 << MAGNITUDE_WIDTH;
    return word | (one_in(seed, 40) ? BAD_ROW(unit_random(seed) % (ROWS_PER_WORD + 1)) : 0);
}

static void fill(Processor *cpu, uint64_t seed) {
    for (unsigned address = 0; address < USED; address++) {
        cpu->memory[address] = address < DATA ? random_instruction(&seed) : random_datum(&seed);
    }
    for (unsigned address = MEMORY_WORDS - TOP; address < MEMORY_WORDS; address++) {
        cpu->memory[address] = random_instruction(&seed);
    }
}

// Also after each fault, which comes soon to a program like this.
static void start(Processor *cpu, uint64_t seed) {
    cpu->machine.stop = STOP_NONE;
    for (unsigned number = 0; number < GROUP_REGISTERS; number++) {
        bool counts = number >= REGISTER_SC && number <= REGISTER_CSH;
        unsigned address = one_in(&seed, 24) ? STOPPER - (unsigned)(unit_random(&seed) % TOP)
                                             : random_place(&seed, counts || one_in(&seed, 4));
        cpu->own[number] = (Register)(address | (one_in(&seed, 12) ? 0U : REGISTER_PLUS));
    }
    cpu->own[REGISTER_UTR] = REGISTER_PLUS | 2;
    cpu->own[REGISTER_MXR] = mask_index(DATA, DATA);
}

static void run(Processor *cpu, uint64_t seed, uint64_t stride) {
    fill(cpu, seed);
    start(cpu, seed);
    for (unsigned faults = 0; cpu->machine.instructions < STEPS && faults < STEPS;) {
        uint64_t left = STEPS - cpu->machine.instructions;
        h800_run(cpu, left < stride ? left : stride);
        if (!machine_running(&cpu->machine)) {
            start(cpu, seed + ++faults * UINT64_C(1000003) + cpu->machine.stop_address);
        }
    }
}

TEST(long_runs_of_random_programs_equal_single_steps) {
    for (unsigned trial = 0; trial < 400; trial++) {
        Rig rigs[2];
        rig_bare(&rigs[0], "h1800", NULL);
        rig_bare(&rigs[1], "h1800", NULL);
        Processor *whole = (Processor *)rigs[0].machine;
        Processor *stepped = (Processor *)rigs[1].machine;
        run(whole, trial, trial % 3 ? STEPS : 5);
        run(stepped, trial, 1);
        CHECK_EQUAL(whole->machine.instructions, STEPS);
        CHECK_EQUAL(whole->ticks, stepped->ticks);
        CHECK(memcmp(whole->memory, stepped->memory, sizeof whole->memory) == 0);
        CHECK(memcmp(whole->registers, stepped->registers, sizeof whole->registers) == 0);
        CHECK_EQUAL(whole->counter, stepped->counter);
        CHECK_EQUAL(whole->accumulator, stepped->accumulator);
        CHECK_EQUAL(whole->low_order_product, stepped->low_order_product);
        CHECK_EQUAL(whole->mask_register, stepped->mask_register);
        CHECK_TEXT(whole->machine.stop_message, stepped->machine.stop_message);
        rig_free(&rigs[0]);
        rig_free(&rigs[1]);
    }
}

// Else the test above would compare the plain way with itself.
TEST(the_fast_loop_takes_most_of_those_instructions) {
    Rig rig;
    rig_bare(&rig, "h1800", NULL);
    Processor *cpu = (Processor *)rig.machine;
    uint64_t taken = 0;
    for (unsigned trial = 0; trial < 1000; trial++) {
        fill(cpu, trial);
        start(cpu, trial);
        taken += h800_fast_run(cpu, 1);
    }
    CHECK(taken > 500);
    rig_free(&rig);
}
