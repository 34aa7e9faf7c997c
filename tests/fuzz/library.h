// For the fuzzers whose input is a library deck, a form feed, and a program that may call it.
#ifndef TESTS_FUZZ_LIBRARY_H
#define TESTS_FUZZ_LIBRARY_H

#include "emu/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Assembles the program, and returns the length of the library.
static inline size_t fuzz_library(const uint8_t *data, size_t size, const char *model) {
    const uint8_t *end = memchr(data, '\f', size);
    if (!end) {
        return size;
    }
    size_t length = (size_t)(end - data);
    Diag diag = {0};
    PagedText library = {0};
    paged_append(&library, (const char *)data, length);
    ProgramRequest request = {.model = model, .library_text = &library};
    Output *listing = output_to_memory(&diag);
    Program program;
    program_read(&program, input_from_memory("fuzz", end + 1, size - length - 1, &diag), &request,
                 (AssemblyOutputs){.listing = listing});
    program_free(&program);
    output_close(listing);
    PAGED_FREE(&library);
    return length;
}

#endif
