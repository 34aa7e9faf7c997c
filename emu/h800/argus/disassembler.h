#ifndef EMU_H800_ARGUS_DISASSEMBLER_H
#define EMU_H800_ARGUS_DISASSEMBLER_H

#include "emu/object/object.h"
#include "formats/stream/output.h"

bool h800_disassemble(const Object *object, Output *output);

#endif
