// The cache and the word-wide operations against the plain way, on random programs whose operands
// overlap each other and the code.
#include "tests/unit/h200/sketch.h"

enum { CODE = 300, DATA = 900, END = 1100, PROGRAMS = 1500, STEPS = 400 };

static uint32_t pick(uint64_t *seed, uint32_t count) {
    return (uint32_t)(unit_random(seed) % count);
}

static void fill_with_fields(uint8_t *memory, uint64_t *seed) {
    uint32_t usual_length = 2 + pick(seed, 14);
    bool digits = pick(seed, 2);
    for (uint32_t i = 0; i < END; i++) {
        bool is_index = i <= 60;
        uint32_t data = is_index                   ? (i % 4 ? 0 : pick(seed, 8))
                        : digits && pick(seed, 12) ? pick(seed, 10)
                                                   : pick(seed, 64);
        memory[i] = (uint8_t)(data | (pick(seed, usual_length) ? 0 : WORD_MARK) |
                              (pick(seed, 20) ? 0 : ITEM_MARK));
    }
}

static void write_program(uint8_t *memory, unsigned width, uint64_t *seed) {
    static const uint8_t CODES[] = {OP_A,   OP_A,  OP_S,   OP_S,   OP_ZA,  OP_ZS,  OP_BA,  OP_BS,
                                    OP_C,   OP_HA, OP_EXT, OP_MCW, OP_LCA, OP_B,   OP_BCE, OP_BCC,
                                    OP_BBE, OP_SW, OP_CW,  OP_SI,  OP_CI,  OP_SCR, OP_NOP};
    uint32_t starts[64];
    uint32_t at = CODE;
    for (uint32_t count = 0; count < COUNT_OF(starts) && at < DATA - 20; count++) {
        bool last = count + 1 == COUNT_OF(starts) || pick(seed, 24) == 0;
        H200Code code = last ? OP_B : CODES[pick(seed, sizeof CODES)];
        const H200Operation *operation = &h200_operations[code];
        unsigned addresses = last || pick(seed, 6) ? operation->addresses : pick(seed, 2);
        starts[count] = at;
        memory[at++] = (uint8_t)(WORD_MARK | code);
        for (unsigned i = 0; i < addresses; i++, at += width) {
            H200Address address = {DATA + pick(seed, pick(seed, 2) ? 24 : END - DATA), 0};
            if (i == 0 && (operation->traits & BRANCHES)) {
                address.base = starts[last ? 0 : pick(seed, count + 1)];
            } else if (pick(seed, 30) == 0) {
                address.base = pick(seed, 4) ? CODE + pick(seed, at - CODE) : pick(seed, 12);
            } else if (width > 2 && pick(seed, 5) == 0) {
                address.modifier =
                    (uint8_t)(pick(seed, 20) ? 1 + pick(seed, 6) : MODIFIER_INDIRECT);
            }
            h200_encode_number(h200_pack_address(address, width), memory + at, width);
        }
        if (!last && addresses == operation->addresses && (operation->traits & LAST_IS_VARIANT)) {
            memory[at++] = (uint8_t)(code == OP_B ? 040 + pick(seed, 32) : pick(seed, 64));
        }
    }
    memory[at] |= WORD_MARK;
}

static void run_one(Rig *rig, uint64_t seed, bool serial, uint64_t budget) {
    rig_bare(rig, "h120", NULL);
    H200 *cpu = sketch_cpu(rig);
    unsigned width = 2 + pick(&seed, 3);
    cpu->serial = serial;
    h200_set_mode(cpu, width, false);
    fill_with_fields(cpu->memory, &seed);
    write_program(cpu->memory, width, &seed);
    cpu->sr = CODE;
    cpu->aar = cpu->bar = END - 1;
    for (uint64_t done = 0; done < STEPS && machine_running(rig->machine); done += budget) {
        rig_run(rig, budget);
    }
}

static bool agree(const Rig *one, const Rig *other) {
    bool same =
        one->machine->stop == other->machine->stop &&
        one->machine->instructions == other->machine->instructions &&
        one->machine->nanoseconds == other->machine->nanoseconds &&
        strcmp(one->machine->stop_message, other->machine->stop_message) == 0 &&
        memcmp(sketch_cpu(one)->memory, sketch_cpu(other)->memory, sketch_cpu(one)->size) == 0;
    for (const MachineRegister *each = one->machine->family->registers; each->name; each++) {
        same &= rig_register(one, each->name) == rig_register(other, each->name);
    }
    return same;
}

TEST(the_quick_way_equals_the_plain_way_at_any_budget) {
    uint64_t executed = 0;
    for (uint64_t seed = 1; seed <= PROGRAMS; seed++) {
        Rig plain;
        Rig quick;
        run_one(&plain, seed, true, STEPS);
        run_one(&quick, seed, false, seed % 4 ? STEPS : 1);
        CHECK_EQUAL(agree(&plain, &quick) ? 0 : seed, 0);
        executed += plain.machine->instructions;
        rig_free(&plain);
        rig_free(&quick);
    }
    CHECK(executed > PROGRAMS * STEPS / 4);
}
