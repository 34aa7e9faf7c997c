// The devices that deal in plain text: the keyboard, the printer and the console typewriter.
#include <unistd.h>

#include "emu/device/device_set.h"
#include "emu/job/mount/device_table.h"

static uint64_t keyboard_units(const Equipment *equipment) {
    return equipment->keyboard;
}

// An operator at a terminal types a line at a time, so nothing there may be read ahead to sniff it.
static void mount_keyboard(const Unit *unit, const char *path) {
    Devices *devices = unit->machine->devices;
    bool live = strcmp(path, "/dev/tty") == 0 || (strcmp(path, "-") == 0 && isatty(STDIN_FILENO));
    devices->keyboard_input = (live ? input_open_raw : input_open)(path, devices->diag);
    if (devices->keyboard_input) {
        devices->keyboard_input->line_at_a_time = live;
        devices->keyboard =
            text_reader_open(devices->keyboard_input, &(TextOptions){.keep_tabs = true});
    }
}

const DeviceType keyboard_device = {
    .name = "keyboard",
    .input = {"keyboard", "what the operator types", "keyboard that a program can read",
              keyboard_units},
    .mount = mount_keyboard,
};

// A machine without a line printer prints on its typewriter.
static uint64_t printer_units(const Equipment *equipment) {
    (void)equipment;
    return 1;
}

static void connect_printer(const Unit *unit, Output *stream, const char *format) {
    (void)format;
    unit->machine->devices->printer.output = stream;
}

const DeviceType print_device = {
    .name = "print",
    .output = {"print", "the printer (default standard output)", "printer", printer_units},
    .shown = SHOWN_ON_OUTPUT,
    .kind = OUTPUT_TEXT,
    .connect = connect_printer,
};

static uint64_t console_units(const Equipment *equipment) {
    return equipment->console;
}

static void connect_console(const Unit *unit, Output *stream, const char *format) {
    (void)format;
    unit->machine->devices->console = stream;
}

const DeviceType console_device = {
    .name = "console",
    .output = {"console", "the typewriter (default standard error)", "console besides its printer",
               console_units},
    .shown = SHOWN_WITH_MESSAGES,
    .kind = OUTPUT_TEXT,
    .connect = connect_console,
};
