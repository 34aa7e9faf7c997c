#include "tests/unit/streams.h"

Bytes bytes_written(Output *memory) {
    Bytes bytes;
    bytes.data = output_contents(memory, &bytes.size);
    return bytes;
}

bool bytes_equal(Bytes one, Bytes other) {
    return one.size == other.size && memcmp(one.data, other.data, one.size) == 0;
}

typedef struct {
    Bytes bytes;
    size_t done, step;
} Trickle;

static ssize_t read_trickle(void *context, uint8_t *bytes, size_t size) {
    Trickle *trickle = context;
    size_t count = trickle->bytes.size - trickle->done;
    count = count < size ? count : size;
    count = count < trickle->step ? count : trickle->step;
    memcpy(bytes, (const uint8_t *)trickle->bytes.data + trickle->done, count);
    trickle->done += count;
    return (ssize_t)count;
}

Input *trickled_input(Bytes bytes, size_t step) {
    Trickle *trickle = allocate(1, sizeof *trickle);
    *trickle = (Trickle){.bytes = bytes, .step = step};
    return input_from_source("in", (InputSource){read_trickle, free, trickle}, unit_diag());
}

static bool pass_on(void *target, const uint8_t *bytes, size_t size) {
    output_write(target, bytes, size);
    return true;
}

Output *output_into(Output *target) {
    return output_to_sink("out", (OutputSink){pass_on, target}, unit_diag());
}

Status take_status(void) {
    Status status = unit_diag()->status;
    unit_diag()->status = STATUS_CLEAN;
    return status;
}
