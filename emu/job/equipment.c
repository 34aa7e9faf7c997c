#include "emu/job/equipment.h"

bool equipment_find_unit(const Machine *machine, UnitKind kind, const char *name, unsigned *unit) {
    static const char *const NAMES[] = {"tape unit", "paper-tape reader", "paper-tape punch"};
    const Equipment *equipment = machine->model->equipment;
    uint64_t units = kind == UNIT_TAPE           ? equipment->tapes
                     : kind == UNIT_PAPER_READER ? equipment->paper_readers
                                                 : equipment->paper_punches;
    uint64_t number = 0;
    bool found =
        kind == UNIT_TAPE && machine->family->parse_unit && machine->family->parse_unit(name, unit);
    if (!found && parse_number(name, 10, TAPE_UNITS - 1, &number)) {
        *unit = (unsigned)number;
        found = true;
    }
    if (!found || !(units >> *unit & 1)) {
        diag_trouble(machine->diag, NOWHERE, "the %s has no %s%s%s", machine->model->name,
                     NAMES[kind], units ? " " : "", units ? name : "");
        return false;
    }
    return true;
}

static bool asks_for(const Job *job, OutputDevice device) {
    for (size_t i = 0; i < job->outputs.count; i++) {
        const JobOutput *output = &job->outputs.items[i];
        if (output->device == device && (output->path || output->expected || output->format)) {
            return true;
        }
    }
    return false;
}

bool equipment_suits(const Machine *machine, const Job *job, bool from_deck) {
    const Equipment *has = machine->model->equipment;
    const TapeOptions *tapes = &job->program.tapes;
    const struct {
        bool asked, present;
        const char *device;
    } needs[] = {
        {job->cards != NULL, has->cards, "card reader (--cards)"},
        {asks_for(job, OUT_PUNCH), has->cards, "card punch (--punch)"},
        {asks_for(job, OUT_CONSOLE), has->console, "console besides its printer (--console)"},
        {job->keyboard != NULL, has->keyboard, "keyboard that a program can read (--keyboard)"},
        {job->run_on, has->line_printer, "line printer (--run-on)"},
        {tapes->format != NULL, has->tapes != 0, "tape unit (--tape-from)"},
        {job->saved_tape_format != NULL, has->tapes != 0, "tape unit (--tape-format)"},
        {tapes->layout != LAYOUT_INTERLEAVED, has->wide_tape, "three-quarter-inch tape (--layout)"},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if (needs[i].asked && !needs[i].present) {
            diag_trouble(machine->diag, NOWHERE, "the %s has no %s", machine->model->name,
                         needs[i].device);
            return false;
        }
    }
    if (job->program.libraries.count > 0 && !from_deck) {
        diag_trouble(machine->diag, NOWHERE, "--library has no use, since no deck is assembled");
        return false;
    }
    return settings_apply(machine->family, machine->settings,
                          job->boot == BOOT_NONE ? SETTING_LOAD : SETTING_BOOT, machine->diag);
}
