// The stored libraries and the files of GCOS.
#include "emu/ge635/system/gcos/gcos.h"
#include "emu/device/device_set.h"
#include "emu/job/mount/device_table.h"

static uint64_t gcos_units(const Equipment *equipment) {
    return equipment->gcos;
}

static void mount_library(const Unit *unit, const char *path) {
    gcos_mount_library(unit->machine, path, unit->machine->devices->trailing_cards);
}

const DeviceType system_device = {
    .name = "system",
    .takes_several = true,
    .input = {"system", "run a GCOS job with this stored library, a file or a folder", "GCOS",
              gcos_units},
    .mount = mount_library,
};

static void give_file(const Unit *unit, const char *path) {
    gcos_give_file(unit->machine, unit->name, path, unit->decks);
}

static void want_file(const Unit *unit, Output *stream, const char *format) {
    (void)stream;
    (void)format;
    gcos_want_file(unit->machine, unit->name);
}

static const char *save_file(const Unit *unit, Output *stream, const char *format, bool ran) {
    if (ran) {
        gcos_save_file(unit->machine, unit->name, stream);
    }
    output_close(stream);
    return format;
}

const DeviceType file_device = {
    .name = "file",
    .naming = UNIT_NAME,
    .example = "IN=orders.txt",
    .input = {"file", "the GCOS file of that code: text, a deck or words", "GCOS", gcos_units},
    .mount = give_file,
    .output = {"file-out", "keep the GCOS file of that code", "GCOS", gcos_units},
    .kind = OUTPUT_TEXT,
    .connect = want_file,
    .save = save_file,
};
