#include "formats/archive/archive_blocks.h"

#include <string.h>

static void take_block(ArchiveBlocks *blocks, struct archive *archive) {
    const void *bytes = NULL;
    size_t size = 0;
    la_int64_t offset = blocks->delivered;
    blocks->result = archive_read_data_block(archive, &bytes, &size, &offset);
    bool has_data = bytes && (blocks->result == ARCHIVE_OK || blocks->result == ARCHIVE_WARN);
    if (has_data && size > 0 && offset < blocks->delivered) {
        archive_set_error(archive, -1, "its sparse blocks are out of order");
        blocks->result = ARCHIVE_FAILED;
    } else if (has_data || blocks->result == ARCHIVE_EOF) {
        blocks->bytes = bytes;
        blocks->left = has_data ? size : 0;
        blocks->offset = offset; // at the end, that of the end of a final hole
    }
}

ssize_t archive_blocks_read(ArchiveBlocks *blocks, struct archive *archive, uint8_t *bytes,
                            size_t size) {
    while (blocks->left == 0 && blocks->offset <= blocks->delivered) {
        if (blocks->result != ARCHIVE_OK) {
            return blocks->result == ARCHIVE_EOF ? 0 : -1;
        }
        take_block(blocks, archive);
    }
    if (blocks->offset > blocks->delivered) {
        uint64_t hole = (uint64_t)(blocks->offset - blocks->delivered);
        size = hole < size ? (size_t)hole : size;
        memset(bytes, 0, size);
    } else {
        size = blocks->left < size ? blocks->left : size;
        memcpy(bytes, blocks->bytes, size);
        blocks->bytes += size;
        blocks->left -= size;
    }
    blocks->delivered += (int64_t)size;
    return (ssize_t)size;
}

char *archive_cause(struct archive *archive) {
    const char *cause = archive_error_string(archive);
    return cause ? copy_text(cause, strcspn(cause, "\n")) : copy_string("it ends too soon");
}
