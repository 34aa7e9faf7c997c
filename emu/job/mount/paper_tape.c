// Paper-tape readers and punches. A punch makes a byte for each row; a reader also takes pictures.
#include "formats/papertape/paper_tape.h"
#include "emu/device/device_set.h"
#include "emu/job/mount/device_table.h"

static uint64_t reader_units(const Equipment *equipment) {
    return equipment->paper_readers;
}

static uint64_t punch_units(const Equipment *equipment) {
    return equipment->paper_punches;
}

static void mount_reader(const Unit *unit, const char *path) {
    unit->machine->devices->paper_readers[unit->number] =
        paper_tape_rows(input_open(path, unit->machine->diag));
}

static void unmount_reader(const Unit *unit) {
    input_close(unit->machine->devices->paper_readers[unit->number]);
    unit->machine->devices->paper_readers[unit->number] = NULL;
    unit->machine->devices->paper_tape_changes++;
}

static void connect_punch(const Unit *unit, Output *stream, const char *format) {
    (void)format;
    unit->machine->devices->paper_punches[unit->number] = stream;
}

const DeviceType paper_tape_device = {
    .name = "paper-tape",
    .naming = UNIT_NUMBER,
    .example = "1=data.ptp",
    .boots = BOOT_PAPER_TAPE,
    .input = {"paper-tape", "paper tape for reader N", "paper-tape reader", reader_units},
    .mount = mount_reader,
    .unmount = unmount_reader,
    .output = {"paper-tape-out", "keep what punch N makes", "paper-tape punch", punch_units},
    .kind = OUTPUT_BINARY,
    .connect = connect_punch,
};
