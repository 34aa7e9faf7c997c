// Communication lines.
#include "emu/device/device_set.h"
#include "emu/job/mount/device_table.h"

static uint64_t line_units(const Equipment *equipment) {
    return equipment->lines;
}

static void mount_line(const Unit *unit, const char *path) {
    unit->machine->devices->lines_in[unit->number] = input_open(path, unit->machine->diag);
}

static void connect_line(const Unit *unit, Output *stream, const char *format) {
    (void)format;
    unit->machine->devices->lines_out[unit->number] = stream;
}

const DeviceType line_device = {
    .name = "line",
    .naming = UNIT_NUMBER,
    .example = "0=messages.bin",
    .input = {"line", "what arrives on communication line N", "communication line", line_units},
    .mount = mount_line,
    .output = {"line-out", "keep what is sent on line N", "communication line", line_units},
    .kind = OUTPUT_BINARY,
    .connect = connect_line,
};
