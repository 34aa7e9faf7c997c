// Each instruction at its edges. Expected values are worked out from the rules in docs/ge635.md.
#include "emu/ge635/cpu/cpu.h"
#include "tests/unit/rig.h"

enum {
    AT = 0101, // odd, for RPD
    Y = 0200,
    Z = IR_ZERO,
    N = IR_NEGATIVE,
    C = IR_CARRY,
    O = IR_OVERFLOW,
    T = IR_TALLY_RUNOUT,
    MASK = IR_OVERFLOW_MASK,
};

#define MOST ((GeWord)0377777777777)
#define LEAST GE_SIGN
#define ONES GE_WORD_MASK
#define HALF ((GeWord)0200000000000)

typedef struct {
    GeWord a, q, y, y1;
    uint32_t ir;
    uint64_t e;
} State;

typedef struct {
    unsigned opcode, address;
    State before, after;
} Case;

#define STATE(a, q, y, y1, ir)                                                                     \
    { a, q, y, y1, ir, 0 }

static void load_state(Rig *rig, const State *state) {
    rig_set_register(rig, "A", state->a);
    rig_set_register(rig, "Q", state->q);
    rig_set_register(rig, "E", state->e);
    rig_set_register(rig, "IR", state->ir | MASK);
    rig_set_word(rig, Y, state->y);
    rig_set_word(rig, Y + 1, state->y1);
}

static StopReason execute(Rig *rig, GeWord instruction) {
    rig->machine->stop = STOP_NONE;
    rig_set_word(rig, AT, instruction);
    rig->machine->family->set_next_address(rig->machine, AT);
    return rig_run(rig, 1);
}

static char *spell(unsigned opcode, State s) {
    return format_string("%s: A %012llo Q %012llo Y %012llo %012llo IR %06o E %03o",
                         GE_INSTRUCTIONS[opcode].name, (unsigned long long)s.a,
                         (unsigned long long)s.q, (unsigned long long)s.y, (unsigned long long)s.y1,
                         s.ir, (unsigned)s.e);
}

static void check_cases(const Case *cases, size_t count) {
    Rig rig;
    rig_bare(&rig, "ge635", NULL);
    for (const Case *c = cases; c < cases + count; c++) {
        load_state(&rig, &c->before);
        CHECK_EQUAL(execute(&rig, ge_instruction_word(c->address, c->opcode, TAG_N)), STOP_NONE);
        char *actual = spell(c->opcode, (State){rig_register(&rig, "A"), rig_register(&rig, "Q"),
                                                rig_word(&rig, Y), rig_word(&rig, Y + 1),
                                                (uint32_t)rig_register(&rig, "IR") ^ MASK,
                                                rig_register(&rig, "E")});
        char *expected = spell(c->opcode, c->after);
        CHECK_TEXT(actual, expected);
        free(actual);
        free(expected);
    }
    rig_free(&rig);
}

TEST(additions_carry_and_overflow_at_the_edges) {
    static const Case CASES[] = {
        {GE_OP_ADA, Y, STATE(MOST, 0, 1, 0, 0), STATE(LEAST, 0, 1, 0, N | O)},
        {GE_OP_ADLA, Y, STATE(MOST, 0, 1, 0, 0), STATE(LEAST, 0, 1, 0, N)},
        {GE_OP_ADQ, Y, STATE(0, ONES, 1, 0, O), STATE(0, 0, 1, 0, Z | C | O)},
        {GE_OP_ADLQ, Y, STATE(0, LEAST, LEAST, 0, 0), STATE(0, 0, LEAST, 0, Z | C)},
        {GE_OP_SBA, Y, STATE(0, 0, LEAST, 0, 0), STATE(LEAST, 0, LEAST, 0, N | O)},
        {GE_OP_SBQ, Y, STATE(0, 0, 0, 0, 0), STATE(0, 0, 0, 0, Z | C)},
        {GE_OP_SBLA, Y, STATE(LEAST, 0, 1, 0, 0), STATE(MOST, 0, 1, 0, C)},
        {GE_OP_SBLQ, Y, STATE(0, 0, 1, 0, C), STATE(0, ONES, 1, 0, N)},
        {GE_OP_AWCA, Y, STATE(MOST, 0, 0, 0, C), STATE(LEAST, 0, 0, 0, N | O)},
        {GE_OP_AWCQ, Y, STATE(0, ONES, ONES, 0, C), STATE(0, ONES, ONES, 0, N | C)},
        {GE_OP_SWCA, Y, STATE(5, 0, 5, 0, 0), STATE(ONES, 0, 5, 0, N)},
        {GE_OP_SWCQ, Y, STATE(0, 5, 5, 0, C), STATE(0, 0, 5, 0, Z | C)},
        {GE_OP_ADAQ, Y + 1, STATE(MOST, ONES, 0, 1, 0), STATE(LEAST, 0, 0, 1, N | O)},
        {GE_OP_ADLAQ, Y, STATE(ONES, ONES, 0, 1, 0), STATE(0, 0, 0, 1, Z | C)},
        {GE_OP_SBAQ, Y, STATE(1, 0, 0, 1, 0), STATE(0, ONES, 0, 1, C)},
        {GE_OP_SBLAQ, Y, STATE(LEAST, 0, 0, 1, 0), STATE(MOST, ONES, 0, 1, C)},
        {GE_OP_ADL, Y, STATE(1, 0, ONES, 0, 0), STATE(0, ONES, ONES, 0, C)},
        {GE_OP_AOS, Y, STATE(0, 0, MOST, 0, 0), STATE(0, 0, LEAST, 0, N | O)},
        {GE_OP_ASA, Y, STATE(1, 0, ONES, 0, 0), STATE(1, 0, 0, 0, Z | C)},
        {GE_OP_SSQ, Y, STATE(0, 3, 5, 0, 0), STATE(0, 3, ONES - 1, 0, N)},
        {GE_OP_LCA, Y, STATE(0, 0, LEAST, 0, C), STATE(LEAST, 0, LEAST, 0, N | C | O)},
        {GE_OP_LCAQ, Y, STATE(0, 0, 0, 1, 0), STATE(ONES, ONES, 0, 1, N)},
        {GE_OP_NEG, 0, STATE(0, 7, 0, 0, 0), STATE(0, 7, 0, 0, Z)},
        {GE_OP_NEGL, 0, STATE(LEAST, 0, 0, 0, 0), STATE(LEAST, 0, 0, 0, N | O)},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(products_quotients_and_conversions) {
    static const Case CASES[] = {
        {GE_OP_MPY, Y, STATE(0, LEAST, LEAST, 0, 0), STATE(HALF, 0, LEAST, 0, 0)},
        {GE_OP_MPY, Y, STATE(9, 3, ONES, 0, 0), STATE(ONES, ONES - 2, ONES, 0, N)},
        {GE_OP_MPF, Y, STATE(HALF, 0, HALF, 0, 0), STATE(HALF / 2, 0, HALF, 0, 0)},
        {GE_OP_MPF, Y, STATE(LEAST, 0, LEAST, 0, 0), STATE(LEAST, 0, LEAST, 0, N | O)},
        {GE_OP_DIV, Y, STATE(0, ONES - 6, 2, 0, 0), STATE(ONES, ONES - 2, 2, 0, N)},
        {GE_OP_DIV, Y, STATE(0, 1, 2, 0, 0), STATE(1, 0, 2, 0, Z)},
        {GE_OP_DVF, Y, STATE(HALF / 2, 0, HALF, 0, 0), STATE(HALF, 0, HALF, 0, 0)},
        {GE_OP_DVF, Y, STATE(0, 14, 2, 0, 0), STATE(3, 1, 2, 0, 0)},
        {GE_OP_BCD, Y, STATE(93, 1, 80, 0, 0), STATE(24, 0111, 80, 0, 0)},
        {GE_OP_BCD, Y, STATE(ONES - 6, 0, 8, 0, 0), STATE(0, 7, 8, 0, Z | N)},
        {GE_OP_GTB, 0, STATE(LEAST, 0, 0, 0, 0), STATE(ONES, 0, 0, 0, N)},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(shifts_count_modulo_128) {
    static const Case CASES[] = {
        {GE_OP_ARS, 127, STATE(LEAST, 0, 0, 0, 0), STATE(ONES, 0, 0, 0, N)},
        {GE_OP_QRS, 129, STATE(0, 6, 0, 0, C), STATE(0, 3, 0, 0, C)},
        {GE_OP_LRS, 36, STATE(LEAST, 5, 0, 0, 0), STATE(ONES, LEAST, 0, 0, N)},
        {GE_OP_ARL, 36, STATE(ONES, 0, 0, 0, 0), STATE(0, 0, 0, 0, Z)},
        {GE_OP_QRL, 35, STATE(0, LEAST, 0, 0, 0), STATE(0, 1, 0, 0, 0)},
        {GE_OP_LRL, 71, STATE(LEAST, 0, 0, 0, 0), STATE(0, 1, 0, 0, 0)},
        {GE_OP_ALS, 35, STATE(ONES, 0, 0, 0, C), STATE(LEAST, 0, 0, 0, N)},
        {GE_OP_ALS, 36, STATE(ONES, 0, 0, 0, 0), STATE(0, 0, 0, 0, Z | C)},
        {GE_OP_QLS, 2, STATE(0, HALF + 1, 0, 0, 0), STATE(0, 4, 0, 0, C)},
        {GE_OP_LLS, 71, STATE(0, 1, 0, 0, 0), STATE(LEAST, 0, 0, 0, N | C)},
        {GE_OP_LLS, 100, STATE(0, 0, 0, 0, C), STATE(0, 0, 0, 0, Z)},
        {GE_OP_ALR, 37, STATE(LEAST, 0, 0, 0, 0), STATE(1, 0, 0, 0, 0)},
        {GE_OP_QLR, 0, STATE(0, LEAST, 0, 0, 0), STATE(0, LEAST, 0, 0, N)},
        {GE_OP_LLR, 73, STATE(LEAST, LEAST, 0, 0, 0), STATE(1, 1, 0, 0, 0)},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(comparisons_are_signed_in_n_and_unsigned_in_c) {
    static const Case CASES[] = {
        {GE_OP_CMPA, Y, STATE(ONES, 0, 1, 0, 0), STATE(ONES, 0, 1, 0, N | C)},
        {GE_OP_CMPQ, Y, STATE(0, MOST, LEAST, 0, 0), STATE(0, MOST, LEAST, 0, 0)},
        {GE_OP_CMPAQ, Y, STATE(1, LEAST, 1, 1, 0), STATE(1, LEAST, 1, 1, C)},
        {GE_OP_CMG, Y, STATE(MOST, 0, LEAST, 0, C), STATE(MOST, 0, LEAST, 0, N | C)},
        {GE_OP_CWL, Y, STATE(9, ONES, 9, 0, 0), STATE(9, ONES, 9, 0, Z | N | C)},
        {GE_OP_CWL, Y, STATE(1, 8, 9, 0, 0), STATE(1, 8, 9, 0, N)},
        {GE_OP_CMK, Y, STATE(LEAST + 1, 1, 0, 0, 0), STATE(LEAST + 1, 1, 0, 0, N)},
        {GE_OP_SZN, Y, STATE(1, 1, 0, 0, N), STATE(1, 1, 0, 0, Z)},
        {GE_OP_CANAQ, Y, STATE(1, 2, 2, 2, Z), STATE(1, 2, 2, 2, 0)},
        {GE_OP_CNAAQ, Y, STATE(1, 2, 3, 3, 0), STATE(1, 2, 3, 3, Z)},
        {GE_OP_STI, Y, STATE(0, 0, ONES, 0, T), STATE(0, 0, GE_UPPER | T | MASK, 0, T)},
        {GE_OP_LDI, Y, STATE(0, 0, ONES, 0, 0), STATE(0, 0, ONES, 0, 0777400 ^ MASK)},
        {GE_OP_STC1, Y, STATE(0, 0, 0, 0, Z), STATE(0, 0, 0102000000 | Z | MASK, 0, Z)},
        {GE_OP_STC2, Y, STATE(0, 0, ONES, 0, 0), STATE(0, 0, 0103777777, 0, 0)},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

// The last of a State is E.
TEST(floating_point_drops_bits_and_wraps_its_exponent) {
    static const GeWord ONE = 0002400000000;
    static const GeWord MINUS_ONE = 0001000000000;
    const Case cases[] = {
        {GE_OP_FLD, Y, {1, 1, MINUS_ONE, 0, 0, 9}, {LEAST, 0, MINUS_ONE, 0, N, 0}},
        {GE_OP_FST, Y, {LEAST + 0377, ONES, 0, 0, 0, 0}, {LEAST + 0377, ONES, MINUS_ONE, 0, 0, 0}},
        {GE_OP_DFST, Y, {HALF + 1, 0777, 0, 0, 0, 1}, {HALF + 1, 0777, ONE, 0002000000001, 0, 1}},
        {GE_OP_FAD, Y, {HALF, 0, MINUS_ONE, 0, 0, 1}, {0, 0, MINUS_ONE, 0, Z | C, 0200}},
        {GE_OP_FAD, Y, {HALF, 0, ONE, 0, 0, 1}, {HALF, 0, ONE, 0, 0, 2}},
        {GE_OP_UFA, Y, {LEAST, 0, 0216000000000, 0, 0, 0}, {ONES, ONES, 0216000000000, 0, N, 71}},
        {GE_OP_FMP, Y, {LEAST, 0, MINUS_ONE, 0, 0, 0}, {HALF, 0, MINUS_ONE, 0, 0, 1}},
        {GE_OP_UFM, Y, {HALF, 0, ONE, 0, 0, 1}, {HALF / 2, 0, ONE, 0, 0, 2}},
        {GE_OP_FDV,
         Y,
         {HALF, 0, 0004600000000, 0, 0, 1},
         {0252525252525, 0, 0004600000000, 0, 0, 0377}},
        {GE_OP_FNEG, 0, {HALF, 0, 0, 0, 0, 1}, {LEAST, 0, 0, 0, N, 0}},
        {GE_OP_FNO, 0, {0, 1, 0, 0, 0, 71}, {HALF, 0, 0, 0, 0, 1}},
        {GE_OP_FNO, 0, {0, 0, 0, 0, O, 0}, {LEAST, 0, 0, 0, N, 1}},
        {GE_OP_FCMP, Y, {HALF + 0377, 0, ONE, 0, 0, 1}, {HALF + 0377, 0, ONE, 0, Z, 1}},
        {GE_OP_FCMG, Y, {HALF, 0, MINUS_ONE, 0, 0, 1}, {HALF, 0, MINUS_ONE, 0, Z, 1}},
        {GE_OP_ADE, Y, {0, 0, ONE, 0, Z, 0177}, {0, 0, ONE, 0, IR_EXPONENT_OVERFLOW, 0200}},
        {GE_OP_FNO, 0, {HALF / 2, 0, 0, 0, 0, 0200}, {HALF, 0, 0, 0, IR_EXPONENT_UNDERFLOW, 0177}},
        {GE_OP_STE, Y, {0, 0, ONES, 0, 0, 1}, {0, 0, 0002000777777, 0, 0, 1}},
    };
    check_cases(cases, COUNT_OF(cases));
}

// 0216 and 0220 are the exponents 71 and 72, and 0562 and 0560 their negatives.
TEST(an_operand_shifted_72_places_to_align_it_is_zero) {
    static const GeWord ZERO_AT_71 = 0216000000000, ZERO_AT_72 = 0220000000000;
    static const GeWord NEAR = 0563000000000, FAR = 0561000000000; // mantissas of -1
    static const GeWord FAR_PLUS = 0560400000000;
    const Case cases[] = {
        {GE_OP_UFA, Y, {HALF, 0, NEAR, 0, 0, 0}, {HALF - 1, ONES, NEAR, 0, C, 0}},
        {GE_OP_UFA, Y, {HALF, 0, FAR, 0, 0, 0}, {HALF, 0, FAR, 0, 0, 0}},
        {GE_OP_FAD, Y, {HALF, 0, FAR, 0, 0, 0}, {HALF, 0, FAR, 0, 0, 0}},
        {GE_OP_DUFA, Y, {HALF, 0, FAR, 0, 0, 0}, {HALF, 0, FAR, 0, 0, 0}},
        {GE_OP_DFAD, Y, {HALF, 0, FAR, 0, 0, 0}, {HALF, 0, FAR, 0, 0, 0}},
        {GE_OP_UFS, Y, {HALF, 0, FAR_PLUS, 0, 0, 0}, {HALF, 0, FAR_PLUS, 0, 0, 0}},
        {GE_OP_FSB, Y, {HALF, 0, FAR_PLUS, 0, 0, 0}, {HALF, 0, FAR_PLUS, 0, 0, 0}},
        {GE_OP_DUFS, Y, {HALF, 0, FAR_PLUS, 0, 0, 0}, {HALF, 0, FAR_PLUS, 0, 0, 0}},
        {GE_OP_DFSB, Y, {HALF, 0, FAR_PLUS, 0, 0, 0}, {HALF, 0, FAR_PLUS, 0, 0, 0}},
        {GE_OP_UFA, Y, {LEAST, 0, ZERO_AT_72, 0, 0, 0}, {0, 0, ZERO_AT_72, 0, Z, 0200}},
        {GE_OP_FCMP, Y, {LEAST, 0, ZERO_AT_71, 0, 0, 0}, {LEAST, 0, ZERO_AT_71, 0, N, 0}},
        {GE_OP_FCMP, Y, {LEAST, 0, ZERO_AT_72, 0, 0, 0}, {LEAST, 0, ZERO_AT_72, 0, Z, 0}},
        {GE_OP_DFCMP, Y, {LEAST, 0, ZERO_AT_72, 0, 0, 0}, {LEAST, 0, ZERO_AT_72, 0, Z, 0}},
        {GE_OP_FCMG, Y, {LEAST, 0, ZERO_AT_72, 0, 0, 0}, {LEAST, 0, ZERO_AT_72, 0, Z, 0}},
        {GE_OP_DFCMG, Y, {LEAST, 0, ZERO_AT_72, 0, 0, 0}, {LEAST, 0, ZERO_AT_72, 0, Z, 0}},
    };
    check_cases(cases, COUNT_OF(cases));
}

TEST(an_index_register_has_its_own_carry_and_overflow) {
    Rig rig;
    rig_bare(&rig, "ge635", NULL);
    for (unsigned n = 0; n < 8; n++) {
        char name[] = {'X', (char)('0' + n), '\0'};
        load_state(&rig, &(State){.y = 0000001777777});
        rig_set_register(&rig, name, 0377777);
        execute(&rig, ge_instruction_word(Y, GE_OP_ADX0 + n, TAG_N));
        CHECK_EQUAL(rig_register(&rig, name), 0400000);
        CHECK_EQUAL(rig_register(&rig, "IR"), N | O | MASK);
        load_state(&rig, &(State){.y = 0400000777777});
        execute(&rig, ge_instruction_word(Y, GE_OP_SSX0 + n, TAG_N));
        CHECK_EQUAL(rig_word(&rig, Y), 0777777);
        CHECK_EQUAL(rig_register(&rig, "IR"), Z | C | MASK);
    }
    rig_free(&rig);
}

// Whole numbers of this size are exact, and UFA fixes the result.
TEST(floating_arithmetic_agrees_with_integers) {
    Rig rig;
    rig_bare(&rig, "ge635", NULL);
    uint64_t seed = 635;
    for (unsigned round = 0; round < 3000; round++) {
        int64_t left = (int64_t)(unit_random(&seed) % 2000001) - 1000000;
        int64_t right = (int64_t)(unit_random(&seed) % 2000001) - 1000000;
        const unsigned opcodes[] = {GE_OP_FAD, GE_OP_DFSB, GE_OP_FMP, GE_OP_DFDV};
        const int64_t results[] = {left + right, left - right, left * right, left};
        unsigned which = round % 4;
        int64_t start = which == 3 ? left * (right |= 1) : left;
        load_state(&rig, &(State){ge_high((GeUint128)start), ge_low((GeUint128)start),
                                  (GeWord)27 << 28 | ((GeWord)right & 01777777777), 0, 0, 71});
        execute(&rig, ge_instruction_word(0, GE_OP_FNO, TAG_N));
        execute(&rig, ge_instruction_word(Y, opcodes[which], TAG_N));
        execute(&rig, ge_instruction_word(0216000, GE_OP_UFA, TAG_DU));
        CHECK_EQUAL(ge_signed_pair(rig_register(&rig, "A"), rig_register(&rig, "Q")),
                    results[which]);
    }
    rig_free(&rig);
}

static GeWord random_instruction(uint64_t *seed) {
    unsigned opcode = 0;
    while (!GE_INSTRUCTIONS[opcode].name || opcode == GE_OP_MME || opcode == GE_OP_DIS) {
        opcode = unit_random(seed) % GE_OPCODES;
    }
    uint64_t bits = unit_random(seed);
    return ge_instruction_word(GE_RESERVED_WORDS + bits % 256, opcode,
                               (uint8_t)(bits >> 8) % (bits >> 16 & 3 ? TAG_RI : GE_TAGS));
}

enum { RANDOM_WORDS = 512 };

// Faults go on at the next word.
static void fill_at_random(Rig *rig, uint64_t seed) {
    rig_bare(rig, "ge635", NULL);
    for (uint32_t address = 0; address < RANDOM_WORDS; address++) {
        rig_set_word(rig, address,
                     address < GE_RESERVED_WORDS
                         ? ge_instruction_word(address - 1, GE_OP_RET, TAG_N)
                         : random_instruction(&seed));
    }
    rig->machine->family->set_next_address(rig->machine, AT);
}

static void check_alike(const Rig *one, const Rig *other) {
    for (const MachineRegister *r = one->machine->family->registers; r->name; r++) {
        CHECK_EQUAL(rig_register(one, r->name), rig_register(other, r->name));
    }
    unsigned different = 0;
    for (uint32_t address = 0; address < RANDOM_WORDS; address++) {
        different += rig_word(one, address) != rig_word(other, address);
    }
    CHECK_EQUAL(different, 0);
    CHECK_EQUAL(one->machine->stop, other->machine->stop);
    CHECK_EQUAL(one->machine->family->next_address(one->machine),
                other->machine->family->next_address(other->machine));
}

// These programs store into their own instructions all the time.
TEST(one_long_run_equals_single_steps) {
    for (uint64_t seed = 1; seed <= 40; seed++) {
        Rig at_once;
        Rig stepped;
        fill_at_random(&at_once, seed);
        fill_at_random(&stepped, seed);
        rig_run(&at_once, 3000);
        while (stepped.machine->instructions < 3000 && rig_run(&stepped, 1) == STOP_NONE) {
        }
        check_alike(&at_once, &stepped);
        CHECK_EQUAL(at_once.machine->instructions, stepped.machine->instructions);
        CHECK_EQUAL(at_once.machine->nanoseconds, stepped.machine->nanoseconds);
        rig_free(&at_once);
        rig_free(&stepped);
    }
}

// XEC takes the plain way, with none of the run loop's copies for particular tags.
TEST(every_code_and_tag_does_the_same_directly_and_under_xec) {
    enum { PLACE = 0777000, TARGET = 0777100 };
    Rig direct;
    Rig executed;
    fill_at_random(&direct, 7);
    fill_at_random(&executed, 7);
    uint64_t seed = 7;
    for (unsigned opcode = 0; opcode < GE_OPCODES; opcode++) {
        bool executes = opcode == GE_OP_XEC || opcode == GE_OP_XED; // so it might look at PLACE
        for (unsigned tag = 0; tag < TAG_RI && GE_INSTRUCTIONS[opcode].name && !executes; tag++) {
            GeWord word = ge_instruction_word(Y + unit_random(&seed) % 64, opcode, tag);
            uint64_t value = unit_random(&seed);
            Rig *rigs[] = {&direct, &executed};
            for (size_t i = 0; i < 2; i++) {
                Machine *machine = rigs[i]->machine;
                for (size_t r = 0; r < GE_REGISTERS; r++) {
                    machine->family->set_register(machine, r,
                                                  r < GE_A ? (value >> r) % 64 : value >> r);
                }
                rig_set_word(rigs[i], TARGET, word);
                rig_set_word(rigs[i], PLACE, i ? ge_instruction_word(TARGET, GE_OP_XEC, 0) : word);
                machine->stop = STOP_NONE;
                machine->family->set_next_address(machine, PLACE);
                rig_run(rigs[i], 1);
            }
            check_alike(&direct, &executed);
        }
    }
    rig_free(&direct);
    rig_free(&executed);
}
