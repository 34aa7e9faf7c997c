// Instructions among characters that have lost their word marks, as they do on tape.
#ifndef EMU_H200_CPU_UNMARKED_H
#define EMU_H200_CPU_UNMARKED_H

#include "emu/machine/machine.h"

// For MachineFamily.describe_characters. Lengths and the address width are those that make
// instructions of the most characters, and so are a guess.
void h200_describe_unmarked(const uint8_t *characters, size_t count, InstructionSink *take,
                            void *context);

#endif
