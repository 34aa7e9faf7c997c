// What an operator sets up on the disks, the clock and the IBM tape features.
#include "emu/device/unit_list.h"
#include "emu/h200/io/peripherals.h"

static bool refuse_setting(const Machine *machine, const char *name, const char *wanted) {
    diag_trouble(machine->diag, NOWHERE, "--set %s takes %s, not '%s'", name, wanted,
                 property_text(machine->settings, name));
    return false;
}

// Numbers the switches by their bits in the address register.
static bool parse_switch(const char *text, unsigned *bit) {
    static const char *const NAMES[] = {"format", "data", "a", "b"};
    for (*bit = 0; *bit < COUNT_OF(NAMES); ++*bit) {
        if (strcmp(NAMES[*bit], text) == 0) {
            return true;
        }
    }
    return false;
}

static bool set_disk_switches(H200Peripherals *peripherals) {
    const char *text = property_text(peripherals->machine->settings, "disk-protect");
    uint64_t switches = 0;
    if (!parse_unit_list(text, parse_switch, PERMITS, &switches)) {
        return refuse_setting(peripherals->machine, "disk-protect",
                              "any of format, data, a and b, with commas between");
    }
    peripherals->disk_switches_off = (unsigned)switches;
    return true;
}

static bool set_mass_memory(const Machine *machine) {
    const char *text = property_text(machine->settings, "mass-memory");
    const DiskType *type = text ? disk_type_named(text) : NULL;
    if (text && !(type && machine->model->equipment->disks[type->kind] >> FIRST_MASS_MEMORY & 1)) {
        return refuse_setting(machine, "mass-memory", "251, 252 or 253");
    }
    for (unsigned drive = 0; type && drive < H200_DRIVES; drive++) {
        disk_choose_type(machine->devices, FIRST_MASS_MEMORY + drive, type);
    }
    return true;
}

static bool set_clock(H200Peripherals *peripherals) {
    static const unsigned LIMITS[] = {24, 60, 60};
    const char *text = property_text(peripherals->machine->settings, "time");
    for (size_t i = 0; text && i < COUNT_OF(LIMITS); i++) {
        uint64_t number = 0;
        if (!scan_number(&text, 10, &number) || number >= LIMITS[i] ||
            *text++ != (i + 1 < COUNT_OF(LIMITS) ? ':' : '\0')) {
            return refuse_setting(peripherals->machine, "time", "a time of day such as 14:05:00");
        }
        peripherals->clock.first_second = 60 * peripherals->clock.first_second + (unsigned)number;
    }
    return true;
}

static bool set_ibm_tapes(const Machine *machine) {
    uint64_t drives = 0;
    if (!parse_unit_list(property_text(machine->settings, "ibm-tape"), NULL,
                         (1U << H200_DRIVES) - 1, &drives)) {
        return refuse_setting(machine, "ibm-tape", "drives from 0 to 7, with commas between");
    }
    drives_make_bcd(machine->devices, drives);
    return true;
}

bool h200_set_up_controls(H200Peripherals *peripherals) {
    return set_disk_switches(peripherals) && set_mass_memory(peripherals->machine) &&
           set_clock(peripherals) && set_ibm_tapes(peripherals->machine);
}

void h200_release_controls(H200Peripherals *peripherals) {
    record_buffer_free(&peripherals->record);
    free(peripherals->words.items);
    spool_free(peripherals->reel.passed);
}
