// The older bytes are in the file and the newest in memory.
#include "formats/stream/spool.h"

#include <errno.h>
#include <unistd.h>

#include "formats/stream/file_guard.h"

enum { MEMORY_BYTES = 512 * 1024 };

static const char NAME[] = "(temporary file)";

struct Spool {
    Diag *diag;
    int descriptor;
    uint64_t filed;
    LIST(uint8_t) tail;
};

Spool *spool_new(Diag *diag) {
    Spool *spool = allocate(1, sizeof *spool);
    spool->diag = diag;
    spool->descriptor = -1;
    return spool;
}

void spool_free(Spool *spool) {
    if (!spool) {
        return;
    }
    if (spool->descriptor >= 0) {
        close(spool->descriptor);
    }
    free(spool->tail.items);
    free(spool);
}

uint64_t spool_size(const Spool *spool) {
    return spool->filed + spool->tail.count;
}

static bool write_file(Spool *spool, uint64_t *offset, const uint8_t *bytes, size_t size) {
    if (spool->descriptor < 0 && (spool->descriptor = open_scratch_file(spool->diag)) < 0) {
        return false;
    }
    while (size > 0) {
        ssize_t count = pwrite(spool->descriptor, bytes, size, (off_t)*offset);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
            *offset += (uint64_t)count;
        } else if (errno != EINTR) {
            diag_trouble(spool->diag, at_file(NAME), "cannot write: %s", strerror(errno));
            return false;
        }
    }
    return true;
}

bool spool_append(Spool *spool, const void *bytes, size_t size) {
    if (size == 0) {
        return true;
    }
    if (spool->tail.count + size > MEMORY_BYTES) {
        size_t held = spool->tail.count;
        spool->tail.count = 0;
        return write_file(spool, &spool->filed, spool->tail.items, held) &&
               write_file(spool, &spool->filed, bytes, size);
    }
    spool->tail.items =
        reserve(spool->tail.items, &spool->tail.capacity, spool->tail.count + size, 1);
    memcpy(spool->tail.items + spool->tail.count, bytes, size);
    spool->tail.count += size;
    return true;
}

bool spool_overwrite(Spool *spool, uint64_t offset, const void *bytes, size_t size) {
    uint64_t filed = offset < spool->filed ? spool->filed - offset : 0;
    size_t in_file = size < filed ? size : (size_t)filed;
    if (in_file > 0 && !write_file(spool, &offset, bytes, in_file)) {
        return false;
    }
    if (size > in_file) {
        memcpy(spool->tail.items + (offset - spool->filed), (const uint8_t *)bytes + in_file,
               size - in_file);
    }
    return true;
}

bool spool_read(Spool *spool, uint64_t offset, void *bytes, size_t size) {
    if (offset > spool_size(spool) || size > spool_size(spool) - offset) {
        diag_trouble(spool->diag, at_offset(NAME, offset), "cannot read past its end");
        return false;
    }
    uint8_t *next = bytes;
    while (size > 0 && offset < spool->filed) {
        size_t wanted = size < spool->filed - offset ? size : (size_t)(spool->filed - offset);
        ssize_t count = pread(spool->descriptor, next, wanted, (off_t)offset);
        if (count > 0) {
            next += count;
            size -= (size_t)count;
            offset += (uint64_t)count;
        } else if (count == 0 || errno != EINTR) {
            diag_trouble(spool->diag, at_offset(NAME, offset), "cannot read: %s",
                         count == 0 ? "it has shrunk" : strerror(errno));
            return false;
        }
    }
    if (size > 0) {
        memcpy(next, spool->tail.items + (offset - spool->filed), size);
    }
    return true;
}

void spool_truncate(Spool *spool, uint64_t size) {
    if (size < spool->filed) {
        spool->filed = size;
    }
    if (size < spool_size(spool)) {
        spool->tail.count = (size_t)(size - spool->filed);
    }
}

static bool append_to_spool(void *context, const uint8_t *bytes, size_t size) {
    return spool_append(context, bytes, size);
}

Output *spool_output(Spool *spool) {
    return output_to_sink(NAME, (OutputSink){append_to_spool, spool}, spool->diag);
}

typedef struct {
    Spool *spool;
    uint64_t offset;
} SpoolCursor;

static ssize_t read_from_spool(void *context, uint8_t *bytes, size_t size) {
    SpoolCursor *cursor = context;
    uint64_t left = spool_size(cursor->spool) - cursor->offset;
    size = size < left ? size : (size_t)left;
    if (!spool_read(cursor->spool, cursor->offset, bytes, size)) {
        return -1;
    }
    cursor->offset += size;
    return (ssize_t)size;
}

Input *spool_input(Spool *spool, const char *name) {
    SpoolCursor *cursor = allocate(1, sizeof *cursor);
    cursor->spool = spool;
    return input_from_source(name, (InputSource){read_from_spool, free, cursor}, spool->diag);
}
