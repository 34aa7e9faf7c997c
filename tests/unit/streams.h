// Bytes and streams for the tests of formats.
#ifndef TESTS_UNIT_STREAMS_H
#define TESTS_UNIT_STREAMS_H

#include "formats/stream/output.h"
#include "tests/unit/unit.h"

typedef struct {
    const void *data;
    size_t size;
} Bytes;

// A string literal, with any NULs in it. The first form is for tables.
#define BYTES_OF(literal)                                                                          \
    { literal, sizeof(literal) - 1 }
#define BYTES(literal) ((Bytes)BYTES_OF(literal))

static inline Bytes bytes_of_text(const char *text) {
    return (Bytes){text, strlen(text)};
}

// What an Output to memory holds, until its next write.
Bytes bytes_written(Output *memory);

bool bytes_equal(Bytes one, Bytes other);

// An Input named "in" that gets at most `step` bytes from each read, as from a slow pipe.
Input *trickled_input(Bytes bytes, size_t step);

// An Output that passes everything on to another, which it leaves open.
Output *output_into(Output *target);

// Returns the status earned so far, and starts it afresh.
Status take_status(void);

#endif
