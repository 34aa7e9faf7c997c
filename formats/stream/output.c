#include "formats/stream/output.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "formats/base/path.h"
#include "formats/base/progress.h"
#include "formats/stream/file_guard.h"

enum { BUFFER_SIZE = 128 * 1024, USUAL_LINE = 256 };

static Output *new_output(const char *name, int descriptor, Diag *diag) {
    Output *output = allocate(1, sizeof *output);
    output->name = copy_string(name);
    output->diag = diag;
    output->descriptor = descriptor;
    output->interactive = descriptor >= 0 && isatty(descriptor);
    output->capacity = BUFFER_SIZE;
    output->buffer = reallocate(NULL, output->capacity, 1);
    return output;
}

Output *output_to_descriptor(const char *name, int descriptor, Diag *diag) {
    Output *output = new_output(name, descriptor, diag);
    output->borrowed = true;
    return output;
}

Output *output_to_sink(const char *name, OutputSink sink, Diag *diag) {
    Output *output = new_output(name, -1, diag);
    output->sink = sink;
    return output;
}

Output *output_to_memory(Diag *diag) {
    return new_output("(memory)", -1, diag);
}

static bool is_memory(const Output *output) {
    return output->descriptor < 0 && !output->sink.write;
}

static Output *refuse(const char *path, Diag *diag) {
    diag_trouble(diag, at_file(path), "cannot write: %s", strerror(errno));
    return NULL;
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

// `existing` is NULL for a new file. A symbolic link is followed, so that it stays a link.
static Output *open_replacement(const char *path, const struct stat *existing, Diag *diag) {
    // Renaming would replace a write-protected file, which is how archivists guard their masters.
    if (existing && access(path, W_OK) != 0) {
        return refuse(path, diag);
    }
    char *final_path = path_resolved(path);
    if (!final_path) {
        return refuse(path, diag);
    }
    if (!file_guard_claim_name(final_path)) {
        diag_trouble(diag, at_file(path), "is named for two outputs");
        free(final_path);
        return NULL;
    }
    int folder_length = (int)(path_last_part(final_path) - final_path);
    char *temporary_path = format_string("%.*s.orthotools.XXXXXX", folder_length, final_path);
    int descriptor = file_guard_create_temporary(temporary_path);
    if (descriptor < 0) {
        refuse(path, diag);
        file_guard_release_name(final_path);
        free(temporary_path);
        free(final_path);
        return NULL;
    }
    fchmod(descriptor, existing ? existing->st_mode & 0777 : new_file_mode());
    Output *output = new_output(path, descriptor, diag);
    output->final_path = final_path;
    output->temporary_path = temporary_path;
    return output;
}

static bool is_open_as(const struct stat *file, int descriptor) {
    struct stat open_file;
    return fstat(descriptor, &open_file) == 0 && open_file.st_dev == file->st_dev &&
           open_file.st_ino == file->st_ino;
}

static Output *open_named(const char *path, Diag *diag) {
    struct stat existing;
    if (stat(path, &existing) != 0) {
        return errno == ENOENT ? open_replacement(path, NULL, diag) : refuse(path, diag);
    }
    if (!file_guard_writing(&existing, path, diag)) {
        return NULL;
    }
    // /dev/stdout and its like: replacing the file would cut off the shell's redirection.
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (is_open_as(&existing, descriptor)) {
            return output_to_descriptor(path, descriptor, diag);
        }
    }
    if (S_ISREG(existing.st_mode)) {
        return open_replacement(path, &existing, diag);
    }
    int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    return descriptor < 0 ? refuse(path, diag) : new_output(path, descriptor, diag);
}

static Output *open_standard(Diag *diag) {
    const char *name = "(standard output)";
    struct stat status;
    if (fstat(STDOUT_FILENO, &status) != 0) {
        return refuse(name, diag);
    }
    return file_guard_writing(&status, name, diag) ? output_to_descriptor(name, STDOUT_FILENO, diag)
                                                   : NULL;
}

Output *output_open(const char *path, OutputKind kind, Diag *diag) {
    Output *output = !path || strcmp(path, "-") == 0 ? open_standard(diag) : open_named(path, diag);
    if (output && output->interactive && kind == OUTPUT_BINARY) {
        diag_trouble(diag, at_file(output->name),
                     "will not write binary data to a terminal; name a file or use a pipe");
        output_discard(output);
        return NULL;
    }
    return output;
}

Output *output_open_empty(const char *path, OutputKind kind, Diag *diag) {
    Output *output = output_open(path, kind, diag);
    if (output) {
        output->empty = true;
    }
    return output;
}

static void fail(Output *output) {
    // A reader that has seen enough, as `head` does, needs no message.
    if (errno == EPIPE) {
        diag_raise(output->diag, STATUS_TROUBLE);
    } else {
        refuse(output->name, output->diag);
    }
    output->failed = true;
}

static bool leave_hole(Output *output, const uint8_t *bytes, size_t size) {
    return output->sparse && output->temporary_path && bytes[0] == 0 &&
           memcmp(bytes, bytes + 1, size - 1) == 0 &&
           ftruncate(output->descriptor, (off_t)output->flushed) == 0 &&
           lseek(output->descriptor, 0, SEEK_END) >= 0;
}

static void deliver(Output *output, const uint8_t *bytes, size_t size) {
    output->flushed += size;
    if (output->failed || size == 0 || leave_hole(output, bytes, size)) {
        return;
    }
    if (output->sink.write) {
        output->failed = !output->sink.write(output->sink.context, bytes, size);
        return;
    }
    if (output->interactive) {
        progress_clear(output->diag);
    }
    while (size > 0) {
        ssize_t count = write(output->descriptor, bytes, size);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
        } else if (errno != EINTR) {
            fail(output);
            return;
        }
    }
}

void output_flush(Output *output) {
    if (!is_memory(output)) {
        deliver(output, output->buffer, output->used);
        output->used = 0;
    }
}

void output_make_room(Output *output, size_t size) {
    output_flush(output);
    output->buffer = reserve(output->buffer, &output->capacity, output->used + size, 1);
}

void output_write_long(Output *output, const void *bytes, size_t size) {
    if (size >= BUFFER_SIZE && !is_memory(output)) {
        output_flush(output);
        deliver(output, bytes, size);
    } else {
        memcpy(output_claim(output, size), bytes, size);
    }
}

void output_printf(Output *output, const char *format, ...) {
    for (size_t room = USUAL_LINE;;) {
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf((char *)output_claim(output, room), room, format, arguments);
        va_end(arguments);
        if (length < 0) {
            memory_exhausted();
        }
        if ((size_t)length < room) {
            output_unclaim(output, room - (size_t)length);
            return;
        }
        output_unclaim(output, room);
        room = (size_t)length + 1;
    }
}

bool output_copy(Output *output, Input *input) {
    const uint8_t *bytes = NULL;
    size_t count = 0;
    while (input && !output->failed && (count = input_peek(input, 1, &bytes)) > 0) {
        output_write(output, bytes, count);
        input_skip(input, count);
    }
    bool whole = input && !input->failed;
    input_close(input);
    return whole;
}

const char *output_contents(Output *output, size_t *size) {
    output_byte(output, 0);
    output_unclaim(output, 1);
    if (size) {
        *size = output->used;
    }
    return (const char *)output->buffer;
}

static bool end_output(Output *output, bool keep) {
    keep = keep && !output->failed;
    // Without the fsync a crash could leave an empty file under the final name.
    if (keep && output->temporary_path && fsync(output->descriptor) != 0 && errno != EINVAL) {
        fail(output);
    }
    if (output->descriptor >= 0 && !output->borrowed && close(output->descriptor) != 0 && keep) {
        fail(output);
    }
    if (output->temporary_path) {
        if (keep && !output->failed && rename(output->temporary_path, output->final_path) != 0) {
            fail(output);
        }
        if (!keep || output->failed) {
            unlink(output->temporary_path);
        }
        file_guard_release_temporary(output->temporary_path);
        file_guard_release_name(output->final_path);
    }
    keep = keep && !output->failed;
    free(output->temporary_path);
    free(output->final_path);
    free(output->buffer);
    free(output->name);
    free(output);
    return keep;
}

static bool replaces_content(const Output *output) {
    struct stat existing;
    return output->final_path && stat(output->final_path, &existing) == 0 && existing.st_size > 0;
}

bool output_close(Output *output) {
    if (!output) {
        return false;
    }
    output_flush(output);
    if (output->empty && !diag_in_trouble(output->diag) && replaces_content(output)) {
        diag_trouble(output->diag, at_file(output->name),
                     "is left as it was, since there is nothing to put in its place");
    }
    return end_output(output, !diag_in_trouble(output->diag));
}

void output_discard(Output *output) {
    if (output) {
        end_output(output, false);
    }
}
