// How long cards, printer, console and tape keep a program waiting. Auerbach, Honeywell 200,
// "Simultaneous Operations", Table I, which the reports on the other models repeat.
#include "emu/h200/io/peripherals.h"

// The 204B-4, at 80 inches a second and 556 to the inch; and the 204A-2, six rows to a word.
static const TapeSpeed HALF_INCH = {7500 * MICROSECOND, 22523, 3};
static const TapeSpeed THREE_QUARTER_INCH = {5500 * MICROSECOND, 20833, 3};

void h200_await(H200 *cpu, ReadyAt ready) {
    elapsed_await(cpu->peripherals->machine, h200_nanoseconds(cpu), ready);
}

// A 204B control reads and writes at once, and those of the 204A, the disks and the line do not.
static ReadyAt *control_of(H200Peripherals *peripherals, uint8_t device) {
    unsigned trunk = device & ~DEVICE_INPUT;
    bool one_way = trunk == peripherals->wide_trunk || trunk == TRUNK_CONSOLE ||
                   trunk == TRUNK_DISK || trunk >= TRUNK_DRUM;
    return &peripherals->controls_ready[one_way ? trunk : device];
}

void h200_await_control(H200 *cpu, uint8_t device) {
    h200_await(cpu, *control_of(cpu->peripherals, device));
}

void h200_occupy(const H200Transfer *transfer, unsigned channel) {
    H200 *cpu = transfer->cpu;
    H200Peripherals *peripherals = cpu->peripherals;
    uint64_t now = h200_nanoseconds(cpu);
    h200_await_control(cpu, transfer->device);
    elapsed_occupy(peripherals->machine, now, &peripherals->channels_ready[channel],
                   transfer->channel_time);
    elapsed_occupy(peripherals->machine, now, control_of(peripherals, transfer->device),
                   transfer->channel_time + transfer->further_time);
}

// The 223, of 800 cards a minute.
void h200_time_card_read(H200Transfer *transfer) {
    h200_take_time(transfer, (13 + 46) * MILLISECOND, 16 * MILLISECOND);
}

// The 214, of 100 to 400 cards a minute.
void h200_time_card_punched(H200Transfer *transfer, unsigned columns) {
    enum { AT_FULL_SPEED = 8 };
    uint64_t punching = (7500 + 6250 * (uint64_t)columns) * MICROSECOND;
    uint64_t idle = columns < AT_FULL_SPEED ? 6250 * (AT_FULL_SPEED - columns) : 0;
    h200_take_time(transfer, punching, (92500 + idle) * MICROSECOND);
}

// The 222-3, of 650 lines a minute.
void h200_time_printing(H200Transfer *transfer, bool prints, unsigned lines) {
    h200_take_time(transfer, prints ? 75 * MILLISECOND : 0,
                   lines > 0 ? (17 + 5 * (lines - 1)) * MILLISECOND : 0);
}

// Ten characters a second (chosen). The operator answers as fast.
void h200_time_typing(H200Transfer *transfer) {
    h200_take_time(transfer, (uint64_t)transfer->moved * 100 * MILLISECOND, 0);
}

static TapeSpeed speed_of(Devices *devices, unsigned drive) {
    return drive_is_wide(devices, drive) ? THREE_QUARTER_INCH : HALF_INCH;
}

void h200_time_tape(H200Transfer *transfer, unsigned drive, DrivePosition from) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    Devices *devices = peripherals->machine->devices;
    h200_await(transfer->cpu, peripherals->drives[drive].rewound);
    h200_take_time(transfer,
                   tape_time(speed_of(devices, drive), from, drive_position(devices, drive)), 0);
}

void h200_time_rewind(H200 *cpu, unsigned drive) {
    H200Peripherals *peripherals = cpu->peripherals;
    Devices *devices = peripherals->machine->devices;
    elapsed_occupy(peripherals->machine, h200_nanoseconds(cpu), &peripherals->drives[drive].rewound,
                   rewind_time(speed_of(devices, drive), drive_position(devices, drive)));
}
