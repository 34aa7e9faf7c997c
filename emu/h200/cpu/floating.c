// The scientific unit, in integers alone. A result is worked out to 70 bits and cut toward zero;
// the high half goes to an accumulator and the low half to the low-order register.
#include "emu/h200/cpu/floating.h"

#include "emu/h200/cpu/cpu.h"
#include "emu/h200/isa/actions.h"

enum {
    EXPONENT_BITS = 12,
    MANTISSA_BITS = 36,
    PRECISION = 35,
    INTEGER_EXPONENT = 34, // makes a mantissa stand for itself
    MAX_EXPONENT = 2047,
    MIN_EXPONENT = -2048,
    DECIMAL_DIGITS = 11,
    INTEGER_POSITIONS = 4,
};

typedef enum {
    STORE = 000,
    LOAD_LOW = 001,
    LOAD = 002,
    FROM_DECIMAL = 003,
    TEST_SIGN = 004,
    TEST_INDICATORS = 005,
    TO_DECIMAL = 006,
    STORE_LOW = 007,
    ADD = 010,
    SUBTRACT = 011,
    DIVIDE = 012,
    MULTIPLY = 013,
} FloatingFunction;

#define ONES(bits) ((UINT64_C(1) << (bits)) - 1)

// (high + low / 2^35) * 2^(exponent - 34)
typedef struct {
    bool minus;
    uint64_t high, low;
    int exponent;
} Floating;

static int64_t sign_extended(uint64_t value, unsigned bits) {
    int64_t sign = INT64_C(1) << (bits - 1);
    return ((int64_t)(value & ONES(bits)) ^ sign) - sign;
}

static int64_t mantissa_of(uint64_t word) {
    return sign_extended(word >> EXPONENT_BITS, MANTISSA_BITS);
}

static uint64_t packed(bool minus, uint64_t magnitude, int exponent) {
    if (magnitude == 0 || exponent < MIN_EXPONENT) {
        return 0;
    }
    return ((minus ? -magnitude : magnitude) & ONES(MANTISSA_BITS)) << EXPONENT_BITS |
           ((uint64_t)exponent & ONES(EXPONENT_BITS));
}

static Floating halved(Floating x) {
    return (Floating){x.minus, x.high >> 1, x.low >> 1 | (x.high & 1) << (PRECISION - 1),
                      x.exponent + 1};
}

static Floating normalised(Floating x) {
    while (x.high >> PRECISION) {
        x = halved(x);
    }
    while ((x.high || x.low) && !(x.high >> (PRECISION - 1))) {
        x.high = x.high << 1 | x.low >> (PRECISION - 1);
        x.low = x.low << 1 & ONES(PRECISION);
        x.exponent--;
    }
    return x;
}

static Floating unpacked(uint64_t word) {
    int64_t mantissa = mantissa_of(word);
    return normalised((Floating){mantissa < 0, (uint64_t)(mantissa < 0 ? -mantissa : mantissa), 0,
                                 (int)sign_extended(word, EXPONENT_BITS)});
}

static Floating sum(Floating x, Floating y) {
    if (x.high == 0 || y.high == 0) {
        return x.high ? x : y;
    }
    bool x_larger = x.exponent != y.exponent ? x.exponent > y.exponent : x.high > y.high;
    Floating larger = x_larger ? x : y;
    Floating smaller = x_larger ? y : x;
    while (smaller.exponent < larger.exponent && (smaller.high || smaller.low)) {
        smaller = halved(smaller);
    }
    if (x.minus == y.minus) {
        larger.high += smaller.high;
        larger.low = smaller.low;
    } else {
        larger.high -= smaller.high + (smaller.low != 0);
        larger.low = -smaller.low & ONES(PRECISION);
    }
    return normalised(larger);
}

static Floating product(Floating x, Floating y) {
    enum { SPLIT = 17, REST = PRECISION - SPLIT };
    uint64_t upper = x.high * (y.high >> SPLIT);
    uint64_t lower = x.high * (y.high & ONES(SPLIT)) + ((upper & ONES(REST)) << SPLIT);
    return normalised((Floating){x.minus != y.minus, (upper >> REST) + (lower >> PRECISION),
                                 lower & ONES(PRECISION), x.exponent + y.exponent + 1});
}

// The remainder is such that quotient * divisor + remainder is exactly the dividend.
static Floating quotient(Floating dividend, Floating divisor, Floating *remainder) {
    int shift = dividend.high < divisor.high ? PRECISION : PRECISION - 1;
    uint64_t bits = dividend.high / divisor.high;
    uint64_t left = dividend.high % divisor.high;
    for (int i = 0; i < shift; i++) {
        bits = bits << 1 | 2 * left / divisor.high;
        left = 2 * left % divisor.high;
    }
    *remainder = normalised((Floating){dividend.minus, left, 0, dividend.exponent - shift});
    return (Floating){dividend.minus != divisor.minus, bits, 0,
                      dividend.exponent - divisor.exponent - shift + INTEGER_EXPONENT};
}

// Accumulators 4 to 7 read as zero, and keep nothing.
static uint64_t accumulator(const H200 *cpu, unsigned number) {
    return number < H200_ACCUMULATORS ? cpu->accumulators[number] : 0;
}

static void set_accumulator(H200 *cpu, unsigned number, uint64_t word) {
    if (number < H200_ACCUMULATORS) {
        cpu->accumulators[number] = word;
    }
}

static void calculate(H200 *cpu, FloatingFunction function, uint64_t left, uint64_t right,
                      unsigned destination) {
    Floating x = unpacked(left);
    Floating y = unpacked(right);
    Floating result;
    if (function == DIVIDE) {
        if (y.high == 0) {
            cpu->floating_indicators |= DIVIDE_CHECK;
            return;
        }
        Floating remainder;
        result = quotient(x, y, &remainder);
        cpu->low_order = packed(remainder.minus, remainder.high, remainder.exponent);
    } else {
        y.minus ^= function == SUBTRACT;
        result = function == MULTIPLY ? product(x, y) : sum(x, y);
        cpu->low_order = packed(result.minus, result.low, result.exponent - PRECISION);
    }
    if (result.high && result.exponent > MAX_EXPONENT) {
        cpu->floating_indicators |= EXPONENT_OVERFLOW;
    }
    set_accumulator(cpu, destination, packed(result.minus, result.high, result.exponent));
}

// An integer that fits the mantissa is left unnormalised, so that TO_DECIMAL gives it back.
static uint64_t from_decimal(H200 *cpu) {
    Floating x = {.minus = h200_is_minus(h200_fetch(cpu, cpu->aar, 0)),
                  .exponent = INTEGER_EXPONENT};
    for (int32_t i = 1 - DECIMAL_DIGITS; i <= 0; i++) {
        unsigned digit = h200_fetch(cpu, cpu->aar, i) & NUMERIC_BITS;
        x.high = 10 * x.high + (digit > 9 ? 0 : digit);
    }
    while (x.high >> PRECISION) {
        x = halved(x);
    }
    cpu->low_order = packed(x.minus, x.low, x.exponent - PRECISION);
    return packed(x.minus, x.high, x.exponent);
}

static void to_decimal(H200 *cpu, int64_t mantissa) {
    uint64_t left = (uint64_t)(mantissa < 0 ? -mantissa : mantissa);
    unsigned sign = h200_sign_zone(mantissa < 0);
    for (int32_t i = 0; i < DECIMAL_DIGITS; i++, left /= 10, sign = 0) {
        h200_store(cpu, cpu->aar, -i, (unsigned)(left % 10) | sign, DATA_BITS);
    }
}

// Testing an indicator turns it off.
static bool condition_holds(H200 *cpu, FloatingFunction function, unsigned x, unsigned y) {
    if (function == TEST_SIGN) {
        int64_t mantissa = mantissa_of(accumulator(cpu, x));
        return y & (mantissa == 0 ? 1 : mantissa < 0 ? 2 : 4);
    }
    unsigned named = (y & 1 ? MULTIPLY_OVERFLOW : 0) | (y & 2 ? EXPONENT_OVERFLOW : 0) |
                     (y & 4 ? DIVIDE_CHECK : 0);
    bool any = cpu->floating_indicators & named;
    cpu->floating_indicators &= (uint8_t)~named;
    return any;
}

static uint64_t stored_operand(H200 *cpu) {
    return h200_fetch_number(cpu, cpu->aar, FLOATING_POSITIONS);
}

static void with_storage(H200 *cpu, FloatingFunction function, unsigned x, unsigned y) {
    int32_t length = FLOATING_POSITIONS;
    switch (function) {
    case STORE: h200_store_number(cpu, cpu->aar, FLOATING_POSITIONS, accumulator(cpu, x)); break;
    case STORE_LOW: h200_store_number(cpu, cpu->aar, FLOATING_POSITIONS, cpu->low_order); break;
    case LOAD: set_accumulator(cpu, y, stored_operand(cpu)); break;
    case LOAD_LOW: cpu->low_order = stored_operand(cpu); break;
    case FROM_DECIMAL:
        set_accumulator(cpu, y, from_decimal(cpu));
        length = DECIMAL_DIGITS;
        break;
    case TO_DECIMAL:
        to_decimal(cpu, mantissa_of(accumulator(cpu, x)));
        length = DECIMAL_DIGITS;
        break;
    case TEST_SIGN:
    case TEST_INDICATORS:
        if (condition_holds(cpu, function, x, y)) {
            h200_take_branch(cpu);
            cpu->tenths += h200_is_4200(cpu->model) ? 7 : 20;
        }
        return;
    case DIVIDE: calculate(cpu, function, stored_operand(cpu), accumulator(cpu, x), y); break;
    default: calculate(cpu, function, accumulator(cpu, x), stored_operand(cpu), y);
    }
    h200_finish(cpu, -length, 0);
}

static void between_accumulators(H200 *cpu, FloatingFunction function, unsigned x, unsigned y) {
    switch (function) {
    case STORE: set_accumulator(cpu, y, accumulator(cpu, x)); break;
    case LOAD: set_accumulator(cpu, x, accumulator(cpu, y)); break;
    case LOAD_LOW: cpu->low_order = accumulator(cpu, y); break;
    case STORE_LOW: set_accumulator(cpu, y, cpu->low_order); break;
    default: calculate(cpu, function, accumulator(cpu, y), accumulator(cpu, x), y);
    }
}

// In tenths of a cycle, once the instruction is fetched. Arithmetic and conversion take the times
// in each model's own report, and the rest those of the instruction list.
static unsigned function_time(const H200Model *model, FloatingFunction function, bool storage) {
    static const struct {
        uint16_t serial[2], on_4200[2]; // between accumulators, and with storage
        uint16_t trapped; // on the 8200: a fifth of the time of the H-200's subroutine (chosen)
    } TIMES[] = {
        [STORE] = {{50, 100}, {40, 65}, 0},         [LOAD_LOW] = {{30, 90}, {35, 85}, 0},
        [LOAD] = {{50, 110}, {40, 75}, 0},          [FROM_DECIMAL] = {{0, 240}, {0, 190}, 0},
        [TEST_SIGN] = {{0, 40}, {0, 38}, 0},        [TEST_INDICATORS] = {{0, 20}, {0, 30}, 0},
        [TO_DECIMAL] = {{0, 230}, {0, 180}, 0},     [STORE_LOW] = {{30, 90}, {35, 75}, 0},
        [ADD] = {{80, 130}, {143, 193}, 3840},      [SUBTRACT] = {{80, 130}, {143, 193}, 3840},
        [DIVIDE] = {{510, 560}, {310, 360}, 26190}, [MULTIPLY] = {{330, 380}, {310, 360}, 14560},
    };
    if (model->id == MODEL_8200 && TIMES[function].trapped) {
        return TIMES[function].trapped;
    }
    return (h200_is_4200(model) ? TIMES[function].on_4200 : TIMES[function].serial)[storage];
}

void h200_floating(H200 *cpu, const H200Instruction *instruction) {
    H200Controls controls = h200_controls(cpu, instruction, 2);
    unsigned pair = h200_control_at(controls, 0);
    FloatingFunction function = h200_control_at(controls, 1);
    bool needs_storage = function >= FROM_DECIMAL && function <= TO_DECIMAL;
    if (function > MULTIPLY || (needs_storage && instruction->code == OP_FAA)) {
        h200_violation(cpu, CAUSE_OP_CODE, "%s has no function %02o",
                       h200_operations[instruction->code].mnemonic, function);
    }
    cpu->tenths += function_time(cpu->model, function, instruction->code == OP_FMA);
    (instruction->code == OP_FMA ? with_storage : between_accumulators)(cpu, function, pair >> 3,
                                                                        pair & 7);
}

enum { SHIFT_RIGHT = 1, SHIFT_DOUBLE = 2, SHIFT_ARITHMETIC = 4 };

// A rotation takes in all 36 bits of each register. An arithmetic shift leaves the signs in place.
static void shift_once(uint64_t *high, uint64_t *low, unsigned kind) {
    bool arithmetic = kind & SHIFT_ARITHMETIC;
    bool twin = kind & SHIFT_DOUBLE;
    unsigned top = (arithmetic ? PRECISION : MANTISSA_BITS) - 1;
    uint64_t moving = ONES(top + 1);
    uint64_t last = twin ? *low : *high;
    uint64_t new_high;
    uint64_t new_low;
    if (kind & SHIFT_RIGHT) {
        new_high = (*high & moving) >> 1 | (arithmetic ? *high >> PRECISION : last & 1) << top;
        new_low = (*low & moving) >> 1 | (*high & 1) << top;
    } else {
        uint64_t entering = arithmetic ? 0 : *high >> top;
        new_high = *high << 1 | (twin ? *low >> top & 1 : entering);
        new_low = *low << 1 | entering;
    }
    *high = (*high & ~moving) | (new_high & moving);
    *low = twin ? (*low & ~moving) | (new_low & moving) : *low;
}

void h200_shift_mantissa(H200 *cpu, const H200Instruction *instruction) {
    H200Controls controls = h200_controls(cpu, instruction, 2);
    unsigned x = h200_control_at(controls, 0) >> 3;
    unsigned places = h200_control_at(controls, 1);
    if (places == 0) {
        return;
    }
    uint64_t high = accumulator(cpu, x) >> EXPONENT_BITS;
    uint64_t low = cpu->low_order >> EXPONENT_BITS;
    for (unsigned i = 0; i < places; i++) {
        shift_once(&high, &low, h200_control_at(controls, 0) & 7);
    }
    set_accumulator(cpu, x, high << EXPONENT_BITS);
    cpu->low_order = low << EXPONENT_BITS;
    cpu->tenths += h200_is_4200(cpu->model) ? 10 * places / 6 : places / 4 * 10;
}

// In tenths of a cycle. The 4200 passes over a run of ones at a stroke.
static unsigned multiplier_time(const H200Model *model, uint64_t multiplier) {
    if (!h200_is_4200(model)) {
        return (unsigned)__builtin_popcountll(multiplier) / 2 * 10;
    }
    uint64_t firsts = multiplier & ~(multiplier << 1);
    unsigned runs = (unsigned)__builtin_popcountll(firsts & multiplier >> 1);
    unsigned singles = (unsigned)__builtin_popcountll(firsts) - runs;
    return (50 * runs + 20 * singles) / 6;
}

void h200_binary_multiply(H200 *cpu, const H200Instruction *instruction) {
    enum { BITS = 6 * INTEGER_POSITIONS };
    (void)instruction;
    uint64_t a = h200_fetch_number(cpu, cpu->aar, INTEGER_POSITIONS);
    int64_t result = sign_extended(a, BITS) *
                     sign_extended(h200_fetch_number(cpu, cpu->bar, INTEGER_POSITIONS), BITS);
    if (result != sign_extended((uint64_t)result, BITS)) {
        cpu->indicators |= OVERFLOW;
        cpu->floating_indicators |= MULTIPLY_OVERFLOW;
    }
    uint64_t sign = (uint64_t)(result < 0) << (BITS - 1);
    h200_store_number(cpu, cpu->bar, INTEGER_POSITIONS, sign | ((uint64_t)result & ONES(BITS - 1)));
    h200_finish(cpu, -INTEGER_POSITIONS, -INTEGER_POSITIONS);
    cpu->tenths += multiplier_time(cpu->model, a);
}

bool h200_floating_constant(bool minus, BinaryConstant number, uint64_t *word) {
    uint64_t rounded = (uint64_t)(binary_scaled(number, PRECISION + 1 - number.exponent) + 1) / 2;
    Floating x =
        normalised((Floating){minus, rounded, 0, number.exponent - PRECISION + INTEGER_EXPONENT});
    *word = packed(minus, x.high, x.exponent);
    return rounded == 0 || (x.exponent >= MIN_EXPONENT && x.exponent <= MAX_EXPONENT);
}
