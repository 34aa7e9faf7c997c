// The 270 drum (Auerbach, Series 200, "270 Random Access Drum Storage"). An address names drum,
// zone, track and sector; putting them in C3 to C6 is chosen. A transfer runs on through the
// sectors, tracks and zones that follow.
#include "emu/h200/io/peripherals.h"

enum { SECTOR_LENGTH = 128, TEST_ERROR = 050 };

// These two return whether the area holds more.

static bool read_sector(H200Transfer *transfer, Disk *drum, DiskAddress at) {
    uint8_t characters[SECTOR_LENGTH];
    transfer->cpu->peripherals->drum_error |=
        !disk_read_sector(drum, at.head, at.record, characters);
    for (size_t i = 0; i < SECTOR_LENGTH; i++) {
        if (!h200_receive(transfer, characters[i], 1)) {
            return false;
        }
    }
    return true;
}

// The last sector is filled out with zeros.
static bool write_sector(H200Transfer *transfer, Disk *drum, DiskAddress at) {
    uint8_t characters[SECTOR_LENGTH] = {0};
    uint8_t character;
    size_t count = 0;
    while (count < SECTOR_LENGTH && h200_send(transfer, &character)) {
        characters[count++] = character;
    }
    if (count > 0 && !disk_write_sector(drum, at.head, at.record, characters)) {
        transfer->cpu->peripherals->drum_error = true;
    }
    H200Transfer trial = *transfer;
    return h200_send(&trial, &character);
}

static DiskAddress next_sector(const DiskType *type, DiskAddress at) {
    at.record = (at.record + 1) % type->records;
    at.head = (at.head + (at.record == 0)) % type->heads;
    at.cylinder += at.record == 0 && at.head == 0;
    return at;
}

void h200_use_drum(H200Transfer *transfer) {
    H200 *cpu = transfer->cpu;
    H200Controls controls = transfer->controls;
    if (controls.count < 4 || h200_control_at(controls, 0) >= H200_DRIVES) {
        h200_stop(cpu, H200_FAULT, "a PDT to a drum needs the drum (0-7), zone, track and sector");
    }
    unsigned unit = FIRST_DRUM + h200_control_at(controls, 0);
    Disk *drum = disk_at(cpu->peripherals->machine->devices, unit);
    const DiskType *type = disk_type(drum);
    DiskAddress at = {h200_control_at(controls, 1), h200_control_at(controls, 2),
                      h200_control_at(controls, 3)};
    h200_await_control(cpu, transfer->device);
    uint64_t time = h200_elapsed(cpu);
    for (bool goes_on = true; goes_on; at = next_sector(type, at)) {
        if (at.cylinder >= type->cylinders || at.record >= type->records) {
            cpu->peripherals->drum_error = true;
            h200_warn_of_disk(cpu, unit, "a drum has no zone %u, track %u, sector %u", at.cylinder,
                              at.head, at.record);
            break;
        }
        disk_seek(drum, at.cylinder, time);
        time = disk_sector_pass(drum, at.record, time).ends;
        goes_on =
            (transfer->device & DEVICE_INPUT ? read_sector : write_sector)(transfer, drum, at);
    }
    h200_take_time(transfer, time - h200_elapsed(cpu), 0);
}

bool h200_test_drum(H200Peripherals *peripherals, uint8_t order) {
    bool branch = order == TEST_ERROR && peripherals->drum_error;
    peripherals->drum_error &= !branch;
    return branch;
}
