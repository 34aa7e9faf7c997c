// Address modification. The commonest tags are dealt with inline, and the rest in address.c.
#ifndef EMU_GE635_CPU_ADDRESS_H
#define EMU_GE635_CPU_ADDRESS_H

#include "emu/ge635/cpu/cpu.h"
#include "emu/machine/hot.h"

// Any tag, including those that the functions below deal with themselves.
uint32_t ge_modified_address(GeCpu *cpu, GeWord instruction);
GeWord ge_modified_read(GeCpu *cpu, GeWord instruction);
void ge_modified_write(GeCpu *cpu, GeWord instruction, GeWord value);

uint32_t ge_register_address(GeCpu *cpu, GeWord instruction);

// The address field, or with bit 29 its offset from an address register's word.
INLINE uint32_t ge_base_address(GeCpu *cpu, GeWord instruction) {
    return RARELY(instruction & GE_ADDRESS_REGISTER_BIT) ? ge_register_address(cpu, instruction)
                                                         : ge_upper(instruction);
}

// The tag with bit 29, which makes it none of the common ones.
INLINE unsigned ge_modifier(GeWord instruction) {
    return instruction % (2 * GE_TAGS);
}

INLINE bool ge_tag_is_index(unsigned tag) {
    return (tag & ~7U) == TAG_X0;
}

INLINE uint32_t ge_indexed(const GeCpu *cpu, GeWord instruction) {
    return ge_upper(instruction + cpu->registers[instruction % 8]) & GE_HALF_MASK;
}

INLINE uint32_t ge_address(GeCpu *cpu, GeWord instruction) {
    unsigned tag = ge_modifier(instruction);
    if (tag == TAG_N) {
        return ge_upper(instruction);
    }
    return ge_tag_is_index(tag) ? ge_indexed(cpu, instruction)
                                : ge_modified_address(cpu, instruction);
}

INLINE GeWord ge_read(GeCpu *cpu, GeWord instruction) {
    unsigned tag = ge_modifier(instruction);
    if (tag == TAG_N) {
        return cpu->memory[ge_upper(instruction)];
    }
    if (ge_tag_is_index(tag)) {
        return cpu->memory[ge_indexed(cpu, instruction)];
    }
    if (tag == TAG_DU) {
        return instruction & GE_UPPER;
    }
    return tag == TAG_DL ? ge_upper(instruction) : ge_modified_read(cpu, instruction);
}

INLINE void ge_write(GeCpu *cpu, GeWord instruction, GeWord value) {
    unsigned tag = ge_modifier(instruction);
    if (tag == TAG_N || ge_tag_is_index(tag)) {
        cpu->memory[ge_address(cpu, instruction)] = value;
    } else {
        ge_modified_write(cpu, instruction, value);
    }
}

INLINE GeWord *ge_word_at(GeCpu *cpu, GeWord instruction) {
    return &cpu->memory[ge_address(cpu, instruction)];
}

// The even and odd words that hold the address.
INLINE GeWord *ge_pair_at(GeCpu *cpu, GeWord instruction) {
    return &cpu->memory[ge_address(cpu, instruction) & ~1U];
}

#endif
