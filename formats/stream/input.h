// Buffered input that can look ahead, on a pipe too. Readers peek at bytes where they lie in the
// buffer and then skip them, so nothing is copied on the way.
#ifndef FORMATS_STREAM_INPUT_H
#define FORMATS_STREAM_INPUT_H

#include <sys/types.h>

#include "formats/base/diag.h"

// The look-ahead from which a format is told.
enum { SNIFF_BYTES = 256 * 1024 };

// Where an Input's bytes come from.
typedef struct {
    // Returns the number of bytes read, 0 at the end, or -1 after reporting.
    ssize_t (*read)(void *context, uint8_t *bytes, size_t size);
    void (*close)(void *context); // may be NULL
    void *context;
} InputSource;

typedef struct {
    char *name;
    Diag *diag;
    const char *compression; // "gzip", "xz" and so on, or NULL
    uint64_t offset;         // of the next byte, counted after decompression
    bool failed;             // the source broke off; this has been reported
    bool line_at_a_time;     // someone is typing: once a line has come, peeks do not wait for more

    // Private.
    InputSource source;
    uint8_t *buffer;
    size_t start, end, capacity;
    bool drained;
} Input;

// NULL or "-" is standard input. Each returns NULL after reporting.
Input *input_open(const char *path, Diag *diag); // decompresses if need be
Input *input_open_raw(const char *path, Diag *diag);

// `bytes` must outlast the Input.
Input *input_from_memory(const char *name, const void *bytes, size_t size, Diag *diag);
Input *input_from_source(const char *name, InputSource source, Diag *diag);

void input_close(Input *input); // takes NULL

void input_fill(Input *input, size_t wanted); // for input_peek

// Points *bytes at what comes next and returns how much is there: at least `wanted`, unless the
// input ends first. The bytes stay valid, even once skipped, until the next peek or read. The
// buffer grows only as data really arrives, but `wanted` is the caller's to bound.
static inline size_t input_peek(Input *input, size_t wanted, const uint8_t **bytes) {
    if (input->end - input->start < wanted) {
        input_fill(input, wanted);
    }
    *bytes = input->buffer + input->start;
    return input->end - input->start;
}

// Consumes bytes that a peek has shown.
static inline void input_skip(Input *input, size_t count) {
    input->start += count;
    input->offset += count;
}

// Returns less than `size` only at the end.
size_t input_read(Input *input, void *bytes, size_t size);

// Consumes all that is left and returns its length.
uint64_t input_skip_rest(Input *input);

// The length of a regular file that is read as it is stored; 0 for any other input.
uint64_t input_file_size(const Input *input);

// Reads anywhere in such a file, without moving the input. Returns as an InputSource does.
ssize_t input_read_at(const Input *input, uint64_t offset, void *bytes, size_t size);

// What a reader returns on finding no more bytes.
static inline ReadResult input_end_result(const Input *input) {
    return input->failed ? READ_FAILED : READ_END;
}

// The start of an input, as a format's sniffer sees it.
typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool whole; // nothing follows
} Sample;

// The same sample however the bytes arrive, so that a pipe and a file are sniffed alike.
Sample input_sample(Input *input);
bool sample_begins(Sample sample, const char *mark, size_t size);

// For a reader that has refused an input unread, or only guesses at it: names the commands that
// take what it plainly is.
void input_advise(Input *input);

#endif
