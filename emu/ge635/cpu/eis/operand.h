// The operands of an EIS instruction. Each is a string of bits, or of characters of 4, 6 or 9 bits,
// which a descriptor after the instruction locates with the help of a modification field in it.
#ifndef EMU_GE635_CPU_EIS_OPERAND_H
#define EMU_GE635_CPU_EIS_OPERAND_H

#include "emu/ge635/cpu/cpu.h"
#include "emu/machine/hot.h"

typedef struct {
    GeWord *memory;
    uint32_t first; // counted in characters of its size from word 0
    uint32_t length;
    unsigned bits;
} GeString;

typedef enum { SIGN_FLOATING, SIGN_LEADING, SIGN_TRAILING, SIGN_NONE } GeSignKind;

typedef struct {
    GeString string; // with its sign and exponent
    GeSignKind sign;
    int scale; // the power of ten of its last digit, unless it is floating
} GeNumeric;

// An instruction whose descriptors are being read.
typedef struct {
    GeCpu *cpu;
    GeWord instruction;
    uint32_t place;
} GeEis;

// Sets the next instruction to be the one after the descriptors.
GeEis ge_eis_begin(GeCpu *cpu, GeWord instruction, unsigned descriptors);

_Noreturn void ge_illegal_procedure(const GeEis *eis);

// Operands are numbered from 0. `bits` overrides the descriptor's type, unless it is 0.
GeString ge_alphanumeric_operand(const GeEis *eis, unsigned operand, unsigned bits);
GeNumeric ge_numeric_operand(const GeEis *eis, unsigned operand);
GeString ge_bit_operand(const GeEis *eis, unsigned operand);
uint32_t ge_pointer_operand(const GeEis *eis, unsigned operand);

// The second operand of a scan, whose characters may stand in the descriptor itself.
GeString ge_test_characters(const GeEis *eis, unsigned bits);

// Sets the truncation indicator, and faults if it is on and the instruction asks for that.
void ge_note_truncation(const GeEis *eis, bool truncated);

// The size that an alphanumeric descriptor's type stands for, and a descriptor's character number
// in characters of a size. Both fault on a value that has no meaning.
unsigned ge_alphanumeric_bits(const GeEis *eis, GeWord descriptor);
unsigned ge_character_number(const GeEis *eis, GeWord descriptor, unsigned bits);

// The register that a designator names, as a count of things of `bits` bits.
int32_t ge_register_count(const GeEis *eis, unsigned designator, unsigned bits);

// Where an address register points, in things of `bits` bits from word 0; and the reverse.
uint32_t ge_register_position(uint32_t address_register, unsigned bits);
uint32_t ge_register_at(int64_t position, unsigned bits);

// Two characters of four bits fill the low eight bits of a byte.
INLINE unsigned ge_characters_in_word(unsigned bits) {
    return bits == 4 ? 8 : GE_WORD_BITS / bits;
}

typedef struct {
    GeWord *word;
    unsigned shift;
} GeCharacterPlace;

// Each size has its own case so that the divisions are by constants.
INLINE GeCharacterPlace ge_place_in(const GeString *string, uint32_t index) {
    uint32_t n = string->first + index;
    GeWord *memory = string->memory;
    switch (string->bits) {
    case 9: return (GeCharacterPlace){&memory[n / 4 & GE_HALF_MASK], 27 - 9 * (n % 4)};
    case 6: return (GeCharacterPlace){&memory[n / 6 & GE_HALF_MASK], 30 - 6 * (n % 6)};
    case 4: return (GeCharacterPlace){&memory[n / 8 & GE_HALF_MASK], 31 - 9 * (n % 8) / 2};
    default: return (GeCharacterPlace){&memory[n / 36 & GE_HALF_MASK], 35 - n % 36};
    }
}

INLINE unsigned ge_get(const GeString *string, uint32_t index) {
    GeCharacterPlace place = ge_place_in(string, index);
    return (unsigned)(*place.word >> place.shift) & ((1U << string->bits) - 1);
}

// The first of two four-bit characters clears the spare bit before it.
INLINE void ge_put(const GeString *string, uint32_t index, unsigned character) {
    GeCharacterPlace place = ge_place_in(string, index);
    GeWord mask = (1U << string->bits) - 1;
    GeWord cleared = string->bits == 4 && place.shift % 9 != 0 ? 037 : mask;
    *place.word = (*place.word & ~(cleared << place.shift)) | (character & mask) << place.shift;
}

#endif
