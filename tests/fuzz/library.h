// For the fuzzers whose input is a library deck, a form feed, and a program that may call it.
#ifndef TESTS_FUZZ_LIBRARY_H
#define TESTS_FUZZ_LIBRARY_H

#include "emu/job/program.h"
#include "tests/fuzz/as_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline size_t library_length(const uint8_t *data, size_t size) {
    const uint8_t *end = memchr(data, '\f', size);
    return end ? (size_t)(end - data) : size;
}

static inline void assemble_caller(const uint8_t *data, size_t size,
                                   const ProgramRequest *request) {
    size_t start = library_length(data, size) + 1;
    if (start > size) {
        return;
    }
    Diag diag = {0};
    Output *listing = output_to_memory(&diag);
    Program program;
    program_read(&program, input_from_memory("fuzz", data + start, size - start, &diag), request,
                 (AssemblyOutputs){.listing = listing});
    program_free(&program);
    output_close(listing);
}

static inline void fuzz_library(const uint8_t *data, size_t size, const char *model) {
    ProgramRequest request = {.model = model};
    LIST_ADD(&request.libraries, as_file(data, library_length(data, size)));
    assemble_caller(data, size, &request);
    program_request_free(&request);
}

#endif
