// How long an instruction takes: Appendix C of the manual.
#ifndef EMU_H800_ISA_TIMING_H
#define EMU_H800_ISA_TIMING_H

#include "emu/h800/isa/instructions.h"

typedef enum { MODEL_800, MODEL_1800, H800_MODELS } H800ModelId;

typedef struct {
    H800ModelId id;
    unsigned tick_nanoseconds;
} H800Model;

extern const H800Model H800_MODEL_TABLE[H800_MODELS];

// The part of the time that the word alone decides. The processor adds what depends on the data.
unsigned h800_instruction_ticks(const H800Model *model, H800Operation operation, Word word);

#endif
