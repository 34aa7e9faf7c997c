// A fast run loop's two counts in one number, so that one addition keeps both: the instructions
// still allowed, and below them the time spent. The meter goes negative with the last instruction.
#ifndef EMU_MACHINE_METER_H
#define EMU_MACHINE_METER_H

#include <stdint.h>

typedef int64_t Meter;

#define METER_INSTRUCTION (INT64_C(1) << 32)

// Such a loop is made of handlers, each of which ends by calling the next instruction's. An
// optimising compiler makes those calls jumps; without one, the stack grows for just one stretch.
enum { METER_LONGEST_STRETCH = 1024 };

// What to add for one instruction.
static inline Meter meter_cost(unsigned time) {
    return (Meter)time - METER_INSTRUCTION;
}

// For the next stretch of a budget that is not yet spent.
static inline Meter meter_start(uint64_t budget) {
    uint64_t most = budget < METER_LONGEST_STRETCH ? budget : METER_LONGEST_STRETCH;
    return (Meter)(most - 1) * METER_INSTRUCTION;
}

typedef struct {
    unsigned instructions, time;
} MeterReading;

static inline MeterReading meter_read(Meter start, Meter end) {
    Meter instructions = (start - end + METER_INSTRUCTION - 1) / METER_INSTRUCTION;
    return (MeterReading){(unsigned)instructions,
                          (unsigned)(instructions * METER_INSTRUCTION - (start - end))};
}

#endif
