// A library deck, a form feed, and a program that may call it.
#include "emu/h400/master.h"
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
    ProgramRequest request = {.model = "h400", .library_text = library};
    Program program;
    program_read(&program, input_from_memory("fuzz", end + 1, size - length - 1, &diag), &request,
                 (AssemblyOutputs){0});
    program_free(&program);
    free(library);

    Master master = {.diag = &diag};
    h400_master_add_routines(&master, input_from_memory("fuzz", data, length, &diag), NULL, false);
    TapeWriter *tape = tape_writer_new(output_to_memory(&diag), NULL);
    h400_master_write(&master, LAYOUT_INTERLEAVED, tape);
    tape_writer_close(tape);
    h400_master_free(&master);
    return 0;
}
