// The general-purpose channels. Input and output channel N hold one device between them: a line
// control or a disc file if the user has named one there, a disc file once LDA has used it, and
// otherwise paper tape.
#ifndef EMU_H400_IO_CHANNELS_H
#define EMU_H400_IO_CHANNELS_H

#include "emu/h400/cpu/orders.h"

// RDP and WRP move frames of twelve bits, four to a word.
enum { FRAMES_A_WORD = 4, MOST_FRAMES = 1 << H400_CHANNEL_COUNT_BITS };

typedef struct {
    H400 *cpu;
    unsigned channel;
    bool input;
    uint32_t address; // of the word that holds the next frame
    unsigned frames, moved;
} H400Frames;

// These move one frame, and take its time.
unsigned h400_take_frame(H400Frames *frames);
void h400_put_frame(H400Frames *frames, unsigned frame);

// The completion call's location; 0 for the H-1400's further channels, which have none.
H400Location h400_channel_call(unsigned channel, bool input);

// Calls the channel's error location.
void h400_channel_error(const H400Frames *frames, const char *condition);

void h400_wait_until(H400 *cpu, uint64_t nanoseconds);

// disc.c
void h400_locate_record(H400 *cpu, unsigned channel, Word address);
void h400_move_record(H400Frames *frames);

#endif
