// How an output differs from the one expected, in bounded memory.
#ifndef EMU_JOB_DIFFERENCE_H
#define EMU_JOB_DIFFERENCE_H

#include "formats/stream/output.h"

// Each returns whether the inputs differ, and closes both.

// Writes the first differences as one hunk of a unified diff, without its file heading.
bool write_text_difference(Input *expected, Input *actual, Output *output);

// Writes a line that names the first byte to differ.
bool write_binary_difference(Input *expected, Input *actual, Output *output);

#endif
