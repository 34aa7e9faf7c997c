#include "emu/job/operator.h"

#include <sys/stat.h>

#include "emu/debug/debugger.h"
#include "formats/base/path.h"

static bool find_unit(const Desk *desk, const DeviceType *device, const char *name, Unit *unit) {
    const ProgramRequest *program = &desk->job->program;
    *unit = (Unit){
        .machine = desk->machine, .name = name, .decks = &program->decks, .tapes = &program->tapes};
    if ((device->naming == UNIT_NONE) != (name == NULL)) {
        diag_trouble(desk->machine->diag, NOWHERE, "`%s` %s", device->name,
                     name ? "has no units" : "is followed by its unit");
        return false;
    }
    return device_find_unit(device, &device->input, unit);
}

// A script names files from its own folder. A job may come from anyone, so its script cannot leave
// that folder.
static char *medium_path(const Desk *desk, const char *name) {
    const char *script = desk->job->script;
    char *folder = path_folder(script ? script : "-");
    bool as_it_is = name[0] == '/' || (strcmp(folder, ".") == 0 && strcmp(name, "-") != 0);
    char *path = as_it_is ? copy_string(name) : path_joined(folder, name);
    char *inner = path_can_climb(name) ? NULL : path_within(folder, path);
    struct stat status;
    if (desk->job->descriptor &&
        (!inner || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))) {
        diag_trouble(desk->machine->diag, NOWHERE, "%s is not a plain file inside the job's folder",
                     name);
        free(path);
        path = NULL;
    }
    free(inner);
    free(folder);
    return path;
}

static bool mount(void *context, const char *device_name, const char *unit_name, const char *name) {
    const Desk *desk = context;
    Diag *diag = desk->machine->diag;
    const DeviceType *device = device_named(device_name);
    if (!device || !device->unmount) {
        diag_trouble(diag, NOWHERE, "%s is no device whose medium can be changed", device_name);
        return false;
    }
    Unit unit;
    char *path = find_unit(desk, device, unit_name, &unit) ? medium_path(desk, name) : NULL;
    if (path) {
        device->unmount(&unit);
        device->mount(&unit, path);
    }
    free(path);
    return !diag_in_trouble(diag);
}

static bool swap_tapes(void *context, const char *one, const char *other) {
    const Desk *desk = context;
    Unit units[2];
    if (!find_unit(desk, &tape_device, one, &units[0]) ||
        !find_unit(desk, &tape_device, other, &units[1])) {
        return false;
    }
    Devices *devices = desk->machine->devices;
    drive_exchange(devices, units[0].number, units[1].number);
    drive_rewind(devices, units[0].number);
    drive_rewind(devices, units[1].number);
    return true;
}

static bool boot(void *context, const char *device_name, Boot how) {
    Machine *machine = ((const Desk *)context)->machine;
    const DeviceType *device = device_named(device_name);
    BootMedium medium = device ? device->boots : BOOT_NONE;
    bool is_usual = medium == BOOT_CARDS || medium == BOOT_TAPE;
    if (medium == BOOT_NONE || !machine->family->boot ||
        !(is_usual || machine->model->equipment->boots_anything)) {
        diag_trouble(machine->diag, NOWHERE, "the %s cannot be booted from %s",
                     machine->model->name, device_name);
        return false;
    }
    how.medium = medium;
    machine->stop = STOP_NONE;
    return machine->family->boot(machine, how) || !machine_running(machine);
}

Operator operator_at(Desk *desk) {
    return (Operator){mount, swap_tapes, boot, desk};
}

static bool discard(void *context, const uint8_t *bytes, size_t size) {
    (void)context;
    (void)bytes;
    (void)size;
    return true;
}

void operator_follow_script(Run *run, const Job *job, Output *output) {
    Diag *diag = run->machine->diag;
    CommandSource *commands = command_source_open(job->script, diag);
    Output *nowhere = output_to_sink("(debugger)", (OutputSink){discard, NULL}, diag);
    if (commands) {
        debug_run(run, commands, output ? output : nowhere);
    }
    output_close(nowhere);
    command_source_close(commands);
}

bool script_media(const char *script, StringList *names, Arena *arena, Diag *diag) {
    CommandSource *commands = command_source_open(script, diag);
    if (commands) {
        debug_list_mounts(commands, names, arena);
    }
    command_source_close(commands);
    return !diag_in_trouble(diag);
}
