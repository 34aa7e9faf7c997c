// Communication lines. What comes in is one file and what goes out another, a byte a character.
#ifndef EMU_DEVICE_LINE_H
#define EMU_DEVICE_LINE_H

#include "emu/device/devices.h"

// Whether the user has given the line a file, in either direction.
bool line_is_attached(const Devices *devices, unsigned unit);

// False if nothing more will come, which stops nothing.
bool line_has_data(Devices *devices, unsigned unit);
bool line_peek(Devices *devices, unsigned unit, uint8_t *byte);
bool line_receive(Devices *devices, unsigned unit, uint8_t *byte);

// Warns that the byte just received is not of the line's code.
void line_tell_of_garble(Devices *devices, unsigned unit, uint8_t byte);

void line_send(Devices *devices, unsigned unit, uint8_t byte);

// The 480 of the H-1400 and the 880 send six-bit characters in blocks, in a code with four of eight
// bits on. No manual gives that code, so it is chosen: of the 70 such bytes in rising order, the
// first 64 are the characters and the next ends a block.

enum { LINE_BLOCK_CHARACTERS = 512 };

typedef struct {
    uint8_t characters[LINE_BLOCK_CHARACTERS];
    size_t count;
    bool garbled; // a byte was not of the code, and has been given as 0 with a warning
} LineBlock;

// Receives to the end of a block, or `most` characters of it. False if nothing more will come.
bool line_receive_block(Devices *devices, unsigned unit, size_t most, LineBlock *block);
void line_send_block(Devices *devices, unsigned unit, const LineBlock *block);

#endif
