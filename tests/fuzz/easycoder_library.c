// A library of macros, a form feed, and a program that may call them.
#include "emu/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *end = memchr(data, '\f', size);
    if (!end) {
        return 0;
    }
    size_t length = (size_t)(end - data);
    Diag diag = {0};
    char *library = copy_text((const char *)data, length);
    ProgramRequest request = {.model = "h200", .library_text = library};
    Output *listing = output_to_memory(&diag);
    Program program;
    program_read(&program, input_from_memory("fuzz", end + 1, size - length - 1, &diag), &request,
                 (AssemblyOutputs){.listing = listing});
    program_free(&program);
    output_close(listing);
    free(library);
    return 0;
}
