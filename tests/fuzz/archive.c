// Compressed files and archives, and the identification of what is in them.
#include "formats/archive/archive.h"
#include "formats/archive/media/medium.h"
#include "formats/stream/decompress.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_BYTES = 64 * 1024, MOST_MEMBERS = 16, MOST_DEPTH = 2 };

// Takes only the start of each input, so that a bomb is no timeout.
static void examine(Input *stored, unsigned depth) {
    Diag *diag = stored->diag;
    Input *plain = input_decompressed(stored);
    const uint8_t *bytes = NULL;
    size_t size = plain ? input_peek(plain, MOST_BYTES, &bytes) : 0;
    Input *start = input_from_memory("start", bytes, size < MOST_BYTES ? size : MOST_BYTES, diag);
    if (depth < MOST_DEPTH && archive_kind(input_sample(start))) {
        ArchiveReader *reader = archive_reader_new(start, NULL);
        ArchiveMember member;
        for (int i = 0; i < MOST_MEMBERS && archive_reader_next(reader, &member); i++) {
            examine(archive_reader_content(reader, member.path, diag), depth + 1);
        }
        archive_reader_close(reader);
        input_close(start);
    } else {
        Medium medium = medium_examine(start, size % 2 != 0);
        medium_free(&medium);
    }
    input_close(plain);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    examine(input_from_memory("dump", data, size, &diag), 0);
    return 0;
}
