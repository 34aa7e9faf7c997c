#include "tests/fuzz/library.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_library(data, size, "h200");
    return 0;
}
