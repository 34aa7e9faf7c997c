// How long an instruction takes: Appendix C of the manual.
#ifndef EMU_H800_ISA_TIMING_H
#define EMU_H800_ISA_TIMING_H

#include "emu/h800/isa/instructions.h"

// The part of the time that the word alone decides. The processor adds what depends on the data.
unsigned h800_instruction_ticks(Operation operation, Word word);

#endif
