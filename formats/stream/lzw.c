#include "formats/stream/lzw.h"

#include <archive.h>

enum { LEAST_BITS = 9, MOST_BITS = 16, BLOCK_MODE = 0x80 };

typedef struct {
    Input *stored;
    struct archive *archive;
    size_t lent;
    bool begun;
} Lzw;

bool is_lzw(Input *stored) {
    const uint8_t *bytes = NULL;
    return input_peek(stored, 3, &bytes) >= 3 && bytes[0] == 0x1F && bytes[1] == 0x9D &&
           (bytes[2] & ~BLOCK_MODE) >= LEAST_BITS && (bytes[2] & ~BLOCK_MODE) <= MOST_BITS;
}

static la_ssize_t lend_next(struct archive *archive, void *context, const void **buffer) {
    (void)archive;
    Lzw *lzw = context;
    const uint8_t *bytes = NULL;
    input_skip(lzw->stored, lzw->lent);
    lzw->lent = input_peek(lzw->stored, 1, &bytes);
    *buffer = bytes;
    return (la_ssize_t)lzw->lent;
}

static int begin(Lzw *lzw) {
    struct archive_entry *entry = NULL;
    lzw->begun = true;
    archive_read_support_format_raw(lzw->archive);
    archive_read_support_format_empty(lzw->archive);
    archive_read_support_filter_compress(lzw->archive);
    int result = archive_read_open(lzw->archive, lzw, NULL, lend_next, NULL);
    return result == ARCHIVE_OK ? archive_read_next_header(lzw->archive, &entry) : result;
}

static ssize_t read_lzw(void *context, uint8_t *bytes, size_t size) {
    Lzw *lzw = context;
    int result = lzw->begun ? ARCHIVE_OK : begin(lzw);
    la_ssize_t count = result == ARCHIVE_OK    ? archive_read_data(lzw->archive, bytes, size)
                       : result == ARCHIVE_EOF ? 0
                                               : -1;
    if (count < 0 && !lzw->stored->failed) {
        const char *cause = archive_error_string(lzw->archive);
        diag_finding(lzw->stored->diag, at_file(lzw->stored->name),
                     "the compress data is damaged (%s)", cause ? cause : "it ends too soon");
    }
    return count < 0 || (count == 0 && lzw->stored->failed) ? -1 : count;
}

static void close_lzw(void *context) {
    Lzw *lzw = context;
    archive_read_free(lzw->archive);
    input_close(lzw->stored);
    free(lzw);
}

InputSource lzw_source(Input *stored) {
    Lzw *lzw = allocate(1, sizeof *lzw);
    *lzw = (Lzw){.stored = stored, .archive = archive_read_new()};
    if (!lzw->archive) {
        memory_exhausted();
    }
    return (InputSource){read_lzw, close_lzw, lzw};
}
