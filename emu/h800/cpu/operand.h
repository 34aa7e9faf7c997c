// The six kinds of address, and jumps: sections IV and V of the manual. An instruction forms A, B
// and C in turn, and each sees the registers as the ones before it left them.
#ifndef EMU_H800_CPU_OPERAND_H
#define EMU_H800_CPU_OPERAND_H

#include "emu/h800/cpu/cpu.h"

static inline Word instruction_word(const H800Decoded *instruction) {
    return instruction->word & WORD_MASK;
}

static inline bool is_active(H800Operand operand) {
    return operand.mode != MODE_INACTIVE;
}

// The magnitude goes up if the sign is plus and down if it is minus; the stopper stays.
INLINE H800Register stepped(H800Register value, unsigned amount) {
    if (USUALLY((uint16_t)(value ^ REGISTER_PLUS) + amount < STOPPER)) {
        return (H800Register)(value + amount);
    }
    unsigned address = value & ADDRESS_BITS;
    if (address == STOPPER) {
        return value;
    }
    address = value & REGISTER_PLUS ? address + amount : address - amount;
    return (value & (REGISTER_ARRAY | REGISTER_PLUS)) | (address & ADDRESS_BITS);
}

INLINE H800Register use_and_step(H800Register *special, unsigned amount) {
    H800Register value = *special;
    *special = stepped(value, amount);
    return value;
}

// The address in a counter, which then moves on by one.
INLINE unsigned count_off(H800Register *counter) {
    return location_in(use_and_step(counter, 1));
}

INLINE Word load(H800 *cpu, unsigned address) {
    Word word = cpu->memory[address];
    return RARELY(word > WORD_MASK) ? h800_damaged_operand(cpu, address) : word;
}

INLINE unsigned augmented(const H800 *cpu, H800Operand operand) {
    H800Register index = cpu->own[operand.number];
    unsigned sum = (index ^ REGISTER_PLUS) + operand.value; // right if plus, in the first array
    return USUALLY(sum < STOPPER) ? sum : location_in(stepped(index, operand.value));
}

// A special register's address in full: its group, an increment, the indirect bit and its number.
typedef struct {
    H800Register *special;
    unsigned increment;
    bool indirect;
} Selection;

static inline Selection select_register(H800 *cpu, unsigned bits) {
    unsigned group = (bits >> BANK_SHIFT) % GROUPS;
    return (Selection){&cpu->registers[group * GROUP_REGISTERS + bits % GROUP_REGISTERS],
                       bits >> INCREMENT_SHIFT & MAX_INCREMENT, bits & INDIRECT_BIT};
}

// The full address of the register that an operand names, for select_register.
static inline unsigned register_address(const H800 *cpu, H800Operand operand) {
    if (operand.mode == MODE_INDEXED_SPECIAL) {
        return augmented(cpu, operand);
    }
    return cpu->group << BANK_SHIFT | (unsigned)operand.value << INCREMENT_SHIFT |
           (operand.mode == MODE_INDIRECT ? INDIRECT_BIT : 0U) | operand.number;
}

static inline bool is_memory_mode(H800Operand operand) {
    return operand.mode <= MODE_INDEXED;
}

// Whether it names a register of the running group, with an increment that may be zero.
static inline bool may_step(H800Operand operand) {
    return operand.mode == MODE_REGISTER || operand.mode == MODE_INDIRECT;
}

// Of a direct or indexed operand.
INLINE unsigned memory_address(const H800 *cpu, H800Operand operand) {
    return operand.mode == MODE_DIRECT ? operand.value : augmented(cpu, operand);
}

// Whether the operand is a special register itself, and not a word of memory.
static inline bool names_register(const H800 *cpu, H800Operand operand) {
    return is_active(operand) && !is_memory_mode(operand) &&
           !(register_address(cpu, operand) & INDIRECT_BIT);
}

static inline Word read_selection(H800 *cpu, Selection selection) {
    H800Register value = use_and_step(selection.special, selection.increment);
    return selection.indirect ? load(cpu, location_in(value)) : value & REGISTER_BITS;
}

// An inactive address gives `absent`.
INLINE Word read_operand(H800 *cpu, H800Operand operand, Word absent) {
    if (USUALLY(operand.mode == MODE_DIRECT)) {
        return load(cpu, operand.value);
    }
    switch (operand.mode) {
    case MODE_INDEXED: return load(cpu, augmented(cpu, operand));
    case MODE_REGISTER:
        return use_and_step(&cpu->own[operand.number], operand.value) & REGISTER_BITS;
    case MODE_INDIRECT:
        return load(cpu, location_in(use_and_step(&cpu->own[operand.number], operand.value)));
    case MODE_INACTIVE: return absent;
    default: return read_selection(cpu, select_register(cpu, augmented(cpu, operand)));
    }
}

// Stores the bits of `value` where `mask` has ones, and keeps the rest.
INLINE void store(H800 *cpu, unsigned address, Word value, Word mask) {
    Word kept = mask == WORD_MASK ? 0 : load(cpu, address) & ~mask;
    h800_set_word(cpu, address, kept | (value & mask));
}

// It points into the array of the instruction that loads it, so that a program runs alike in either
// (inferred).
INLINE void store_register(const H800 *cpu, H800Register *special, Word value, Word mask) {
    *special = (H800Register)(word_substituted(*special, value, mask) & REGISTER_BITS) | cpu->array;
}

// As a distributed transfer loads a counter from its table.
static inline void load_in_same_array(H800Register *counter, Word word) {
    *counter = (*counter & REGISTER_ARRAY) | (H800Register)(word & REGISTER_BITS);
}

// A register that receives a result is not stepped.
static inline void write_selection(H800 *cpu, Selection selection, Word value, Word mask) {
    if (selection.indirect) {
        store(cpu, location_in(use_and_step(selection.special, selection.increment)), value, mask);
    } else {
        store_register(cpu, selection.special, value, mask);
    }
}

INLINE void write_masked(H800 *cpu, H800Operand operand, Word value, Word mask) {
    if (USUALLY(operand.mode == MODE_DIRECT)) {
        store(cpu, operand.value, value, mask);
        return;
    }
    switch (operand.mode) {
    case MODE_INDEXED: store(cpu, augmented(cpu, operand), value, mask); break;
    case MODE_REGISTER: store_register(cpu, &cpu->own[operand.number], value, mask); break;
    case MODE_INDIRECT:
        store(cpu, location_in(use_and_step(&cpu->own[operand.number], operand.value)), value,
              mask);
        break;
    case MODE_INACTIVE: break;
    default: write_selection(cpu, select_register(cpu, augmented(cpu, operand)), value, mask);
    }
}

INLINE void write_operand(H800 *cpu, H800Operand operand, Word value) {
    write_masked(cpu, operand, value, WORD_MASK);
}

INLINE unsigned field_mask_address(const H800 *cpu, const H800Decoded *instruction) {
    return field_mask_base(cpu->own[REGISTER_MXR]) + instruction->mask;
}

INLINE unsigned shift_mask_address(const H800 *cpu, const H800Decoded *instruction) {
    return shift_mask_base(cpu->own[REGISTER_MXR]) + instruction->mask;
}

// The one that is to fetch the next instruction.
static inline H800Counter chosen_counter(const H800 *cpu, const H800Decoded *instruction) {
    return instruction->next == IN_SAME_COUNTER ? cpu->counter : instruction->next;
}

static inline void set_counter(H800 *cpu, H800Counter counter) {
    cpu->counter = counter;
    cpu->source = &cpu->own[REGISTER_SC + counter];
}

// Jumps to C, plus `offset` within its bank or its set of registers. The counter that is to fetch
// next is loaded, after its history register has been given the counter that fetched the jump.
INLINE void jump_with_offset(H800 *cpu, const H800Decoded *instruction, unsigned offset) {
    H800Operand target = instruction->c;
    if (!is_active(target) || RARELY(cpu->attention & (ATTENTION_TRAP | ATTENTION_STOPPED))) {
        return;
    }
    H800Counter next = chosen_counter(cpu, instruction);
    H800Register *own = cpu->own;
    own[REGISTER_SH + next] = own[REGISTER_SC + cpu->counter];
    bool in_memory = is_memory_mode(target);
    unsigned bits = in_memory ? memory_address(cpu, target) : register_address(cpu, target);
    bits = (bits & ~(unsigned)SUBADDRESS_BITS) | ((bits + offset) & SUBADDRESS_BITS);
    if (USUALLY(in_memory)) {
        own[REGISTER_SC + next] = register_for(bits);
    } else {
        Selection selection = select_register(cpu, bits);
        own[REGISTER_SC + next] = use_and_step(selection.special, selection.increment);
    }
    cpu->jumped = true;
}

INLINE void jump(H800 *cpu, const H800Decoded *instruction) {
    jump_with_offset(cpu, instruction, 0);
}

static inline void add_cycles(H800 *cpu, size_t cycles) {
    cpu->ticks += cycles * cpu->model->memory_cycle;
}

// The registers of the channel that serves a device.
static inline H800Register *channel_registers(H800 *cpu, unsigned device) {
    return &cpu->registers[device / CHANNEL_DEVICES * GROUP_REGISTERS];
}

#endif
