// Object files. The input lacks the last line, which is added with the right checksum.
#include <zlib.h>

#include "tests/fuzz/machines.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Output *file = output_to_memory(&diag);
    output_write(file, data, size);
    output_printf(file, "end %08lX\n", crc32_z(0, data, size));
    size_t length = 0;
    const char *text = output_contents(file, &length);
    fuzz_program(text, length, NULL);
    output_close(file);
    return 0;
}
