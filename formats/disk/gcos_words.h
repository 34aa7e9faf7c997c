// Files of 36-bit words as they were copied from Multics: each nine-bit byte in sixteen bits, high
// byte first. A long file is a folder of components named 0.9, 1.9 and so on. Words may also be
// read from a plain stream of bits, two in nine bytes.
#ifndef FORMATS_DISK_GCOS_WORDS_H
#define FORMATS_DISK_GCOS_WORDS_H

#include "formats/card/ge_card.h"
#include "formats/stream/output.h"

enum {
    GCOS_STORED_WORD_BYTES = 8,
    GCOS_PACKED_PAIR_BYTES = 9,
    GCOS_COMPONENT_WORDS = 261120, // a shorter one, unless it is the last, ends in zeros
    GCOS_MOST_STORED_WORDS = 1 << 25,
};

typedef LIST(GeWord) GcosWords;

// Opens a file as input_open_raw does, or a folder of components as the one file that they make.
Input *gcos_open_stored(const char *path, Diag *diag);

// Whether the sample can be words of the first form. Text in UTF-16 can too.
bool gcos_words_sniff(Sample sample);

GeWord gcos_stored_word(const uint8_t *bytes);

// Reads and closes the input, which may be NULL. False after reporting with that severity.
bool gcos_read_words(Input *input, GcosWords *words, Status severity);
void gcos_write_words(Output *output, const GeWord *words, size_t count);

#endif
