// Makes a TapeReader give the records that the tape holds, where its image was made with another
// wiring. Either call comes before the first read. Records keep the numbers and offsets that they
// have in the image, so those of a reel read backwards run down.
#ifndef FORMATS_TAPE_MEND_WIRING_REWIRE_H
#define FORMATS_TAPE_MEND_WIRING_REWIRE_H

#include "formats/tape/container/tape.h"
#include "formats/tape/mend/wiring/opinion.h"

// A record that the wiring cannot apply to is trouble, and ends the tape.
void rewire_as(TapeReader *reader, const Wiring *wiring);

// Finds the wiring from the reel's first stretch, applies it, and says what it found and why. If
// several fit alike, that is a finding and the records stay as they are.
WiringVerdict rewire(TapeReader *reader);

#endif
