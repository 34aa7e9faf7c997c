#include "emu/ge635/cpu/eis/operand.h"

#include "emu/ge635/cpu/address.h"
#include "emu/ge635/isa/descriptors.h"

// So that a limit on steps is also one on time, a long string counts as several instructions.
enum { CHARACTERS_IN_A_STEP = 256 };

GeEis ge_eis_begin(GeCpu *cpu, GeWord instruction, unsigned descriptors) {
    if (cpu->execute_chain > 0) {
        return (GeEis){cpu, instruction, cpu->executed_place};
    }
    cpu->next = (cpu->ic + 1 + descriptors) & GE_HALF_MASK;
    return (GeEis){cpu, instruction, cpu->ic};
}

void ge_illegal_procedure(const GeEis *eis) {
    ge_break_off(eis->cpu, GE_FAULT_PROCEDURE, eis->instruction);
}

void ge_note_truncation(const GeEis *eis, bool truncated) {
    GeCpu *cpu = eis->cpu;
    cpu->other_indicators &= ~(uint32_t)IR_TRUNCATION;
    cpu->other_indicators |= truncated ? IR_TRUNCATION : 0;
    if (truncated && (eis->instruction & EIS_TRUNCATION_FAULT) &&
        !(cpu->other_indicators & IR_OVERFLOW_MASK)) {
        ge_break_off(cpu, GE_FAULT_TRUNCATION, eis->instruction);
    }
}

unsigned ge_alphanumeric_bits(const GeEis *eis, GeWord descriptor) {
    static const unsigned BITS[] = {9, 6, 4};
    unsigned type = ge_bits(descriptor, 21, 2);
    if (type == 3) {
        ge_illegal_procedure(eis);
    }
    return BITS[type];
}

unsigned ge_character_number(const GeEis *eis, GeWord descriptor, unsigned bits) {
    unsigned number = ge_bits(descriptor, 18, 3);
    if ((bits == 9 && number % 2 != 0) || (bits == 6 && number > 5)) {
        ge_illegal_procedure(eis);
    }
    return bits == 9 ? number / 2 : number;
}

// A and Q give as many bits as it takes to reach all of memory.
static unsigned count_width(unsigned bits) {
    return bits == GE_WORD_BITS ? GE_HALF_BITS : bits == 1 ? 24 : bits == 4 ? 22 : 21;
}

int32_t ge_register_count(const GeEis *eis, unsigned designator, unsigned bits) {
    const GeWord *registers = eis->cpu->registers;
    switch (designator) {
    case TAG_N: return 0;
    case TAG_AU: return (int32_t)ge_upper(registers[GE_A]);
    case TAG_QU: return (int32_t)ge_upper(registers[GE_Q]);
    case TAG_AL: return ge_signed_bits(registers[GE_A], count_width(bits));
    case TAG_QL: return ge_signed_bits(registers[GE_Q], count_width(bits));
    case TAG_IC: return (int32_t)(eis->cpu->ic * ge_characters_in_word(bits));
    case TAG_DU:
    case TAG_DL: ge_illegal_procedure(eis);
    default: return (int32_t)ge_upper(registers[designator - TAG_X0]);
    }
}

uint32_t ge_register_position(uint32_t address_register, unsigned bits) {
    unsigned in_byte = address_register & 017;
    unsigned bit = 9 * (address_register >> 4 & 3) + (in_byte > 8 ? 8 : in_byte);
    return (address_register >> 6) * ge_characters_in_word(bits) +
           (bits == 4 ? 2 * bit / 9 : bit / bits);
}

// Addresses wrap round at either end of memory.
static uint32_t wrapped(int64_t position, unsigned bits) {
    int64_t size = (int64_t)GE_MEMORY_WORDS * ge_characters_in_word(bits);
    return (uint32_t)(position >= 0 && position < size ? position
                                                       : (position % size + size) % size);
}

uint32_t ge_register_at(int64_t position, unsigned bits) {
    uint32_t n = wrapped(position, bits);
    unsigned in_word = n % ge_characters_in_word(bits);
    unsigned bit = bits == 4 ? (9 * in_word + 1) / 2 : in_word * bits;
    return n / ge_characters_in_word(bits) << 6 | bit / 9 << 4 | bit % 9;
}

static unsigned modification_of(const GeEis *eis, unsigned operand) {
    return ge_modification(eis->instruction, operand);
}

static uint32_t word_after(const GeEis *eis, unsigned operand) {
    return (eis->place + 1 + operand) & GE_HALF_MASK;
}

uint32_t ge_pointer_operand(const GeEis *eis, unsigned operand) {
    GeWord pointer = eis->cpu->memory[word_after(eis, operand)];
    int32_t offset = ge_register_count(eis, pointer & TAG_DESIGNATOR, GE_WORD_BITS);
    return (ge_base_address(eis->cpu, pointer) + (uint32_t)offset) & GE_HALF_MASK;
}

static GeWord descriptor_of(const GeEis *eis, unsigned operand) {
    bool indirect = modification_of(eis, operand) & MF_INDIRECT;
    return eis->cpu->memory[indirect ? ge_pointer_operand(eis, operand) : word_after(eis, operand)];
}

// `number` is the descriptor's first character within its word.
static GeString string_at(const GeEis *eis, unsigned operand, GeWord descriptor, unsigned bits,
                          unsigned number) {
    unsigned modification = modification_of(eis, operand);
    int64_t word = ge_upper(descriptor);
    int64_t position =
        (int64_t)number + ge_register_count(eis, modification & TAG_DESIGNATOR, bits);
    if (modification & MF_ADDRESS_REGISTER) {
        position += ge_register_position(eis->cpu->address_registers[word >> 15], bits);
        word = ge_signed_bits((GeWord)word, 15);
    }
    position += word * ge_characters_in_word(bits);
    return (GeString){.memory = eis->cpu->memory, .first = wrapped(position, bits), .bits = bits};
}

static uint32_t length_of(const GeEis *eis, unsigned operand, GeWord descriptor, unsigned bits) {
    uint32_t length = descriptor & GE_TALLY_MASK;
    if (modification_of(eis, operand) & MF_LENGTH_IN_REGISTER) {
        unsigned designator = descriptor & TAG_DESIGNATOR;
        if (designator == TAG_N || designator == TAG_IC) {
            ge_illegal_procedure(eis);
        }
        length = (uint32_t)ge_register_count(eis, designator, bits) % (1U << count_width(bits));
    }
    return length;
}

static GeString with_length(const GeEis *eis, unsigned operand, GeWord descriptor,
                            GeString string) {
    string.length = length_of(eis, operand, descriptor, string.bits);
    eis->cpu->budget -= (int32_t)(string.length / CHARACTERS_IN_A_STEP);
    return string;
}

GeString ge_alphanumeric_operand(const GeEis *eis, unsigned operand, unsigned bits) {
    GeWord descriptor = descriptor_of(eis, operand);
    bits = bits ? bits : ge_alphanumeric_bits(eis, descriptor);
    unsigned number = ge_character_number(eis, descriptor, bits);
    return with_length(eis, operand, descriptor, string_at(eis, operand, descriptor, bits, number));
}

GeString ge_test_characters(const GeEis *eis, unsigned bits) {
    if ((modification_of(eis, 1) & (MF_INDIRECT | TAG_DESIGNATOR)) == TAG_DU) {
        return (GeString){eis->cpu->memory, word_after(eis, 1) * ge_characters_in_word(bits), 2,
                          bits};
    }
    GeWord descriptor = descriptor_of(eis, 1);
    return string_at(eis, 1, descriptor, bits, ge_character_number(eis, descriptor, bits));
}

GeNumeric ge_numeric_operand(const GeEis *eis, unsigned operand) {
    GeWord descriptor = descriptor_of(eis, operand);
    unsigned bits = ge_bits(descriptor, 21, 1) ? 4 : 9;
    GeString string =
        string_at(eis, operand, descriptor, bits, ge_character_number(eis, descriptor, bits));
    string.length = length_of(eis, operand, descriptor, bits) % 64;
    return (GeNumeric){string, (GeSignKind)ge_bits(descriptor, 22, 2),
                       ge_signed_bits(descriptor >> 6, 6)};
}

GeString ge_bit_operand(const GeEis *eis, unsigned operand) {
    GeWord descriptor = descriptor_of(eis, operand);
    unsigned bit = ge_bits(descriptor, 20, 4);
    if (bit > 8) {
        ge_illegal_procedure(eis);
    }
    unsigned number = 9 * ge_bits(descriptor, 18, 2) + bit;
    return with_length(eis, operand, descriptor, string_at(eis, operand, descriptor, 1, number));
}
