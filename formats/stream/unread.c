#include "formats/stream/unread.h"

void input_check_unread(Input *input) {
    if (!input || !input->compression) {
        return;
    }
    uint64_t first = input->offset;
    const uint8_t *bytes = NULL;
    for (size_t count = 0; (count = input_peek(input, 1, &bytes)) > 0;) {
        if (input->offset - first > UNREAD_MAX_BYTES) {
            diag_note(input->diag, at_file(input->name),
                      "warning: over 1 GiB is left unread, so the %s checksum is not verified",
                      input->compression);
            return;
        }
        input_skip(input, count);
    }
}
