// The run loop. It keeps instructions decoded, each with a handler that does the usual case quickly
// and leaves the rest to the action in the table. It must never differ from h200_step_plainly.
//
// An entry in the cache carries the positions that it was made from, and is used again only while
// memory still holds them. So no store, transfer or deposit has to invalidate anything.
#include "emu/h200/cpu/wide.h"

enum { CACHE_ENTRIES = 8192, CACHED_LENGTH = 16 };

// Takes the addresses after modification, and returns the next instruction's.
typedef uint32_t Handler(H200 *cpu, const H200Instruction *instruction, uint32_t a, uint32_t b);

struct H200Cached {
    H200Instruction instruction;
    uint32_t key; // its address and the mode; 0 if it is not to be used again
    uint64_t image[2], image_mask[2];
    Handler *handler;
};

// A further modifier, for a field operation that takes an address from its register.
enum { MODIFIER_CHAINED = 0x80 };

H200Cached *h200_new_cache(void) {
    return allocate(CACHE_ENTRIES, sizeof(H200Cached));
}

void h200_set_loader(H200 *cpu, uint32_t address) {
    cpu->loader = address;
    cpu->cache[address % CACHE_ENTRIES].key = 0;
}

#define HANDLER(name)                                                                              \
    __attribute__((noinline)) static uint32_t name(H200 *cpu, const H200Instruction *instruction,  \
                                                   uint32_t a, uint32_t b)

HANDLER(by_action) {
    h200_load_registers(cpu, instruction, a, b);
    h200_operations[instruction->code].action(cpu, instruction);
    return cpu->sr;
}

// A field operation has a handler for each span, and each passes on what it cannot do.
#define SPAN_HANDLER(name, span, otherwise, operation, argument)                                   \
    HANDLER(name) {                                                                                \
        return operation(cpu, (Reach){a, b, span}, argument) ? instruction->next                   \
                                                             : otherwise(cpu, instruction, a, b);  \
    }

#define FIELD_HANDLERS(name, ...)                                                                  \
    SPAN_HANDLER(long_##name, ANY_LENGTH, by_action, __VA_ARGS__)                                  \
    SPAN_HANDLER(name, UP_TO_EIGHT, long_##name, __VA_ARGS__)                                      \
    SPAN_HANDLER(short_##name, UP_TO_FOUR, name, __VA_ARGS__)

FIELD_HANDLERS(add, wide_decimal_add, false)
FIELD_HANDLERS(subtract, wide_decimal_add, true)
FIELD_HANDLERS(zero_and_add, wide_zero_and_add, false)
FIELD_HANDLERS(zero_and_subtract, wide_zero_and_add, true)
FIELD_HANDLERS(binary_add, wide_binary_add, false)
FIELD_HANDLERS(binary_subtract, wide_binary_add, true)
FIELD_HANDLERS(compare, wide_compare, COMPARISON)
FIELD_HANDLERS(move, wide_combine, OP_MCW)
FIELD_HANDLERS(load, wide_combine, OP_LCA)
FIELD_HANDLERS(half_add, wide_combine, OP_HA)
FIELD_HANDLERS(extract, wide_combine, OP_EXT)

HANDLER(jump) {
    (void)b;
    cpu->aar = a;
    cpu->bar = instruction->next;
    return a;
}

HANDLER(branch_on_indicators) {
    cpu->variant = instruction->variant;
    if (h200_test_indicators(cpu)) {
        return jump(cpu, instruction, a, b);
    }
    cpu->aar = a;
    return instruction->next;
}

HANDLER(branch_on_character) {
    if (b >= cpu->size) {
        return by_action(cpu, instruction, a, b);
    }
    cpu->variant = instruction->variant;
    if (h200_test_character(instruction->code, cpu->memory[b], instruction->variant)) {
        return jump(cpu, instruction, a, b);
    }
    cpu->aar = a;
    cpu->bar = h200_stepped(cpu, b, -1);
    return instruction->next;
}

HANDLER(punctuate) {
    if ((a | b) >= cpu->size) {
        return by_action(cpu, instruction, a, b);
    }
    uint8_t mark = h200_mark_of(instruction->code);
    uint8_t value = h200_sets_mark(instruction->code) ? mark : 0;
    cpu->memory[a] = (cpu->memory[a] & ~mark) | value;
    cpu->memory[b] = (cpu->memory[b] & ~mark) | value;
    cpu->aar = h200_stepped(cpu, a, -1);
    cpu->bar = h200_stepped(cpu, b, -1);
    return instruction->next;
}

// SCR of AAR, BAR or CSR in four characters. One store of all four lets the next instruction read
// them at once as an index register.
HANDLER(store_long_address) {
    (void)b;
    cpu->variant = instruction->variant;
    uint32_t value = cpu->mask & (cpu->variant == REGISTER_AAR   ? cpu->aar
                                  : cpu->variant == REGISTER_BAR ? cpu->bar
                                                                 : cpu->registers[REGISTER_CSR]);
    value = (value & 0xFFF) | (value & 0xFFF000) << 4;
    value = (value & 0x003F003F) | (value & 0x0FC00FC0) << 2;
    store_span((Reach){.span = UP_TO_FOUR}, cpu->memory + a, value, EVERY_LANE(DATA_BITS));
    return instruction->next;
}

static const struct {
    Handler *usual, *if_short;
} FIELD_OPERATIONS[H200_OP_CODES] = {
    [OP_A] = {add, short_add},
    [OP_S] = {subtract, short_subtract},
    [OP_ZA] = {zero_and_add, short_zero_and_add},
    [OP_ZS] = {zero_and_subtract, short_zero_and_subtract},
    [OP_BA] = {binary_add, short_binary_add},
    [OP_BS] = {binary_subtract, short_binary_subtract},
    [OP_C] = {compare, short_compare},
    [OP_MCW] = {move, short_move},
    [OP_LCA] = {load, short_load},
    [OP_HA] = {half_add, short_half_add},
    [OP_EXT] = {extract, short_extract},
    [OP_SW] = {punctuate, punctuate},
    [OP_SI] = {punctuate, punctuate},
    [OP_CW] = {punctuate, punctuate},
    [OP_CI] = {punctuate, punctuate},
};

// Only a guess, from the field that ends the operation as it is marked now.
static bool looks_short(const H200 *cpu, const H200Instruction *instruction) {
    bool by_a = instruction->code == OP_LCA;
    uint32_t address = by_a ? instruction->a : instruction->b;
    return !(by_a ? instruction->a_modifier : instruction->b_modifier) && address < cpu->size &&
           (load_be32(cpu->memory + address - 3) & EVERY_LANE(WORD_MARK));
}

// SCR loads no register, so A is free to hold its address.
static Handler *choose_for_store(const H200 *cpu, H200Instruction *instruction) {
    unsigned variant = instruction->variant;
    if (cpu->width != 4 || instruction->addresses != 1 || !(instruction->loads & LOADS_VARIANT) ||
        (variant != REGISTER_AAR && variant != REGISTER_BAR && variant != REGISTER_CSR)) {
        return by_action;
    }
    H200Address own = h200_unpack_address(h200_number(cpu->memory + cpu->at + 1, 4), 4);
    instruction->a = own.base;
    return !own.modifier && own.base >= 3 && own.base < cpu->size ? store_long_address : by_action;
}

static Handler *choose_handler(const H200 *cpu, H200Instruction *instruction) {
    enum { TESTS_INDICATORS = 040 };
    unsigned loads = instruction->loads;
    if (FIELD_OPERATIONS[instruction->code].usual) {
        instruction->a_modifier |= loads & LOADS_AAR ? 0 : MODIFIER_CHAINED;
        instruction->b_modifier |= loads & LOADS_BAR ? 0 : MODIFIER_CHAINED;
        return looks_short(cpu, instruction) ? FIELD_OPERATIONS[instruction->code].if_short
                                             : FIELD_OPERATIONS[instruction->code].usual;
    }
    switch (instruction->code) {
    case OP_B:
        if (!(loads & LOADS_AAR) || instruction->a_modifier == MODIFIER_INDIRECT) {
            return by_action; // an indirect branch may be an exit to the monitor
        }
        return !(loads & LOADS_VARIANT)                  ? jump
               : instruction->variant & TESTS_INDICATORS ? branch_on_indicators
                                                         : by_action;
    case OP_SCR: return choose_for_store(cpu, instruction);
    case OP_BCC:
    case OP_BCE:
    case OP_BBE:
        return loads == (LOADS_AAR | LOADS_BAR | LOADS_VARIANT) ? branch_on_character : by_action;
    default: return by_action;
    }
}

// The image is every bit of the instruction, and the word mark that ends it. An instruction too
// long for that gets no key, and is decoded each time.
__attribute__((noinline)) static void fill(H200 *cpu, H200Cached *entry) {
    static const uint8_t MASKS[2 * CACHED_LENGTH] = {
        ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS,
        ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, ALL_BITS, WORD_MARK,
    };
    entry->key = 0;
    entry->instruction = h200_decode(cpu);
    entry->handler = choose_handler(cpu, &entry->instruction);
    uint32_t length = entry->instruction.next - cpu->at;
    if (length < CACHED_LENGTH && entry->instruction.code != OP_H) {
        memcpy(entry->image_mask, MASKS + CACHED_LENGTH - 1 - length, sizeof entry->image_mask);
        memcpy(entry->image, cpu->memory + cpu->at, sizeof entry->image);
        entry->key = cpu->at | cpu->mode_key;
    }
}

static inline bool is_current(const H200 *cpu, const H200Cached *entry, uint32_t at) {
    if (RARELY(entry->key != (at | cpu->mode_key))) {
        return false;
    }
    uint64_t now[2];
    memcpy(now, cpu->memory + at, sizeof now);
    return USUALLY((((now[0] ^ entry->image[0]) & entry->image_mask[0]) |
                    ((now[1] ^ entry->image[1]) & entry->image_mask[1])) == 0);
}

// The low 24 bits of the four positions that end an index register.
static inline uint32_t index_bits(const uint8_t *rightmost) {
    uint32_t bytes = load_be32(rightmost - 3) & 0x3F3F3F3F;
    bytes = (bytes & 0x003F003F) | (bytes & 0x3F003F00) >> 2;
    return (bytes & 0xFFF) | (bytes & 0xFFF0000) >> 4;
}

static inline uint32_t resolve(H200 *cpu, uint32_t address, unsigned modifier, uint32_t chained) {
    if (modifier < MODIFIER_INDIRECT) {
        uint32_t index = index_bits(cpu->memory + (address & ~cpu->mask) + 4 * modifier);
        return h200_stepped(cpu, address, (int32_t)index);
    }
    return modifier == MODIFIER_CHAINED ? chained : h200_modified_address(cpu, address, modifier);
}

// Apart from h200_run, since a function that calls setjmp keeps little in registers.
__attribute__((noinline)) static void run_until(H200 *cpu, uint64_t last_step) {
    H200Cached *const cache = cpu->cache;
    uint32_t at = cpu->sr;
    for (uint64_t step = cpu->steps; step < last_step;) {
        cpu->steps = ++step;
        cpu->at = at;
        H200Cached *entry = &cache[at % CACHE_ENTRIES];
        if (!is_current(cpu, entry, at)) {
            cpu->sr = at;
            if (cpu->mode_key == PLAIN_KEY) {
                h200_step_plainly(cpu);
                at = cpu->sr;
                continue;
            }
            fill(cpu, entry);
        }
        const H200Instruction *instruction = &entry->instruction;
        uint32_t a = instruction->a;
        uint32_t b = instruction->b;
        if (instruction->a_modifier | instruction->b_modifier) {
            cpu->sr = at;
            a = instruction->a_modifier ? resolve(cpu, a, instruction->a_modifier, cpu->aar) : a;
            b = instruction->b_modifier ? resolve(cpu, b, instruction->b_modifier, cpu->bar) : b;
        }
        cpu->tenths += instruction->time;
        at = entry->handler(cpu, instruction, a, b);
    }
    cpu->sr = at;
}

void h200_watch_steps(H200 *cpu, void (*after_step)(H200 *cpu)) {
    cpu->after_step = after_step;
    longjmp(cpu->escape, 1); // out of run_until, which does not look
}

H200Stop h200_run(H200 *cpu, uint64_t steps) {
    const uint64_t last_step = steps > UINT64_MAX - cpu->steps ? UINT64_MAX : cpu->steps + steps;
    cpu->stop = H200_RUNNING;
    (void)setjmp(cpu->escape); // an interrupt comes back here with nothing to report
    while (cpu->stop == H200_RUNNING && cpu->steps < last_step) {
        run_until(cpu, cpu->after_step ? cpu->steps + 1 : last_step);
        if (cpu->after_step) {
            cpu->after_step(cpu);
        }
    }
    return cpu->stop;
}
