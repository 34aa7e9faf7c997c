#include "formats/stream/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/progress.h"
#include "formats/stream/decompress.h"
#include "formats/stream/file_guard.h"

// Small enough that what was read is still in the processor's cache when it is used.
enum { READ_SIZE = 128 * 1024, MEGABYTE = 1000 * 1000 };

typedef struct {
    const Input *input;
    int descriptor;
    bool borrowed;
    uint64_t done, total;
    off_t origin; // standard input may be open in the middle of its file
} FileSource;

static ssize_t read_file(void *context, uint8_t *bytes, size_t size) {
    FileSource *file = context;
    ssize_t count = 0;
    do {
        count = read(file->descriptor, bytes, size);
    } while (count < 0 && errno == EINTR);
    if (count < 0) {
        diag_trouble(file->input->diag, at_offset(file->input->name, file->done), "cannot read: %s",
                     strerror(errno));
        return -1;
    }
    file->done += (uint64_t)count;
    if (file->done >= MEGABYTE) {
        progress_update(file->input->diag, file->done / MEGABYTE, file->total / MEGABYTE, "MB");
    }
    return count;
}

static void close_file(void *context) {
    FileSource *file = context;
    if (!file->borrowed) {
        close(file->descriptor);
    }
    free(file);
}

Input *input_open_raw(const char *path, Diag *diag) {
    bool standard = !path || strcmp(path, "-") == 0;
    const char *name = standard ? "(standard input)" : path;
    int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        diag_trouble(diag, at_file(name), "cannot open: %s", strerror(errno));
        return NULL;
    }
    FileSource *file = allocate(1, sizeof *file);
    *file = (FileSource){.descriptor = descriptor, .borrowed = standard};

    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        diag_trouble(diag, at_file(name), "cannot read: %s", strerror(errno));
    } else if (S_ISDIR(status.st_mode)) {
        diag_trouble(diag, at_file(name), "is a folder, not a file");
    } else if (file_guard_reading(&status, name, diag)) {
        file->origin = S_ISREG(status.st_mode) ? lseek(descriptor, 0, SEEK_CUR) : -1;
        if (file->origin >= 0 && status.st_size > file->origin) {
            file->total = (uint64_t)(status.st_size - file->origin);
        }
        Input *input = input_from_source(name, (InputSource){read_file, close_file, file}, diag);
        file->input = input;
        return input;
    }
    close_file(file);
    return NULL;
}

uint64_t input_file_size(const Input *input) {
    return input->source.read == read_file ? ((const FileSource *)input->source.context)->total : 0;
}

ssize_t input_read_at(const Input *input, uint64_t offset, void *bytes, size_t size) {
    const FileSource *file = input->source.context;
    ssize_t count = pread(file->descriptor, bytes, size, file->origin + (off_t)offset);
    if (count < 0) {
        diag_trouble(input->diag, at_offset(input->name, offset), "cannot read: %s",
                     strerror(errno));
    }
    return count;
}

Input *input_open(const char *path, Diag *diag) {
    Input *input = input_open_raw(path, diag);
    return input ? input_decompressed(input) : NULL;
}

typedef struct {
    const uint8_t *bytes;
    size_t left;
} MemorySource;

static ssize_t read_memory(void *context, uint8_t *bytes, size_t size) {
    MemorySource *memory = context;
    size_t count = size < memory->left ? size : memory->left;
    if (count > 0) {
        memcpy(bytes, memory->bytes, count);
        memory->bytes += count;
        memory->left -= count;
    }
    return (ssize_t)count;
}

Input *input_from_memory(const char *name, const void *bytes, size_t size, Diag *diag) {
    MemorySource *memory = allocate(1, sizeof *memory);
    *memory = (MemorySource){bytes, size};
    return input_from_source(name, (InputSource){read_memory, free, memory}, diag);
}

Input *input_from_source(const char *name, InputSource source, Diag *diag) {
    Input *input = allocate(1, sizeof *input);
    input->name = copy_string(name);
    input->diag = diag;
    input->source = source;
    input->capacity = READ_SIZE;
    input->buffer = reallocate(NULL, input->capacity, 1);
    return input;
}

void input_close(Input *input) {
    if (!input) {
        return;
    }
    if (input->source.close) {
        input->source.close(input->source.context);
    }
    free(input->buffer);
    free(input->name);
    free(input);
}

// Makes room to read into. The buffer may reach half as much again as was asked for, so that a
// reader that creeps along while peeking far ahead does not move its look-ahead at every step.
static void make_room(Input *input, size_t wanted) {
    size_t held = input->end - input->start;
    bool cheap_to_move = input->start >= held / 2;
    if (input->start > 0 && cheap_to_move) {
        memmove(input->buffer, input->buffer + input->start, held);
        input->start = 0;
        input->end = held;
    }
    if (input->end == input->capacity) {
        size_t enough = input->start + wanted + READ_SIZE;
        input->capacity = input->capacity * 2 < enough ? input->capacity * 2 : enough;
        input->buffer = reallocate(input->buffer, input->capacity, 1);
    }
}

void input_fill(Input *input, size_t wanted) {
    while (input->end - input->start < wanted && !input->drained) {
        if (input->line_at_a_time && input->end > input->start &&
            input->buffer[input->end - 1] == '\n') {
            return;
        }
        make_room(input, wanted);
        size_t room = input->capacity - input->end;
        ssize_t count = input->source.read(input->source.context, input->buffer + input->end,
                                           room < READ_SIZE ? room : READ_SIZE);
        if (count > 0) {
            input->end += (size_t)count;
        } else {
            input->drained = true;
            input->failed = count < 0;
        }
    }
}

size_t input_read(Input *input, void *bytes, size_t size) {
    size_t done = 0;
    const uint8_t *next = NULL;
    size_t count = 0;
    while (done < size && (count = input_peek(input, 1, &next)) > 0) {
        count = count < size - done ? count : size - done;
        memcpy((uint8_t *)bytes + done, next, count);
        input_skip(input, count);
        done += count;
    }
    return done;
}

uint64_t input_skip_rest(Input *input) {
    uint64_t first = input->offset;
    const uint8_t *bytes = NULL;
    size_t count = 0;
    while ((count = input_peek(input, 1, &bytes)) > 0) {
        input_skip(input, count);
    }
    return input->offset - first;
}

Sample input_sample(Input *input) {
    Sample sample;
    size_t size = input_peek(input, SNIFF_BYTES + 1, &sample.bytes);
    sample.whole = size <= SNIFF_BYTES;
    sample.size = sample.whole ? size : SNIFF_BYTES;
    return sample;
}

void input_advise(Input *input) {
    Sample sample = input_sample(input);
    Diag *diag = input->diag;
    const char *advice =
        diag->advise ? diag->advise(sample.bytes, sample.size, sample.whole) : NULL;
    if (advice) {
        diag_note(diag, at_file(input->name), "it looks like %s", advice);
    }
}

bool sample_begins(Sample sample, const char *mark, size_t size) {
    return sample.size >= size && memcmp(sample.bytes, mark, size) == 0;
}
