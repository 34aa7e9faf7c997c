#ifndef EMU_H800_DISASSEMBLER_H
#define EMU_H800_DISASSEMBLER_H

#include "emu/asm/object.h"
#include "formats/stream/output.h"

bool h800_disassemble(const Object *object, Output *output);

#endif
