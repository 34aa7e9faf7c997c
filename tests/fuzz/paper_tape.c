// The paper-tape readers on any bytes. No format has more rows than bytes.
#include "formats/papertape/paper_tape.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Input *rows = paper_tape_rows(input_from_memory("fuzz", data, size, &diag));
    if (rows && input_skip_rest(rows) > size) {
        abort();
    }
    input_close(rows);
    return 0;
}
