// The run loop for ordinary code: the common instructions of programs in the first array whose
// counters go forward. Several take turns here just as they do in sequencing.c.
//
// The running counter is kept outside its register. Before any instruction that is less simple (one
// that names a counter, overflows, or meets a damaged word) the loop puts the counter back and
// returns, with that instruction untouched, for execute.c.
#include "emu/h800/cpu/operand.h"
#include "emu/h800/isa/logic.h"

// A mode is the number of the running counter and the bits below. One test of it against an
// instruction's `detours` tells whether the next word simply follows.
enum { RUN_COUNTER = 1, RUN_IN_SC = 2, RUN_IN_CSC = 4, RUN_TAKING_TURNS = 8 };

// The hot state, which each handler passes to the next in the host's registers.
typedef struct {
    H800 *cpu;
    const H800Decoded *at; // the instruction to execute
    Meter meter;
    unsigned mode;

    // Constants of each handler, by which the compiler drops what that one does not need.
    bool direct, masked;
} State;

INLINE unsigned mode_of(H800Counter counter) {
    return counter | RUN_IN_SC << counter;
}

INLINE H800Counter running(State s) {
    return s.mode & RUN_COUNTER;
}

INLINE bool leaves_counter(State s) {
    return s.at->detours & s.mode & (RUN_IN_SC | RUN_IN_CSC);
}

// Passing from one instruction to the next. Every handler ends in one of these.

INLINE Meter leave_as_counter_stands(State s) {
    set_counter(s.cpu, running(s));
    return s.meter;
}

INLINE Meter leave(State s) {
    s.cpu->own[REGISTER_SC + running(s)] = register_for(s.at->address);
    return leave_as_counter_stands(s);
}

__attribute__((noinline)) static Meter decode_first(H800 *cpu, const H800Decoded *at, Meter meter,
                                                    unsigned mode) {
    return h800_decoded(cpu, at->address)->handler(cpu, at, meter, mode);
}

INLINE Meter proceed(State s, const H800Decoded *next) {
    s.at = next;
    if (RARELY(s.meter < 0)) {
        return leave(s);
    }
    if (RARELY(next->word != s.cpu->memory[next->address])) {
        return decode_first(s.cpu, next, s.meter, s.mode);
    }
    return next->handler(s.cpu, next, s.meter, s.mode);
}

INLINE Meter follow_counter(State s) {
    H800Register counter = s.cpu->own[REGISTER_SC + running(s)];
    return USUALLY((counter & ~(H800Register)ADDRESS_BITS) == REGISTER_PLUS)
               ? proceed(s, &s.cpu->decoded[counter & ADDRESS_BITS])
               : leave_as_counter_stands(s);
}

INLINE H800Register counter_after(const H800Decoded *instruction) {
    return (H800Register)(REGISTER_PLUS + instruction->address + 1);
}

INLINE unsigned other_counter(unsigned mode) {
    return mode ^ (RUN_COUNTER | RUN_IN_SC | RUN_IN_CSC);
}

INLINE unsigned give_turn(State s) {
    H800 *cpu = s.cpu;
    unsigned own = group_bit(cpu->group);
    unsigned next = cpu->group = cpu->successor[cpu->group];
    cpu->bisequence = (cpu->bisequence & ~own) | own * running(s);
    cpu->own = &cpu->registers[next * GROUP_REGISTERS];
    return RUN_TAKING_TURNS | mode_of((cpu->bisequence & group_bit(next)) != 0);
}

__attribute__((noinline)) static Meter take_detour(H800 *cpu, const H800Decoded *at, Meter meter,
                                                   unsigned mode) {
    State s = {.cpu = cpu, .at = at, .meter = meter, .mode = mode};
    cpu->own[REGISTER_SC + running(s)] = counter_after(at);
    s.mode = leaves_counter(s) ? other_counter(mode) : mode;
    s.mode = at->detours & mode & RUN_TAKING_TURNS ? give_turn(s) : s.mode;
    return follow_counter(s);
}

INLINE Meter go_on(State s) {
    s.meter += s.at->cost;
    return RARELY(s.at->detours & s.mode) ? take_detour(s.cpu, s.at, s.meter, s.mode)
                                          : proceed(s, s.at + 1);
}

// Operands. An instruction first peeks at all that it reads, and steps no register until it is sure
// to go through. Decoding has seen to it that no operand depends on the step of another.

INLINE H800Operand address_of(State s, H800Operand operand) {
    operand.mode = s.direct ? MODE_DIRECT : operand.mode;
    if (operand.mode == MODE_INDEXED_SPECIAL) {
        __builtin_unreachable();
    }
    return operand;
}

INLINE Word peek(State s, H800Operand from, Word absent) {
    from = address_of(s, from);
    if (is_memory_mode(from)) {
        return s.cpu->memory[memory_address(s.cpu, from)];
    }
    if (!is_active(from)) {
        return absent;
    }
    H800Register value = s.cpu->own[from.number];
    return from.mode == MODE_REGISTER ? value & REGISTER_BITS : s.cpu->memory[location_in(value)];
}

INLINE void step(State s, H800Operand operand) {
    if (may_step(address_of(s, operand))) {
        use_and_step(&s.cpu->own[operand.number], operand.value);
    }
}

INLINE void put(State s, H800Operand to, Word word) {
    if (s.cpu->shared) { // such a processor takes single steps
        __builtin_unreachable();
    }
    write_operand(s.cpu, address_of(s, to), word);
}

INLINE bool any_damaged(Word words) {
    return words >> WORD_BITS;
}

INLINE Word field_mask(State s) {
    return s.masked ? s.cpu->memory[field_mask_address(s.cpu, s.at)] : WORD_MASK;
}

INLINE void note_mask(State s, Word mask) {
    if (s.masked) {
        s.cpu->mask_register = mask;
    }
}

// The instructions.

INLINE Meter jump_to_c(State s) {
    H800Operand target = address_of(s, s.at->c);
    if (!is_active(target)) {
        return go_on(s);
    }
    H800Register *own = s.cpu->own;
    s.meter += s.at->cost;
    if (RARELY(leaves_counter(s))) {
        own[REGISTER_SC + running(s)] = counter_after(s.at);
        s.mode = other_counter(s.mode);
    }
    own[REGISTER_SH + running(s)] = counter_after(s.at);
    if (is_memory_mode(target)) {
        return proceed(s, &s.cpu->decoded[memory_address(s.cpu, target)]);
    }
    own[REGISTER_SC + running(s)] = use_and_step(&own[target.number], target.value);
    return follow_counter(s);
}

INLINE Meter combine(State s, H800Operation operation) {
    Word mask = field_mask(s);
    Word a = peek(s, s.at->a, s.cpu->accumulator);
    Word b = peek(s, s.at->b, 0);
    Word old = s.masked ? peek(s, s.at->c, 0) : 0;
    bool decimal = operation == H800_OP_DA || operation == H800_OP_DS;
    if (RARELY(any_damaged(a | b | old | mask))) {
        return leave(s);
    }
    a = s.masked ? a & mask : a;
    b = s.masked ? b & mask : b;
    if (RARELY(decimal && !bcd_are_proper(a & MAGNITUDE_BITS, b & MAGNITUDE_BITS))) {
        return leave(s);
    }
    Sum sum = combination(operation, a, b);
    if (RARELY(sum.overflow)) {
        return leave(s);
    }
    step(s, s.at->a);
    step(s, s.at->b);
    note_mask(s, mask);
    s.cpu->accumulator = sum.word & mask;
    put(s, s.at->c, word_substituted(old, sum.word, mask));
    return go_on(s);
}

INLINE Meter compare(State s, H800Operation operation) {
    Word mask = field_mask(s);
    Word a = peek(s, s.at->a, s.cpu->accumulator);
    Word b = peek(s, s.at->b, 0);
    if (RARELY(any_damaged(a | b | mask))) {
        return leave(s);
    }
    step(s, s.at->a);
    step(s, s.at->b);
    note_mask(s, mask);
    return comparison_holds(operation, a & mask, b & mask) ? jump_to_c(s) : go_on(s);
}

// TX, and TS, which delivers to B and then jumps.
INLINE Meter transfer(State s, H800Operation operation) {
    H800 *cpu = s.cpu;
    bool jumps = operation == H800_OP_TS;
    H800Operand to = jumps ? s.at->b : s.at->c;
    Word mask = field_mask(s);
    Word word = peek(s, s.at->a, jumps ? cpu->low_order_product : cpu->accumulator);
    Word old = s.masked ? peek(s, to, 0) : 0;
    if (RARELY(any_damaged(word | old | mask))) {
        return leave(s);
    }
    step(s, s.at->a);
    note_mask(s, mask);
    put(s, to, word_substituted(old, word, mask));
    if (jumps && !is_active(address_of(s, to)) && is_active(s.at->a)) {
        cpu->accumulator = cpu->low_order_product = word & mask;
    }
    return jumps ? jump_to_c(s) : go_on(s);
}

// The shifts; and EX and SS, whose mask is B.
INLINE Meter extract(State s, H800Operation operation) {
    H800 *cpu = s.cpu;
    bool shifts = operation != H800_OP_EX && operation != H800_OP_SS;
    Word word = peek(s, s.at->a, cpu->accumulator);
    Word mask =
        shifts ? cpu->memory[shift_mask_address(cpu, s.at)] : peek(s, s.at->b, cpu->mask_register);
    Word old = substitutes(operation) ? peek(s, s.at->c, 0) : 0;
    if (RARELY(any_damaged(word | mask | old))) {
        return leave(s);
    }
    step(s, s.at->a);
    if (shifts) {
        word = shifted(operation, word, s.at->count);
    } else {
        step(s, s.at->b);
    }
    cpu->mask_register = mask;
    cpu->low_order_product = word & mask;
    put(s, s.at->c, word_substituted(old, word, mask));
    return go_on(s);
}

INLINE Meter multiply(State s, H800Operation operation) {
    Word a = peek(s, s.at->a, s.cpu->accumulator);
    Word b = peek(s, s.at->b, 0);
    if (RARELY(any_damaged(a | b) || address_of(s, s.at->c).mode == MODE_REGISTER ||
               (operation == H800_OP_DM && !bcd_are_proper(a, b)))) {
        return leave(s);
    }
    step(s, s.at->a);
    step(s, s.at->b);
    WordPair product = h800_multiply(a, b, operation == H800_OP_DM ? RADIX_DECIMAL : RADIX_BINARY);
    s.cpu->accumulator = product.high;
    s.cpu->low_order_product = product.low;
    put(s, s.at->c, product.high);
    return go_on(s);
}

// clang-format off
#define MASKABLE_OPERATIONS(DO)                                                                    \
    DO(BA, combine) DO(BS, combine) DO(DA, combine) DO(DS, combine)                                \
    DO(WA, combine) DO(WD, combine) DO(HA, combine) DO(SM, combine)                                \
    DO(NA, compare) DO(NN, compare) DO(LA, compare) DO(LN, compare)                                \
    DO(TX, transfer) DO(TS, transfer)

#define FAST_OPERATIONS(DO)                                                                        \
    MASKABLE_OPERATIONS(DO)                                                                        \
    DO(EX, extract) DO(SS, extract)                                                                \
    DO(SWE, extract) DO(SWS, extract) DO(SPE, extract) DO(SPS, extract)                            \
    DO(BM, multiply) DO(DM, multiply)
// clang-format on

#define HANDLER(name, operation, action, direct, masked)                                           \
    static Meter name(H800 *cpu, const H800Decoded *at, Meter meter, unsigned mode) {              \
        return action((State){cpu, at, meter, mode, direct, masked}, operation);                   \
    }

#define PLAIN_HANDLERS(name, action)                                                               \
    HANDLER(any_##name, H800_OP_##name, action, false, false)                                      \
    HANDLER(direct_##name, H800_OP_##name, action, true, false)
#define MASKED_HANDLERS(name, action)                                                              \
    HANDLER(masked_any_##name, H800_OP_##name, action, false, true)                                \
    HANDLER(masked_direct_##name, H800_OP_##name, action, true, true)

#define PLAIN_ROW(name, action) [H800_OP_##name] = {any_##name, direct_##name},
#define MASKED_ROW(name, action) [H800_OP_##name] = {masked_any_##name, masked_direct_##name},

FAST_OPERATIONS(PLAIN_HANDLERS)
MASKABLE_OPERATIONS(MASKED_HANDLERS)

static Meter decline(H800 *cpu, const H800Decoded *at, Meter meter, unsigned mode) {
    return leave((State){.cpu = cpu, .at = at, .meter = meter, .mode = mode});
}

// Choosing a handler.

static bool is_simple(H800Operand operand) {
    bool steers = operand.number == REGISTER_SC || operand.number == REGISTER_CSC ||
                  operand.number == REGISTER_MXR;
    return operand.mode != MODE_INDEXED_SPECIAL && !(may_step(operand) && steers);
}

static bool disturbs(H800Operand earlier, H800Operand later) {
    return may_step(earlier) && earlier.value != 0 && later.mode != MODE_DIRECT &&
           is_active(later) && later.number == earlier.number;
}

static H800Handler *handler_for(const H800Decoded *instruction) {
    static H800Handler *const HANDLERS[2][H800_OP_ILLEGAL + 1][2] = {
        {FAST_OPERATIONS(PLAIN_ROW)}, {MASKABLE_OPERATIONS(MASKED_ROW)}};
    H800Operation operation = instruction->operation;
    H800Handler *const *pair = HANDLERS[instruction->masked][operation];
    if (!pair[0] || instruction->address >= STOPPER) {
        return decline;
    }
    bool ignores_b = operation == H800_OP_TX || H800_OPERATIONS[operation].form == FORM_SHIFT;
    H800Operand a = instruction->a;
    H800Operand b = ignores_b ? (H800Operand){.mode = MODE_DIRECT} : instruction->b;
    H800Operand c = instruction->c;
    if (!is_simple(a) || !is_simple(b) || !is_simple(c) || disturbs(a, b) || disturbs(a, c) ||
        disturbs(b, c)) {
        return decline;
    }
    return pair[a.mode == MODE_DIRECT && b.mode == MODE_DIRECT && c.mode == MODE_DIRECT];
}

void h800_choose_handler(H800Decoded *instruction) {
    instruction->handler = handler_for(instruction);
    instruction->is_fast = instruction->handler != decline;
    unsigned left = instruction->next == IN_SEQUENCE ? RUN_IN_CSC : RUN_IN_SC;
    instruction->detours = (uint8_t)((instruction->next == IN_SAME_COUNTER ? 0 : left) |
                                     (instruction->hunts ? RUN_TAKING_TURNS : 0));
}

uint64_t h800_fast_run(H800 *cpu, uint64_t budget) {
    uint64_t left = budget;
    unsigned turns = cpu->attention & ATTENTION_HUNTING ? RUN_TAKING_TURNS : 0;
    unsigned ready = cpu->demand & ~cpu->stalled;
    for (unsigned group = 0; turns && ready != cpu->successors_of && group < GROUPS; group++) {
        cpu->successor[group] = (uint8_t)h800_group_after(group, ready);
    }
    cpu->successors_of = turns ? ready : cpu->successors_of;
    cpu->array = 0;
    for (Meter end = -1; end < 0 && left > 0;) {
        Meter start = meter_start(left);
        end = follow_counter(
            (State){.cpu = cpu, .meter = start, .mode = turns | mode_of(cpu->counter)});
        MeterReading used = meter_read(start, end);
        left -= used.instructions;
        cpu->ticks += used.time;
    }
    return budget - left;
}
