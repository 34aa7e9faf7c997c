// Starting a program. A boot runs the medium's own loader. For any other program this file stands
// in for the monitor: it loads each segment when asked, and takes the monitor's exits for the end.
#include <strings.h>

#include "emu/h200/system/brt.h"
#include "emu/h200/system/segment.h"
#include "emu/h200/system/system.h"

// In the monitor's communication area, the names of the program and then the segment.
enum { NAMES = 68, NAMES_LENGTH = PROGRAM_NAME_LENGTH + SEGMENT_NAME_LENGTH, AREA_END = 190 };

static void report_stop(H200System *system) {
    static const StopReason REASONS[] = {
        [H200_HALTED] = STOP_HALT,   [H200_EXITED] = STOP_EXIT, [H200_NEXT_SEGMENT] = STOP_EXIT,
        [H200_STARVED] = STOP_EMPTY, [H200_FAULT] = STOP_FAULT, [H200_DEVICE_FAILED] = STOP_TROUBLE,
    };
    const H200 *cpu = &system->cpu;
    machine_stop(&system->machine, REASONS[cpu->stop], cpu->at + cpu->relocation, "%s",
                 cpu->reason);
}

static bool names_match(const Segment *segment, const uint8_t *positions) {
    uint8_t names[NAMES_LENGTH];
    h200_encode_names(segment, names);
    for (size_t i = 0; i < NAMES_LENGTH; i++) {
        if (names[i] != (positions[i] & DATA_BITS)) {
            return false;
        }
    }
    return true;
}

static bool loads_communication_area(const Segment *segment) {
    for (size_t i = 0; i < segment->words.count; i++) {
        if (segment->words.items[i].address - NAMES < AREA_END - NAMES) {
            return true;
        }
    }
    return false;
}

// Loads segments from `index` through the next that has a start.
static bool load_from(H200System *system, size_t index) {
    Machine *machine = &system->machine;
    H200 *cpu = &system->cpu;
    const Object *program = machine->program;
    const Segment *segment;
    do {
        system->segment = index;
        segment = program->segments.items[index++];
        if (!machine_load_segment(machine, program, segment)) {
            return false;
        }
        system->keeps_names &= !loads_communication_area(segment);
    } while (!segment->has_start && index < program->segments.count);
    if (system->keeps_names) {
        h200_encode_names(segment, cpu->memory + NAMES);
        cpu->memory[NAMES] |= WORD_MARK;
        cpu->memory[NAMES + PROGRAM_NAME_LENGTH] |= WORD_MARK;
    }
    h200_set_loader(cpu, index == program->segments.count
                             ? NO_ADDRESS
                             : (uint32_t)property_number(&program->properties, PROPERTY_LOADER,
                                                         cpu->size - 1, NO_ADDRESS));
    h200_set_mode(cpu, system->first_width ? system->first_width : h200_starting_width(segment),
                  false);
    cpu->sr = segment->start;
    return true;
}

static void halt_if_startless(H200System *system) {
    if (!system->machine.program->segments.items[system->segment]->has_start) {
        machine_stop(&system->machine, STOP_EXIT, 0,
                     "loaded, but END names no start (--start); halt");
    }
}

// A program that has changed the names in the communication area gets the segment so named.
static void load_next(H200System *system) {
    const Object *program = system->machine.program;
    const uint8_t *names = system->cpu.memory + NAMES;
    size_t index = system->segment + 1;
    if (system->keeps_names && !names_match(program->segments.items[system->segment], names)) {
        for (index = 0;
             index < program->segments.count && !names_match(program->segments.items[index], names);
             index++) {
        }
        if (index == program->segments.count) {
            machine_stop(&system->machine, STOP_FAULT, system->cpu.sr,
                         "no segment is named %s, as the call to the monitor asks",
                         h200_text_of(names, NAMES_LENGTH).text);
            return;
        }
    }
    if (index >= program->segments.count) {
        machine_stop(&system->machine, STOP_EXIT, system->cpu.sr, "exit to the monitor");
    } else if (load_from(system, index)) {
        halt_if_startless(system);
    }
}

static bool is_wanted(const char *wanted, const char *name) {
    return !wanted || strcasecmp(wanted, name) == 0;
}

bool h200_load_program(H200System *system, bool start_given) {
    Machine *machine = &system->machine;
    const Object *program = machine->program;
    const char *name = property_text(machine->settings, "program");
    const char *part = property_text(machine->settings, "segment");
    if (!h200_check_object(program, machine->diag)) {
        return false;
    }
    system->cpu.stands_in_for_monitor = true;
    for (size_t i = 0; i < program->segments.count; i++) {
        const Segment *segment = program->segments.items[i];
        if (is_wanted(name, segment->program) && is_wanted(part, segment->name)) {
            // A source program of one segment may expect no monitor, and finds only zeros.
            system->keeps_names = program->segments.count > 1 ||
                                  !property_text(&segment->properties, PROPERTY_ADMODE);
            if (load_from(system, i) && !start_given) {
                halt_if_startless(system);
            }
            return machine_running(machine);
        }
    }
    diag_trouble(machine->diag, at_file(program->origin), "there is no segment%s%s%s%s",
                 part ? " " : "", part ? part : "", name ? " of the program " : "",
                 name ? name : "");
    return false;
}

static const struct {
    uint8_t trunk;
    const char *place;
} BOOT_DEVICES[] = {
    [BOOT_CARDS] = {TRUNK_CARDS, "in the reader"},
    [BOOT_TAPE] = {TRUNK_TAPE, "on tape 0 (--tape 0=FILE)"},
    [BOOT_PAPER_TAPE] = {TRUNK_PAPER_TAPE, "on paper tape (--paper-tape 0=FILE)"},
    [BOOT_DISK] = {TRUNK_DISK, "on the first track of disk 0 (--disk 0=FILE)"},
};

// A tape that begins with a label is booted twice.
bool h200_boot(H200System *system, Boot boot) {
    H200 *cpu = &system->cpu;
    uint32_t address = boot.has_address ? boot.address : 0;
    uint8_t device = DEVICE_INPUT | BOOT_DEVICES[boot.medium].trunk;
    bool read = h200_bootstrap(cpu, device, address);
    if (read && boot.medium == BOOT_TAPE &&
        h200_is_label(cpu->memory + address, cpu->size - address, LABEL_HEADER)) {
        read = h200_bootstrap(cpu, device, address);
    }
    if (cpu->stop == H200_STARVED ||
        (boot.medium == BOOT_TAPE && system->peripherals.drives[0].at_end) ||
        (system->peripherals.packs.status & NOT_FOUND)) {
        diag_trouble(system->machine.diag, NOWHERE, "there is nothing to boot %s",
                     BOOT_DEVICES[boot.medium].place);
        return false;
    }
    if (!read) {
        report_stop(system);
    }
    h200_set_mode(cpu, system->first_width ? system->first_width : 2, false);
    return read;
}

void h200_run_system(H200System *system, uint64_t budget) {
    Machine *machine = &system->machine;
    H200 *cpu = &system->cpu;
    for (bool advanced = true; advanced && budget > 0 && machine_running(machine);) {
        uint64_t before = cpu->steps;
        H200Stop stop = h200_run(cpu, budget);
        // The monitor's work is done before the budget ends, so that SR always names an
        // instruction.
        stop = stop == H200_RUNNING ? h200_monitor_request(cpu, cpu->sr) : stop;
        if (stop == H200_NEXT_SEGMENT) {
            load_next(system);
        } else if (stop == H200_EXITED && cpu->stop == H200_RUNNING) {
            machine_stop(machine, STOP_EXIT, cpu->sr, "exit to the monitor");
        } else if (stop != H200_RUNNING) {
            report_stop(system);
        }
        advanced = cpu->steps > before;
        budget -= cpu->steps - before;
    }
    machine->instructions = cpu->steps;
    machine->nanoseconds = h200_nanoseconds(cpu);
}
