// The four kinds of modification: register (R), register then indirect (RI), indirect then register
// (IR), and indirect then tally (IT).
#include "emu/ge635/cpu/address.h"

enum { NO_TAG = GE_TAGS };

// Where a chain of modifications ends.
typedef struct {
    enum { AT_WORD, AT_CHARACTER, DIRECT_UPPER, DIRECT_LOWER } kind;
    uint32_t address;
    uint8_t shift; // of a character
    uint16_t mask;
} Operand;

static inline uint32_t plus_register(const GeCpu *cpu, uint32_t address, unsigned tag) {
    GeWord offset = 0;
    switch (tag & TAG_DESIGNATOR) {
    case TAG_N: break;
    case TAG_AU: offset = ge_upper(cpu->registers[GE_A]); break;
    case TAG_QU: offset = ge_upper(cpu->registers[GE_Q]); break;
    case TAG_IC: offset = cpu->ic; break;
    case TAG_AL: offset = cpu->registers[GE_A]; break;
    case TAG_QL: offset = cpu->registers[GE_Q]; break;
    default: offset = ge_upper(cpu->registers[tag % 8]); break;
    }
    return (address + offset) & GE_HALF_MASK;
}

static inline bool is_direct(unsigned tag) {
    return (tag & TAG_DESIGNATOR) == TAG_DU || (tag & TAG_DESIGNATOR) == TAG_DL;
}

static inline Operand by_register(const GeCpu *cpu, uint32_t address, unsigned tag) {
    if (is_direct(tag)) {
        bool upper = (tag & TAG_DESIGNATOR) == TAG_DU;
        return (Operand){.kind = upper ? DIRECT_UPPER : DIRECT_LOWER, .address = address};
    }
    return (Operand){.kind = AT_WORD, .address = plus_register(cpu, address, tag)};
}

// Moves a tally word's address by `step` and its tally by `count`. Returns the new address.
static inline uint32_t step_tally(GeCpu *cpu, GeWord *word, int step, int count, unsigned tag) {
    GeWord tally = ((*word >> 6) + count) & GE_TALLY_MASK;
    *word = ge_halves(ge_upper(*word) + step, tally << 6 | tag);
    cpu->tally_runout = tally == 0;
    return ge_upper(*word);
}

// `mode` is the tag that led here: CI, SC or SCR.
INLINE Operand character_of(GeCpu *cpu, GeWord instruction, GeWord *word, unsigned mode) {
    unsigned tag = ge_tag(*word);
    unsigned bits = tag & TALLY_BYTES ? 9 : 6;
    unsigned last = tag & TALLY_BYTES ? 3 : 5;
    unsigned position = tag % 8;
    if (position > last || !ge_use_takes_character(GE_INSTRUCTIONS[ge_opcode(instruction)].use)) {
        ge_break_off(cpu, GE_FAULT_TAG, instruction);
    }
    if (mode == TAG_SCR) {
        ge_need_h6000(cpu, instruction);
        step_tally(cpu, word, -(position == 0), 1, position == 0 ? tag + last : tag - 1);
        position = *word % 8;
    }
    Operand operand = {AT_CHARACTER, ge_upper(*word), (uint8_t)((last - position) * bits),
                       (uint16_t)((1U << bits) - 1)};
    if (mode == TAG_SC) {
        step_tally(cpu, word, position == last, -1, position == last ? tag - last : tag + 1);
    }
    return operand;
}

// The address that a tally word gives under any IT tag but CI, SC and SCR.
static inline uint32_t tallied(GeCpu *cpu, GeWord instruction, GeWord *word, unsigned tag) {
    uint32_t address = ge_upper(*word);
    unsigned field = ge_tag(*word);
    switch (tag) {
    case TAG_I: return address;
    case TAG_ID:
    case TAG_IDC: step_tally(cpu, word, 1, -1, field); return address;
    case TAG_AD: step_tally(cpu, word, (int)field, -1, field); return address;
    case TAG_DI:
    case TAG_DIC: return step_tally(cpu, word, -1, 1, field);
    case TAG_SD: return step_tally(cpu, word, -(int)field, 1, field);
    case TAG_F: ge_break_off(cpu, GE_FAULT_FAULT_TAG, instruction);
    default: ge_break_off(cpu, GE_FAULT_TAG, instruction);
    }
}

// The tag with which IDC and DIC go on: their word may not name a register to add.
static unsigned continuing_tag(GeCpu *cpu, GeWord instruction, GeWord word) {
    unsigned tag = ge_tag(word);
    if ((tag & TAG_KIND) <= TAG_RI && (tag & TAG_DESIGNATOR) != TAG_N) {
        ge_break_off(cpu, GE_FAULT_TAG, instruction);
    }
    return tag;
}

uint32_t ge_register_address(GeCpu *cpu, GeWord instruction) {
    ge_need_h6000(cpu, instruction);
    uint32_t base = cpu->address_registers[ge_bits(instruction, 0, 3)] >> 6;
    return (base + (uint32_t)ge_signed_bits(ge_upper(instruction), 15)) & GE_HALF_MASK;
}

__attribute__((noinline)) static Operand follow_chain(GeCpu *cpu, GeWord instruction) {
    uint32_t address = ge_base_address(cpu, instruction);
    unsigned tag = ge_tag(instruction);
    unsigned held = NO_TAG; // by the latest IR
    for (unsigned links = 0; links < GE_LOCKUP_LIMIT; links++) {
        unsigned kind = tag & TAG_KIND;
        if (kind == TAG_R || (kind == TAG_IT && held != NO_TAG)) {
            return by_register(cpu, address, held == NO_TAG ? tag : held);
        }
        if (kind == TAG_IT) {
            GeWord *word = &cpu->memory[address];
            if (ge_tag_takes_character(tag)) {
                return character_of(cpu, instruction, word, tag);
            }
            address = tallied(cpu, instruction, word, tag);
            if (tag != TAG_IDC && tag != TAG_DIC) {
                return (Operand){.kind = AT_WORD, .address = address};
            }
            tag = continuing_tag(cpu, instruction, *word);
            continue;
        }
        if (kind == TAG_IR) {
            held = tag;
        } else if (is_direct(tag)) {
            ge_break_off(cpu, GE_FAULT_TAG, instruction);
        } else {
            address = plus_register(cpu, address, tag);
        }
        tag = ge_tag(cpu->memory[address]);
        address = ge_upper(cpu->memory[address]);
    }
    ge_break_off(cpu, GE_FAULT_LOCKUP, instruction);
}

// Most chains have one link: an argument reached through its address, or the next character or
// word.
INLINE Operand locate(GeCpu *cpu, GeWord instruction) {
    unsigned tag = ge_modifier(instruction);
    if (tag == TAG_SC) {
        return character_of(cpu, instruction, &cpu->memory[ge_upper(instruction)], TAG_SC);
    }
    if (tag == TAG_RI || ge_tag_is_index(tag ^ TAG_RI)) {
        uint32_t address = tag == TAG_RI ? ge_upper(instruction) : ge_indexed(cpu, instruction);
        if (ge_tag(cpu->memory[address]) == TAG_N) {
            return (Operand){.kind = AT_WORD, .address = ge_upper(cpu->memory[address])};
        }
    }
    if (tag == TAG_ID) {
        GeWord *word = &cpu->memory[ge_upper(instruction)];
        return (Operand){.kind = AT_WORD, .address = tallied(cpu, instruction, word, TAG_ID)};
    }
    if (tag < TAG_RI) {
        return by_register(cpu, ge_upper(instruction), tag);
    }
    return follow_chain(cpu, instruction);
}

uint32_t ge_modified_address(GeCpu *cpu, GeWord instruction) {
    Operand operand = locate(cpu, instruction);
    if (operand.kind != AT_WORD) {
        ge_break_off(cpu, GE_FAULT_TAG, instruction);
    }
    return operand.address;
}

GeWord ge_modified_read(GeCpu *cpu, GeWord instruction) {
    Operand operand = locate(cpu, instruction);
    switch (operand.kind) {
    case AT_WORD: return cpu->memory[operand.address];
    case AT_CHARACTER: return cpu->memory[operand.address] >> operand.shift & operand.mask;
    case DIRECT_UPPER: return ge_halves(operand.address, 0);
    default: return operand.address;
    }
}

void ge_modified_write(GeCpu *cpu, GeWord instruction, GeWord value) {
    Operand operand = locate(cpu, instruction);
    GeWord *word = &cpu->memory[operand.address];
    if (operand.kind == AT_WORD) {
        *word = value;
    } else if (operand.kind == AT_CHARACTER) {
        GeWord mask = (GeWord)operand.mask << operand.shift;
        *word = (*word & ~mask) | (value << operand.shift & mask);
    } else {
        ge_break_off(cpu, GE_FAULT_TAG, instruction);
    }
}
