// For madvise: the C library ignores the same advice from posix_madvise.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "formats/stream/scratch_map.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "formats/stream/file_guard.h"

enum {
    BYTES_KEPT = 3 * 1024 * 1024,
    FAULT_BYTES = 64 * 1024, // the most that one page fault brings in

    // A look at the process costs as much as a page fault, and few of those fit in this time.
    NANOSECONDS_BETWEEN_LOOKS = 40 * 1000,
    CALLS_BETWEEN_CLOCK_READINGS = 4,
};

typedef struct {
    void *start;
    size_t size;
} Mapping;

static LIST(Mapping) mappings;
static int statm = -1;
static uint64_t resident_after_trim, latest_look;
static unsigned calls;

// A disc that fails under a mapping, or fills although the room was claimed, raises SIGBUS.
static void on_lost_page(int number) {
    static const char MESSAGE[] = "orthotools: a temporary file cannot be read or written\n";
    (void)number;
    file_guard_remove_temporaries();
    (void)!write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1);
    _exit(STATUS_TROUBLE);
}

// Writing claims the room while a full disc is still an error that can be handled. It also gives
// the file's cache pieces of FAULT_BYTES, where reading ahead would make far larger ones.
static bool fill_with_zeros(int descriptor, size_t size) {
    static uint8_t zeros[FAULT_BYTES];
    while (size > 0) {
        ssize_t count = write(descriptor, zeros, size < sizeof zeros ? size : sizeof zeros);
        if (count <= 0) {
            return false;
        }
        size -= (size_t)count;
    }
    return true;
}

// The third figure of statm. Where there is no such file this is 0, and so pages leave only when
// the system is short of memory.
static uint64_t resident_file_bytes(void) {
    char text[128] = "";
    char *at = text;
    uint64_t pages = 0;
    bool is_read = pread(statm, text, sizeof text - 1, 0) > 0;
    for (unsigned field = 0; is_read && field < 3; field++) {
        pages = strtoull(at, &at, 10);
    }
    return pages * (uint64_t)sysconf(_SC_PAGESIZE);
}

void *scratch_map(size_t size) {
    int descriptor = open_scratch_file(&(Diag){0});
    if (descriptor < 0) {
        return NULL;
    }
    void *start = fill_with_zeros(descriptor, size)
                      ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0)
                      : MAP_FAILED;
    close(descriptor);
    if (start == MAP_FAILED) {
        return NULL;
    }
    madvise(start, size, MADV_RANDOM);
    sigaction(SIGBUS, &(struct sigaction){.sa_handler = on_lost_page}, NULL);
    if (statm < 0) {
        statm = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
        resident_after_trim = resident_file_bytes();
    }
    LIST_ADD(&mappings, (Mapping){start, size});
    return start;
}

void scratch_unmap(void *start) {
    for (size_t i = 0; i < mappings.count; i++) {
        if (mappings.items[i].start == start) {
            munmap(start, mappings.items[i].size);
            mappings.items[i] = mappings.items[--mappings.count];
            return;
        }
    }
}

static bool look_is_due(void) {
    if (mappings.count == 0 || ++calls % CALLS_BETWEEN_CLOCK_READINGS != 0) {
        return false;
    }
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    uint64_t now = (uint64_t)time.tv_sec * 1000 * 1000 * 1000 + (uint64_t)time.tv_nsec;
    bool is_due = now - latest_look >= NANOSECONDS_BETWEEN_LOOKS;
    latest_look = is_due ? now : latest_look;
    return is_due;
}

void scratch_maps_trim(void) {
    if (look_is_due() && resident_file_bytes() > resident_after_trim + BYTES_KEPT) {
        for (size_t i = 0; i < mappings.count; i++) {
            madvise(mappings.items[i].start, mappings.items[i].size, MADV_DONTNEED);
        }
        resident_after_trim = resident_file_bytes();
    }
}
