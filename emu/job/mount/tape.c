// Magnetic tape drives.
#include "emu/device/device_set.h"
#include "emu/job/mount/device_table.h"

static uint64_t tape_units(const Equipment *equipment) {
    return equipment->tapes;
}

static void mount_tape(const Unit *unit, const char *path) {
    TapeReader *image = tape_reader_open(path, unit->tapes, unit->machine->diag);
    if (image) {
        drive_mount(unit->machine->devices, unit->number, image);
    }
}

static void unmount_tape(const Unit *unit) {
    Devices *devices = unit->machine->devices;
    Drive **drive = &devices->drives[unit->number];
    if (drive_was_written(*drive)) {
        diag_loss(devices->diag, NOWHERE,
                  "what was written on tape %s is lost; `swap` would keep it on another drive",
                  unit->name);
    }
    drive_check_unread(*drive);
    drive_free(*drive);
    *drive = NULL;
}

static bool find_container(const char *name, OutputKind *kind) {
    const TapeFormat *format = tape_format_named(name);
    *kind = format ? format->kind : *kind;
    return format != NULL;
}

static const char *save_tape(const Unit *unit, Output *stream, const char *format, bool ran) {
    if (!ran) {
        output_close(stream);
        return format;
    }
    Devices *devices = unit->machine->devices;
    const TapeFormat *container =
        format ? tape_format_named(format) : drive_format(devices, unit->number);
    TapeWriter *writer = tape_writer_new(stream, container);
    drive_save(devices, unit->number, writer);
    tape_writer_close(writer);
    return container->name;
}

const DeviceType tape_device = {
    .name = "tape",
    .naming = UNIT_DRIVE,
    .example = "1=reel.htap",
    .boots = BOOT_TAPE,
    .input = {"tape", "mount an image, which is never written, on drive N", "tape unit",
              tape_units},
    .mount = mount_tape,
    .unmount = unmount_tape,
    .output = {"tape-out", "save what drive N holds at the end", "tape unit", tape_units},
    .kind = OUTPUT_BINARY,
    .format_title = "tape",
    .find_format = find_container,
    .save = save_tape,
};
