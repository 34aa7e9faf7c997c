// The figures are from Auerbach's reports on each device. For the pack they give only the average
// access of 97.5 ms; its range of seeks is chosen to fit.
#include "emu/device/disk_motion.h"

enum { MICROSECOND = 1000 };

// In microseconds.
static const struct {
    uint64_t shortest_seek, longest_seek, turn;
    uint64_t character; // in nanoseconds, where all records pass at one rate
} MOTIONS[DISK_KINDS] = {
    [DISK_PACK] = {30000, 140000, 25000, 2404},  [DISK_270] = {0, 0, 50000, 0},
    [DISK_251] = {95000, 95000, 16667, 10000},   [DISK_252] = {150000, 150000, 16667, 10000},
    [DISK_253] = {225000, 225000, 16667, 10000}, [DISK_H460] = {60000, 130000, 66667, 0},
    [DISK_H860] = {60000, 130000, 66667, 0},
};

// The reports give a range, and its middle as the average. Short seeks are commoner than long ones,
// so the time must rise as x(2 - x) with the distance x for random seeks to have that average.
uint64_t seek_time(const DiskType *type, unsigned from, unsigned to) {
    if (from == to) {
        return 0;
    }
    uint64_t least = MOTIONS[type->kind].shortest_seek;
    uint64_t range = MOTIONS[type->kind].longest_seek - least;
    uint64_t distance = from < to ? to - from : from - to;
    uint64_t widest = type->cylinders - 1;
    return MICROSECOND * (least + range * distance * (2 * widest - distance) / (widest * widest));
}

uint64_t turn_of(const DiskType *type) {
    return MICROSECOND * MOTIONS[type->kind].turn;
}

static DiskPass next_pass(const DiskType *type, uint64_t angle, uint64_t duration, uint64_t ready) {
    uint64_t turn = turn_of(type);
    uint64_t begins = ready + (angle + turn - ready % turn) % turn;
    return (DiskPass){begins, begins + duration};
}

// The records of a band lie on several tracks, each evenly spaced round its own.
typedef struct {
    unsigned records, microseconds;
} Zone;

static const Zone H460_ZONES[] = {{3, 18500}, {4, 13300}, {4, 11000},
                                  {6, 9100},  {7, 7800},  {8, 6800}};
static const Zone H860_ZONES[] = {{11, 6000}, {11, 6000}, {10, 6000}};
static const Zone DRUM_ZONES[] = {{40, 1250}};

DiskPass sector_pass(const DiskType *type, unsigned sector, uint64_t ready) {
    const Zone *zone = type->kind == DISK_H460   ? H460_ZONES
                       : type->kind == DISK_H860 ? H860_ZONES
                                                 : DRUM_ZONES;
    for (; sector >= zone->records; zone++) {
        sector -= zone->records;
    }
    return next_pass(type, turn_of(type) * sector / zone->records,
                     (uint64_t)MICROSECOND * zone->microseconds, ready);
}

DiskPass record_pass(const DiskType *type, const DiskRecord *record, uint64_t ready) {
    uint64_t character = MOTIONS[type->kind].character;
    return next_pass(type, record->offset * character,
                     (RECORD_OVERHEAD + record->length) * character, ready);
}
