// From characters back to Easycoder.
#ifndef EMU_H200_EASYCODER_DISASSEMBLER_H
#define EMU_H200_EASYCODER_DISASSEMBLER_H

#include "emu/h200/cpu/cpu.h"
#include "emu/machine/machine.h"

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
