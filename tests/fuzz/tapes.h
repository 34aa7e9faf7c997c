// What the fuzzers of tape images and of tape descriptors share.
#ifndef TESTS_FUZZ_TAPES_H
#define TESTS_FUZZ_TAPES_H

#include "formats/tape/container/tape.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline bool fuzz_keep(void *context, const uint8_t *bytes, size_t size) {
    output_write(context, bytes, size);
    return true;
}

// Copies an image into memory, in `format`. A few bytes can stand for a vast gap, mark or record,
// which is no fault but slow, and so ends the copy. Returns whether all of it was copied, cleanly.
static inline bool fuzz_copy(const void *data, size_t size, TapeOptions options,
                             const TapeFormat *format, Output *copy) {
    enum { VAST = 1 << 16 };
    Diag diag = {0};
    options.extras = EXTRAS_RETURNED;
    TapeReader *reader = tape_reader_new(input_from_memory("image", data, size, &diag), &options);
    if (!reader) {
        return false;
    }
    TapeWriter *writer =
        tape_writer_new(output_to_sink("copy", (OutputSink){fuzz_keep, copy}, &diag), format);
    writer->style = reader->style;
    writer->exact = true;
    TapeRecord record;
    ReadResult result = READ_OK;
    while ((result = tape_read(reader, &record)) == READ_OK && record.rows < VAST &&
           (record.value < VAST || record.extra == EXTRA_MARKER)) {
        tape_write(writer, &record);
    }
    tape_writer_close(writer);
    tape_reader_close(reader);
    return result == READ_END && diag.status == STATUS_CLEAN;
}

#endif
