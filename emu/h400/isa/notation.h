// A word written as an EASY statement, for traces and for the disassembler.
#ifndef EMU_H400_ISA_NOTATION_H
#define EMU_H400_ISA_NOTATION_H

#include "emu/h400/isa/instructions.h"

enum { H400_NOTATION_SIZE = 24 };

typedef struct {
    const char *command;
    char fields[H400_FIELDS][H400_NOTATION_SIZE];
    bool exact; // assembling this gives the same word
} H400Notation;

// `tags` may be NULL, as may any of the three. A field that has one is written with it.
H400Notation h400_instruction_notation(Word word, const char *const tags[H400_FIELDS]);

// As the CON that it most likely was. Always exact; the constant is all in the A field.
H400Notation h400_constant_notation(Word word);

// One line, in the manual's style: ADD 400/401,1/402.
void h400_describe(Word word, char *text, size_t size);

#endif
