// PCB to a disk control, and its address register. disk_transfers.c moves the records.
#include "emu/h200/io/peripherals.h"

enum { AT_DRIVE = 0, AT_ADDRESS = 2, AT_STATUS = 8, AT_LENGTH = 10, REGISTER_LENGTH = 12 };
enum { CARTRIDGE_CYLINDERS = 4096 };

// The high digit of C3, where the low one is a drive; and whole orders.
enum { TEST_DRIVE = 0, SEEK = 2, RESTORE = 3 };
enum {
    TEST_ERROR = 050,
    TEST_LINK = 060,
    FORBID_SEEK_INTERRUPTS = 072,
    ALLOW_SEEK_INTERRUPTS = 073,
    CLEAR_SEEK_INTERRUPT = 076,
    TEST_SEEK_INTERRUPT = 077,
};

static bool is_mass_memory(uint8_t device) {
    return (device & ~DEVICE_INPUT) == TRUNK_MASS_MEMORY;
}

DiskControl *h200_disk_control(H200 *cpu, uint8_t device) {
    return is_mass_memory(device) ? &cpu->peripherals->mass_memory : &cpu->peripherals->packs;
}

unsigned h200_disk_unit(uint8_t device, unsigned drive) {
    return drive + (is_mass_memory(device) ? FIRST_MASS_MEMORY : 0);
}

void h200_warn_of_disk(H200 *cpu, unsigned unit, const char *format, ...) {
    Machine *machine = cpu->peripherals->machine;
    if (disk_first_mistake_at(disk_at(machine->devices, unit), cpu->at)) {
        va_list arguments;
        va_start(arguments, format);
        char *text = format_string_list(format, arguments);
        va_end(arguments);
        machine_warn(machine, cpu->at + cpu->relocation, "error on disk %u: %s", unit, text);
        free(text);
    }
}

static void spell_register(const DiskControl *control, uint8_t characters[REGISTER_LENGTH]) {
    store_pair(characters + AT_DRIVE, control->drive << 6);
    store_pair(characters + AT_ADDRESS, control->address.cylinder);
    store_pair(characters + AT_ADDRESS + 2, control->address.head);
    store_pair(characters + AT_ADDRESS + 4, control->address.record);
    store_pair(characters + AT_STATUS, control->status);
    store_pair(characters + AT_LENGTH, control->length);
}

// A record mark may end either transfer early.
void h200_move_disk_register(H200Transfer *transfer) {
    DiskControl *control = h200_disk_control(transfer->cpu, transfer->device);
    uint8_t characters[REGISTER_LENGTH];
    spell_register(control, characters);
    if (transfer->device & DEVICE_INPUT) {
        for (size_t i = 0; i < REGISTER_LENGTH && h200_receive(transfer, characters[i], 1); i++) {
        }
        control->status &= transfer->moved > AT_STATUS + 1 ? PERMITS : ~0U;
        return;
    }
    for (uint8_t character; transfer->moved < REGISTER_LENGTH && h200_send(transfer, &character);) {
        characters[transfer->moved - 1] = character;
    }
    control->drive = characters[AT_DRIVE] % H200_DRIVES;
    control->address = load_disk_address(characters + AT_ADDRESS);
    control->length = load_pair(characters + AT_LENGTH);
    if (transfer->moved > AT_STATUS + 1) {
        uint8_t permits = characters[AT_STATUS + 1];
        control->status = (control->status & ~(unsigned)PERMITS) | (permits & PERMITS);
        control->formats_link = permits & FLAG_LINK;
    }
}

static Disk *await_drive(H200 *cpu, uint8_t device, unsigned drive) {
    Disk *disk = disk_at(cpu->peripherals->machine->devices, h200_disk_unit(device, drive));
    h200_await(cpu, disk_arm_ready(disk));
    return disk;
}

static void seek(H200 *cpu, uint8_t device, unsigned drive, unsigned cylinder) {
    DiskControl *control = h200_disk_control(cpu, device);
    if (control->drive == drive) {
        h200_await_control(cpu, device);
    }
    Disk *disk = await_drive(cpu, device, drive);
    if (cylinder < disk_type(disk)->cylinders) {
        disk_seek(disk, cylinder, h200_elapsed(cpu));
        control->lost &= (uint8_t) ~(1U << drive);
    } else {
        control->lost |= (uint8_t)(1U << drive);
        control->error = true;
        control->status |= NOT_FOUND;
        h200_warn_of_disk(cpu, h200_disk_unit(device, drive), "the %s has no cylinder %u",
                          disk_type(disk)->title, cylinder);
    }
    if (control->seeks_interrupt) {
        control->seek_interrupted = true;
        h200_interrupt(cpu, CAUSE_DEVICE);
    }
}

// C4 names a mass memory's cartridge, and C5 and C6 the cylinder.
static unsigned cylinder_of(uint8_t device, H200Controls controls) {
    unsigned cartridge = is_mass_memory(device) ? h200_control_at(controls, 1) : 0;
    return cartridge * CARTRIDGE_CYLINDERS + h200_control_at(controls, 2) * 64U +
           h200_control_at(controls, 3);
}

bool h200_test_disk(H200 *cpu, uint8_t device, H200Controls controls) {
    DiskControl *control = h200_disk_control(cpu, device);
    uint8_t order = h200_control_at(controls, 0);
    unsigned drive = order % H200_DRIVES;
    switch (order >> 3) {
    case TEST_DRIVE:
        h200_await_control(cpu, device);
        await_drive(cpu, device, drive);
        return false;
    case SEEK: seek(cpu, device, drive, cylinder_of(device, controls)); return false;
    case RESTORE: seek(cpu, device, drive, 0); return false;
    default: break;
    }
    bool error = control->error;
    switch (order) {
    case TEST_ERROR: control->error = false; return error;
    case TEST_LINK: return control->link_found;
    case FORBID_SEEK_INTERRUPTS: control->seeks_interrupt = false; return false;
    case ALLOW_SEEK_INTERRUPTS: control->seeks_interrupt = true; return false;
    case CLEAR_SEEK_INTERRUPT: control->seek_interrupted = false; return false;
    case TEST_SEEK_INTERRUPT: return control->seek_interrupted;
    default: return false;
    }
}
