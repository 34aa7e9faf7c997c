// Loading, storing and stepping the eight address registers.
#include "emu/ge635/cpu/address.h"
#include "emu/ge635/cpu/eis.h"
#include "emu/ge635/cpu/eis/operand.h"

enum { BELOW_REGISTER = 12, BELOW_CHARACTER_NUMBER = 15 }; // bits of a word

static GeWord *block_at(GeCpu *cpu, GeWord instruction) {
    return &cpu->memory[ge_address(cpu, instruction) & ~7U];
}

void ge_load_address_register(GeCpu *cpu, GeWord instruction, unsigned n) {
    cpu->address_registers[n] = (uint32_t)(*ge_word_at(cpu, instruction) >> BELOW_REGISTER);
}

void ge_store_address_register(GeCpu *cpu, GeWord instruction, unsigned n) {
    GeWord *word = ge_word_at(cpu, instruction);
    *word = (GeWord)cpu->address_registers[n] << BELOW_REGISTER | *word % (1U << BELOW_REGISTER);
}

void ge_move_address_registers(GeCpu *cpu, GeWord instruction, bool load) {
    GeWord *block = block_at(cpu, instruction);
    for (size_t i = 0; i < GE_ADDRESS_REGISTERS; i++) {
        if (load) {
            cpu->address_registers[i] = (uint32_t)(block[i] >> BELOW_REGISTER);
        } else {
            block[i] = (GeWord)cpu->address_registers[i] << BELOW_REGISTER;
        }
    }
}

// They serve to resume an interrupted instruction, so here they only keep what they are given.
void ge_move_pointers_and_lengths(GeCpu *cpu, GeWord instruction, bool load) {
    GeWord *block = block_at(cpu, instruction);
    memcpy(load ? cpu->pointers_and_lengths : block, load ? block : cpu->pointers_and_lengths,
           sizeof cpu->pointers_and_lengths);
}

static unsigned bits_of_descriptor(const GeEis *eis, GeWord descriptor, bool numeric) {
    if (numeric) {
        return ge_bits(descriptor, 21, 1) ? 4 : 9;
    }
    if (ge_bits(descriptor, 23, 1)) {
        ge_illegal_procedure(eis);
    }
    return ge_alphanumeric_bits(eis, descriptor);
}

static void load_from(GeCpu *cpu, GeWord instruction, unsigned n, bool numeric) {
    GeEis eis = {cpu, instruction, cpu->ic};
    GeWord descriptor = *ge_word_at(cpu, instruction);
    unsigned bits = bits_of_descriptor(&eis, descriptor, numeric);
    uint32_t position = ge_upper(descriptor) * ge_characters_in_word(bits) +
                        ge_character_number(&eis, descriptor, bits);
    cpu->address_registers[n] = ge_register_at(position, bits);
}

static void store_to(GeCpu *cpu, GeWord instruction, unsigned n, bool numeric) {
    GeEis eis = {cpu, instruction, cpu->ic};
    GeWord *descriptor = ge_word_at(cpu, instruction);
    unsigned bits = bits_of_descriptor(&eis, *descriptor, numeric);
    uint32_t position = ge_register_position(cpu->address_registers[n], bits);
    GeWord number = (GeWord)(position % ge_characters_in_word(bits)) << (bits == 9);
    *descriptor =
        ge_halves(position / ge_characters_in_word(bits),
                  number << BELOW_CHARACTER_NUMBER | *descriptor % (1U << BELOW_CHARACTER_NUMBER));
}

void ge_load_from_alphanumeric(GeCpu *cpu, GeWord instruction, unsigned n) {
    load_from(cpu, instruction, n, false);
}

void ge_store_to_alphanumeric(GeCpu *cpu, GeWord instruction, unsigned n) {
    store_to(cpu, instruction, n, false);
}

void ge_load_from_numeric(GeCpu *cpu, GeWord instruction, unsigned n) {
    load_from(cpu, instruction, n, true);
}

void ge_store_to_numeric(GeCpu *cpu, GeWord instruction, unsigned n) {
    store_to(cpu, instruction, n, true);
}

// Without bit 29 the register's old value does not count.
static void displace(GeCpu *cpu, GeWord instruction, unsigned bits, int sign) {
    GeEis eis = {cpu, instruction, cpu->ic};
    unsigned tag = ge_tag(instruction);
    if ((tag & TAG_KIND) != TAG_R || tag == TAG_IC) {
        ge_illegal_procedure(&eis);
    }
    uint32_t *target = &cpu->address_registers[ge_bits(instruction, 0, 3)];
    int64_t words = ge_signed_bits(ge_upper(instruction), 15);
    int64_t count = words * ge_characters_in_word(bits) + ge_register_count(&eis, tag, bits);
    int64_t from = instruction & GE_ADDRESS_REGISTER_BIT ? ge_register_position(*target, bits) : 0;
    *target = ge_register_at(from + sign * count, bits);
}

void ge_add_displacement(GeCpu *cpu, GeWord instruction, unsigned bits) {
    displace(cpu, instruction, bits, 1);
}

void ge_subtract_displacement(GeCpu *cpu, GeWord instruction, unsigned bits) {
    displace(cpu, instruction, bits, -1);
}
