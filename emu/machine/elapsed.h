// The time that a run would have taken by the clock on the wall: the processor's own, and its waits
// for devices. A transfer is over at once for the program, so this changes nothing that it
// computes.
//
// Each device or channel keeps a ReadyAt. `now` is the processor's own time in nanoseconds, which
// `machine->nanoseconds` shows only between runs.
#ifndef EMU_MACHINE_ELAPSED_H
#define EMU_MACHINE_ELAPSED_H

#include "emu/machine/machine.h"

#define MICROSECOND UINT64_C(1000)
#define MILLISECOND UINT64_C(1000000)

// The elapsed time at which a device is free again; 0 at first.
typedef uint64_t ReadyAt;

static inline uint64_t elapsed_at(const Machine *machine, uint64_t now) {
    return now + machine->waited;
}

// The processor stands still until the device is free.
static inline void elapsed_await(Machine *machine, uint64_t now, ReadyAt ready) {
    if (ready > elapsed_at(machine, now)) {
        machine->waited = ready - now;
    }
}

// The processor waits for the device, and then goes on while that works for `nanoseconds`. Where
// it cannot go on, elapsed_await follows.
static inline void elapsed_occupy(Machine *machine, uint64_t now, ReadyAt *ready,
                                  uint64_t nanoseconds) {
    elapsed_await(machine, now, *ready);
    *ready = elapsed_at(machine, now) + nanoseconds;
    if (nanoseconds > 0 && *ready > machine->devices_ready) {
        machine->devices_ready = *ready;
    }
}

// For a processor whose own time includes its waits: by that clock, a device works until `then`.
static inline void elapsed_note(Machine *machine, uint64_t then) {
    if (elapsed_at(machine, then) > machine->devices_ready) {
        machine->devices_ready = elapsed_at(machine, then);
    }
}

typedef struct {
    uint64_t gap, row; // nanoseconds to pass each
    unsigned rewind;   // times as fast
} TapeSpeed;

// Of an order that has taken a tape from one place to another, in either direction.
static inline uint64_t tape_time(TapeSpeed speed, DrivePosition from, DrivePosition to) {
    uint64_t one = from.records * speed.gap + from.rows * speed.row;
    uint64_t other = to.records * speed.gap + to.rows * speed.row;
    return one > other ? one - other : other - one;
}

static inline uint64_t rewind_time(TapeSpeed speed, DrivePosition from) {
    return tape_time(speed, from, (DrivePosition){0}) / speed.rewind;
}

// The lines that a printer passes on its way to the head of the next form, which has 66.
static inline unsigned lines_to_eject(const Devices *devices) {
    return 66 - printer_line(devices) % 66;
}

// Between runs: until the processor and the last of the devices are done.
static inline uint64_t elapsed_total(const Machine *machine) {
    uint64_t processor = elapsed_at(machine, machine->nanoseconds);
    return processor > machine->devices_ready ? processor : machine->devices_ready;
}

#endif
