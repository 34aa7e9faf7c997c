// The times of discs and drums against Auerbach's.
#include "emu/device/disk_motion.h"

#include "tests/unit/unit.h"

#define MILLISECONDS(count) ((uint64_t)((count)*1e6))

// From one place at random to the end of a record at another, in nanoseconds.
static uint64_t average_access(DiskKind kind, bool with_transfer) {
    enum { ACCESSES = 20000 };
    const DiskType *type = &DISK_TYPES[kind];
    uint64_t seed = 1;
    uint64_t total = 0;
    for (unsigned i = 0; i < ACCESSES; i++) {
        uint64_t start = unit_random(&seed) % MILLISECONDS(100000);
        unsigned from = (unsigned)(unit_random(&seed) % type->cylinders);
        unsigned to = (unsigned)(unit_random(&seed) % type->cylinders);
        uint64_t ready = start + seek_time(type, from, to);
        DiskPass pass =
            type->records ? sector_pass(type, (unsigned)(unit_random(&seed) % type->records), ready)
                          : record_pass(type, &(DiskRecord){.length = 968}, ready);
        total += (with_transfer ? pass.ends : pass.begins) - start;
    }
    return total / ACCESSES;
}

TEST(random_accesses_take_the_published_time_within_7_per_cent) {
    static const struct {
        DiskKind kind;
        bool with_transfer;
        double milliseconds;
    } FIGURES[] = {
        {DISK_H460, true, 139},       {DISK_H860, true, 136},       {DISK_270, false, 25},
        {DISK_PACK, false, 97.5},     {DISK_251, true, 1000 / 8.3}, {DISK_252, true, 1000 / 6.0},
        {DISK_253, true, 1000 / 4.1},
    };
    for (size_t i = 0; i < COUNT_OF(FIGURES); i++) {
        uint64_t percent = 100 * average_access(FIGURES[i].kind, FIGURES[i].with_transfer) /
                           MILLISECONDS(FIGURES[i].milliseconds);
        CHECK_EQUAL(percent >= 93 && percent < 107 ? 100 : percent, 100);
    }
}

TEST(a_seek_of_the_h460_takes_nothing_or_60_to_130_ms) {
    const DiskType *type = &DISK_TYPES[DISK_H460];
    CHECK_EQUAL(seek_time(type, 5, 5), 0);
    CHECK_EQUAL(seek_time(type, 5, 6) / MILLISECONDS(2), 30);
    CHECK_EQUAL(seek_time(type, 127, 0), MILLISECONDS(130));
}
