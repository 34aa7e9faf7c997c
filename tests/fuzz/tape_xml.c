// Tape descriptors. What is written from a valid one is valid too, and is written again unchanged.
#include "tests/fuzz/tapes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const TapeFormat *xml = tape_format_named("xml");
    TapeOptions options = {.format = xml};
    Diag diag = {0};
    Output *first = output_to_memory(&diag);
    Output *second = output_to_memory(&diag);
    if (fuzz_copy(data, size, options, xml, first)) {
        const char *text = output_contents(first, &size);
        if (!fuzz_copy(text, size, options, xml, second) ||
            strcmp(text, output_contents(second, NULL)) != 0) {
            abort();
        }
    }
    output_close(first);
    output_close(second);
    return 0;
}
