// Buffered output. A named file is written under a temporary name and renamed when it is whole.
// The first failed write is reported and later ones are dropped, so a writer need only look at
// `failed` where it could stop early.
#ifndef FORMATS_STREAM_OUTPUT_H
#define FORMATS_STREAM_OUTPUT_H

#include <string.h>

#include "formats/stream/input.h"

typedef enum { OUTPUT_TEXT, OUTPUT_BINARY } OutputKind;

// Where an Output's bytes go, if not to a file.
typedef struct {
    bool (*write)(void *context, const uint8_t *bytes, size_t size); // false after reporting
    void *context;
} OutputSink;

typedef struct {
    char *name;
    Diag *diag;
    bool failed;
    bool interactive; // a terminal: flush when a line or a prompt is complete
    bool empty;       // the caller's word that no record, card or line has come; see output_close
    bool sparse;      // the caller's wish that long runs of zeros become holes in a named file

    // Private.
    OutputSink sink;
    int descriptor; // -1 for a sink or memory
    bool borrowed;
    char *final_path, *temporary_path;
    uint8_t *buffer;
    size_t used, capacity;
    uint64_t flushed;
} Output;

// NULL or "-" is standard output. Refuses binary on a terminal, and a file that is an input.
// Returns NULL after reporting.
Output *output_open(const char *path, OutputKind kind, Diag *diag);

// The same for a filter, which clears `empty` at the first record, card or line.
Output *output_open_empty(const char *path, OutputKind kind, Diag *diag);

// The descriptor stays the caller's.
Output *output_to_descriptor(const char *name, int descriptor, Diag *diag);
Output *output_to_sink(const char *name, OutputSink sink, Diag *diag);

// Keeps everything, for output_contents.
Output *output_to_memory(Diag *diag);

// What a memory Output holds, followed by a NUL; valid until the next write. `size` may be NULL.
const char *output_contents(Output *output, size_t *size);

// Ends the output and frees it; takes NULL. A file takes its name only if all of it was written
// and the Diag is not in trouble. It is trouble if an `empty` one would replace a file that holds
// something: a command up the pipe has probably failed. Returns whether the output stands.
bool output_close(Output *output);

// Ends the output, leaving no file.
void output_discard(Output *output);

void output_flush(Output *output);

void output_make_room(Output *output, size_t size); // for output_claim

// Returns `size` bytes of the buffer, which the caller must fill.
static inline uint8_t *output_claim(Output *output, size_t size) {
    if (output->capacity - output->used < size) {
        output_make_room(output, size);
    }
    output->used += size;
    return output->buffer + output->used - size;
}

// Gives back the unused end of the latest claim.
static inline void output_unclaim(Output *output, size_t size) {
    output->used -= size;
}

void output_write_long(Output *output, const void *bytes, size_t size); // for output_write

static inline void output_write(Output *output, const void *bytes, size_t size) {
    if (output->capacity - output->used < size) {
        output_write_long(output, bytes, size);
    } else if (size > 0) {
        memcpy(output_claim(output, size), bytes, size);
    }
}

static inline void output_byte(Output *output, uint8_t byte) {
    *output_claim(output, 1) = byte;
}

static inline void output_string(Output *output, const char *text) {
    output_write(output, text, strlen(text));
}

void output_printf(Output *output, const char *format, ...) PRINTF_LIKE(2, 3);

// Writes all that is left of an input, and closes it. False if it is NULL or failed.
bool output_copy(Output *output, Input *input);

static inline uint64_t output_offset(const Output *output) {
    return output->flushed + output->used;
}

#endif
