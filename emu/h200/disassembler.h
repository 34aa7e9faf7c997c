// From characters back to Easycoder.
#ifndef EMU_H200_DISASSEMBLER_H
#define EMU_H200_DISASSEMBLER_H

#include "emu/core/machine.h"
#include "emu/h200/cpu.h"

// notation.c

// Operation 65 has two names: it is B only with an address and no variant.
const char *h200_mnemonic(H200Code code, const H200Layout *layout);

// Writes a place, such as a tag or a number, with an address's index or parentheses.
void h200_spell_address(char *text, size_t size, const char *place, unsigned modifier);

// As the processor would take it now, with octal addresses.
void h200_describe(const H200 *cpu, uint32_t address, Instruction *instruction);
const char *h200_operation_name(size_t operation);

// flow.c

// An instruction among a segment's words. Its width is 0 where none begins.
typedef struct {
    uint8_t width, length;
} H200Found;

enum { H200_LONGEST_FOUND = 16 };

// Memory as a segment leaves it: for each address, one more than the index of its word, or 0.
typedef struct {
    const Segment *segment;
    uint32_t *loaded;
} H200Image;

// Returns an entry for each word, for free.
H200Found *h200_find_instructions(const H200Image *image);

// Takes apart the instruction that was found at a word.
H200Layout h200_layout_found(const ObjectWord *words, H200Found found);

// disassembler.c
bool h200_disassemble(const Object *object, Output *output);

#endif
