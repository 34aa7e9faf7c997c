// From an object back to an EASY deck that assembles to the same words.
#ifndef EMU_H400_EASY_DISASSEMBLER_H
#define EMU_H400_EASY_DISASSEMBLER_H

#include "emu/object/object.h"
#include "formats/stream/output.h"

// False after reporting something that no deck could say, such as a word outside memory.
bool h400_disassemble(const Object *object, Output *output);

#endif
