// A budget of 1 executes nothing in fast_run, so single steps are the yardstick for long runs.
#include "emu/h800/system/system.h"
#include "tests/unit/rig.h"

// Code, then data; the top of memory has code too. Any address with an augmenter stays in USED.
enum { CODE = 64, DATA = 128, USED = 512, TOP = 4, RUNS = 200 };

static H800 *cpu_of(Rig *rig) {
    return &((H800System *)rig->machine)->cpu;
}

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
    static const H800Operation OTHERS[] = {
        H800_OP_EX, H800_OP_SS,  H800_OP_SWE, H800_OP_SWS, H800_OP_SPE, H800_OP_SPS, H800_OP_BM,
        H800_OP_DM, H800_OP_SSL, H800_OP_MT,  H800_OP_TN,  H800_OP_EBA, H800_OP_FBA, H800_OP_CP};
    H800Operation operation = one_in(seed, 3)
                                  ? OTHERS[unit_random(seed) % COUNT_OF(OTHERS)]
                                  : (H800Operation)(unit_random(seed) % (H800_OP_TS + 1));
    const H800OperationInfo *info = &H800_OPERATIONS[operation];
    bool masked = info->form == FORM_FIELD && one_in(seed, 4);
    unsigned mask = (unsigned)(unit_random(seed) % FIELD_MASKS);
    unsigned command =
        masked ? (info->code & 037U) | MASKED_BIT | mask << MASK_NUMBER_SHIFT : info->code;
    command |= one_in(seed, 12) ? COSEQUENCE_BIT : 0U;
    Word fields = 0;
    for (H800Field field = FIELD_A; field <= FIELD_C; field++) {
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

static void fill(H800 *cpu, uint64_t seed) {
    for (unsigned address = 0; address < USED; address++) {
        cpu->memory[address] = address < DATA ? random_instruction(&seed) : random_datum(&seed);
    }
    for (unsigned address = MEMORY_WORDS - TOP; address < MEMORY_WORDS; address++) {
        cpu->memory[address] = random_instruction(&seed);
    }
}

static void load_registers(H800 *cpu, uint64_t seed) {
    for (unsigned number = 0; number < GROUP_REGISTERS; number++) {
        bool counts = number >= REGISTER_SC && number <= REGISTER_CSH;
        unsigned address = one_in(&seed, 24) ? STOPPER - (unsigned)(unit_random(&seed) % TOP)
                                             : random_place(&seed, counts || one_in(&seed, 4));
        cpu->own[number] = (H800Register)(address | (one_in(&seed, 12) ? 0U : REGISTER_PLUS));
        cpu->own[number] |= one_in(&seed, 40) ? REGISTER_ARRAY : 0U;
    }
    cpu->own[REGISTER_UTR] = REGISTER_PLUS | 2;
    // One step takes it to other masks.
    cpu->own[REGISTER_MXR] = mask_index(DATA, DATA) | (one_in(&seed, 4) ? SHIFT_MASKS - 1U : 0U);
}

// Also after each fault, which comes soon to a program like this. Half the time groups take turns.
static void start(H800 *cpu, uint64_t seed) {
    unsigned groups = one_in(&seed, 2) ? (unsigned)unit_random(&seed) & 0377U : 0;
    cpu->stop = H800_RUNNING;
    for (unsigned group = GROUPS; group-- > 0;) {
        h800_turn_on(cpu, group);
        load_registers(cpu, seed + group);
    }
    cpu->demand |= groups;
    cpu->attention = cpu->demand == group_bit(0) ? 0 : ATTENTION_HUNTING;
}

static bool are_in_step(const H800 *a, const H800 *b) {
    return a->steps == b->steps && a->ticks == b->ticks && a->stop == b->stop &&
           h800_program_control_register(a) == h800_program_control_register(b) &&
           a->accumulator == b->accumulator && a->low_order_product == b->low_order_product &&
           a->mask_register == b->mask_register &&
           memcmp(a->registers, b->registers, sizeof a->registers) == 0;
}

// The runs are short, since the next few instructions may overwrite a wrong register.
static bool stay_in_step(H800 *whole, H800 *stepped, uint64_t seed) {
    fill(whole, seed);
    fill(stepped, seed);
    for (unsigned run = 0; run < RUNS && are_in_step(whole, stepped); run++) {
        if (run == 0 || whole->stop != H800_RUNNING) {
            start(whole, seed);
            start(stepped, seed);
        }
        uint64_t budget = 2 + unit_random(&seed) % 12;
        h800_run(whole, budget);
        for (uint64_t i = 0; i < budget && stepped->stop == H800_RUNNING; i++) {
            h800_run(stepped, 1);
        }
    }
    return are_in_step(whole, stepped) &&
           memcmp(whole->memory, stepped->memory, sizeof whole->memory) == 0;
}

TEST(long_runs_of_random_programs_equal_single_steps) {
    enum { TRIALS = 1000 };
    uint64_t executed = 0;
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        Rig whole, stepped;
        rig_bare(&whole, "h1800", NULL);
        rig_bare(&stepped, "h1800", NULL);
        CHECK(stay_in_step(cpu_of(&whole), cpu_of(&stepped), trial));
        executed += cpu_of(&whole)->steps;
        rig_free(&whole);
        rig_free(&stepped);
    }
    CHECK(executed > 2 * RUNS * TRIALS); // the programs did not all die at once
}

// Else the test above would compare the plain way with itself.
TEST(the_fast_loop_takes_most_of_those_instructions) {
    Rig rig;
    rig_bare(&rig, "h1800", NULL);
    H800 *cpu = cpu_of(&rig);
    uint64_t taken = 0;
    for (unsigned trial = 0; trial < 1000; trial++) {
        fill(cpu, trial);
        start(cpu, trial);
        taken += h800_fast_run(cpu, 1);
    }
    CHECK(taken > 500);
    rig_free(&rig);
}
