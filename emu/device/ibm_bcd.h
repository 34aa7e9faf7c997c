// IBM's BCD tape code, for the tape controls that translate it.
#ifndef EMU_DEVICE_IBM_BCD_H
#define EMU_DEVICE_IBM_BCD_H

#include "formats/tape/record.h"

enum { BCD_TAPE_MARK = 017, BCD_BLANK = 020 };

// Each character becomes the Series 200 character with the same punches; the three that have no
// such twin take the three codes left over. The two functions are each other's inverse.
uint8_t honeywell_of_bcd(uint8_t frame);
uint8_t bcd_of_honeywell(uint8_t character);

// Gives the buffer's six-bit frames even parity. A frame of no bits cannot be recorded so, and
// becomes a blank; the result is then false.
bool bcd_seal_record(RecordBuffer *buffer);

#endif
