// Discs, drums and mass memories.
#include "emu/device/disk.h"
#include "emu/device/device_set.h"
#include "emu/job/mount/device_table.h"

static uint64_t disk_units(const Equipment *equipment) {
    uint64_t units = 0;
    for (DiskKind kind = 0; kind < DISK_KINDS; kind++) {
        units |= equipment->disks[kind];
    }
    return units;
}

static void mount_disk(const Unit *unit, const char *path) {
    DiskReader *image = disk_reader_new(input_open(path, unit->machine->diag));
    if (image) {
        disk_mount(unit->machine->devices, unit->number, image);
    }
}

static void unmount_disk(const Unit *unit) {
    Devices *devices = unit->machine->devices;
    if (disk_was_written(devices->disks[unit->number])) {
        diag_loss(devices->diag, NOWHERE, "what was written on disk %s is lost", unit->name);
    }
    disk_free(devices->disks[unit->number]);
    devices->disks[unit->number] = NULL;
}

// Where a disk shares its address with other devices, asking to save it says that it is there.
static void attach_disk(const Unit *unit, Output *stream, const char *format) {
    (void)stream;
    const DiskType *type = disk_type(disk_at(unit->machine->devices, unit->number));
    if (format && strcmp(format, disk_format_name(type)) != 0) {
        diag_trouble(unit->machine->diag, NOWHERE, "the %s is saved as %s, not %s", type->title,
                     disk_format_name(type), format);
    }
}

static const char *save_disk(const Unit *unit, Output *stream, const char *format, bool ran) {
    (void)format; // each type has but one
    Disk *disk = disk_at(unit->machine->devices, unit->number);
    if (ran) {
        disk_save(disk, stream);
    }
    output_close(stream);
    return disk_format_name(disk_type(disk));
}

static bool find_disk_format(const char *name, OutputKind *kind) {
    *kind = OUTPUT_BINARY;
    return strcmp(name, "dpi") == 0 || strcmp(name, "hdsk") == 0;
}

const DeviceType disk_device = {
    .name = "disk",
    .naming = UNIT_DRIVE,
    .example = "0=pack.dpi",
    .boots = BOOT_DISK,
    .input = {"disk", "mount the image of a disc or drum, which is never written, on unit N",
              "disk", disk_units},
    .mount = mount_disk,
    .unmount = unmount_disk,
    .output = {"disk-out", "save what unit N holds at the end", "disk", disk_units},
    .kind = OUTPUT_BINARY,
    .sparse = true,
    .find_format = find_disk_format,
    .connect = attach_disk,
    .save = save_disk,
};
