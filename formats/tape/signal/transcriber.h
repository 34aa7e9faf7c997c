// Writes the records of a logic capture to a tape image, and reports their doubts.
#ifndef FORMATS_TAPE_SIGNAL_TRANSCRIBER_H
#define FORMATS_TAPE_SIGNAL_TRANSCRIBER_H

#include "formats/tape/container/tape.h"
#include "formats/tape/signal/sampler.h"

// The capture has seven or nine data lines, and then its strobe.
void transcribe_capture(Capture *capture, const SamplerOptions *options, TapeWriter *writer);

#endif
