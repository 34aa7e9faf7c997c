// How long an instruction takes on each model.
#ifndef EMU_H800_ISA_TIMING_H
#define EMU_H800_ISA_TIMING_H

#include "emu/h800/isa/instructions.h"

typedef enum { MODEL_800, MODEL_1800, MODEL_8200_WORDS, H800_MODELS } H800ModelId;

typedef struct {
    H800ModelId id;
    unsigned tick_nanoseconds;
    // Extra time that depends on the operands, in ticks.
    unsigned memory_cycle;
    unsigned word_moved; // by IT and RT
    unsigned word_orthocounted;
    unsigned conversion_to_binary; // more than to decimal
} H800Model;

extern const H800Model H800_MODEL_TABLE[H800_MODELS];

// The part of the time that the word alone decides. The processor adds what depends on the data.
unsigned h800_instruction_ticks(const H800Model *model, H800Operation operation, Word word);

#endif
