// Watching a run instruction by instruction: the trace, counts of operations and of cards, stubs,
// and words that did not assemble. A run with none of these never comes here.
#ifndef EMU_DEBUG_WATCH_H
#define EMU_DEBUG_WATCH_H

#include "emu/debug/flow.h"

// Each is NULL unless wanted, and stays the caller's.
typedef struct {
    Output *trace, *profile, *coverage;
} WatchOutputs;

typedef struct {
    Machine *machine;
    WatchOutputs outputs;
    bool has_faulty_words;
    size_t operations;
    uint64_t *operation_counts;
    uint64_t *card_counts;    // by ObjectWord.card
    uint64_t *address_counts; // instead, for the coverage of a program without source
    uint32_t addresses;
    Flow flow;
} Watch;

// The flow, which has been begun, becomes the Watch's.
void watch_begin(Watch *watch, Machine *machine, WatchOutputs outputs, Flow flow);
bool watch_is_needed(const Watch *watch);

// Executes one instruction.
void watch_step(Watch *watch);

// Writes the profile and the coverage.
void watch_end(Watch *watch);

// coverage.c
void write_coverage(const Watch *watch, Output *output);

// Ends a line with a card's number and text.
void write_card(Output *output, const ObjectCard *card);

// One line: address, instruction and source card, which may be NULL.
void write_instruction(Output *output, const MachineFamily *family, uint32_t address,
                       const Instruction *instruction, const ObjectCard *card);

#endif
