// The library is also filed on a master tape, and called from there.
#include "emu/h400/easy/master.h"
#include "tests/fuzz/library.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_library(data, size, "h400");
    size_t length = library_length(data, size);
    Diag diag = {0};
    Master master = h400_master_new("MASTER", &diag);
    h400_master_add_routines(&master, input_from_memory("fuzz", data, length, &diag), NULL, false);
    assemble_caller(data, size,
                    &(ProgramRequest){.model = "h400", .filed_routines = &master.routines});
    TapeWriter *tape = tape_writer_new(output_to_memory(&diag), NULL);
    h400_master_write(&master, LAYOUT_INTERLEAVED, tape);
    tape_writer_close(tape);
    h400_master_free(&master);
    return 0;
}
