#include "emu/job/mount/device_table.h"

extern const DeviceType disk_device, file_device, line_device, paper_tape_device;

// In the order of --help and of a saved job.
static const DeviceType *const DEVICES[] = {
    &cards_device, &keyboard_device, &print_device,      &console_device,
    &punch_device, &tape_device,     &paper_tape_device, &disk_device,
    &line_device,  &system_device,   &file_device,
};

const DeviceType *device_at(size_t index) {
    return index < COUNT_OF(DEVICES) ? DEVICES[index] : NULL;
}

const DeviceType *device_named(const char *name) {
    for (size_t i = 0; device_at(i); i++) {
        if (strcmp(device_at(i)->name, name) == 0) {
            return device_at(i);
        }
    }
    return NULL;
}

const DeviceType *device_booted(BootMedium medium) {
    for (size_t i = 0; device_at(i) && medium != BOOT_NONE; i++) {
        if (device_at(i)->boots == medium) {
            return device_at(i);
        }
    }
    return NULL;
}

bool device_output_kind(const DeviceType *device, const char *format, OutputKind *kind) {
    *kind = device->kind;
    return !format || (device->find_format && device->find_format(format, kind));
}

static bool parse_unit(const DeviceType *device, Unit *unit) {
    const MachineFamily *family = unit->machine->family;
    if (device->naming == UNIT_DRIVE && family->parse_unit &&
        family->parse_unit(unit->name, &unit->number)) {
        return true;
    }
    uint64_t number = 0;
    bool is_number = parse_number(unit->name, 10, 63, &number);
    unit->number = (unsigned)number;
    return is_number;
}

bool device_find_unit(const DeviceType *device, const DevicePort *port, Unit *unit) {
    const MachineModel *model = unit->machine->model;
    uint64_t units = port->units(model->equipment);
    bool numbered = device->naming == UNIT_NUMBER || device->naming == UNIT_DRIVE;
    if (numbered ? parse_unit(device, unit) && units >> unit->number & 1 : units != 0) {
        return true;
    }
    if (numbered) {
        diag_trouble(unit->machine->diag, NOWHERE, "the %s has no %s%s%s", model->name, port->title,
                     units ? " " : "", units ? unit->name : "");
    } else {
        diag_trouble(unit->machine->diag, NOWHERE, "the %s has no %s (--%s)", model->name,
                     port->title, port->option);
    }
    return false;
}
