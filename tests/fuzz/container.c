// Tape images. The first byte picks a container or sniffing, and salvage. A sound image in one of
// the containers with only one spelling must be written again byte for byte.
#include "formats/tape/tools/dump.h"
#include "tests/fuzz/tapes.h"

static void dump(const uint8_t *data, size_t size, TapeOptions options) {
    Diag diag = {0};
    TapeReader *reader = tape_reader_new(input_from_memory("image", data, size, &diag), &options);
    Output *output = output_to_memory(&diag);
    // A het record may expand to far more than is worth showing.
    if (reader && reader->format != tape_format_named("het")) {
        tape_dump(reader, &(Selection){0}, &(DumpOptions){0}, output);
    }
    output_close(output);
    tape_reader_close(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    TapeOptions options = {.format = tape_format_at(data[0] % 16), .salvage = data[0] & 16};
    const TapeFormat *format = options.format;
    Diag diag = {0};
    Output *copy = output_to_memory(&diag);
    if (fuzz_copy(data + 1, size - 1, options, format, copy) && format && !format->keeps_empty) {
        size_t length = 0;
        const char *bytes = output_contents(copy, &length);
        if (length != size - 1 || memcmp(bytes, data + 1, length) != 0) {
            abort();
        }
    }
    output_close(copy);
    dump(data + 1, size - 1, options);
    return 0;
}
