// Words as GMAP would have them written.
#ifndef EMU_GE635_GMAP_DISASSEMBLER_H
#define EMU_GE635_GMAP_DISASSEMBLER_H

#include "emu/object/object.h"
#include "formats/stream/output.h"

// An absolute assembly of the linked words.
bool ge_disassemble(const Object *object, Output *output);

#endif
