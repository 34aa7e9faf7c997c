#include "emu/monrobot/system/loader.h"

#include "emu/monrobot/system/directives.h"

static bool loads_upper_drum(const Object *program) {
    for (size_t i = 0; program && i < program->segments.count; i++) {
        const Segment *segment = program->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            if (segment->words.items[j].address >= MON_UPPER_DRUM) {
                return true;
            }
        }
    }
    return false;
}

void monrobot_fit_drum(Monrobot *monrobot) {
    monrobot->upper_drum = property_text(monrobot->machine.settings, "large-drum") ||
                           loads_upper_drum(monrobot->machine.program);
    monrobot_decode_all(monrobot->operations, monrobot->upper_drum);
}

static void load_card(Monrobot *monrobot, const MonrobotNumbers *numbers) {
    size_t number = numbers->items[0];
    if (!monrobot->cards) {
        monrobot->cards = allocate(MON_MAX_CARDS, sizeof *monrobot->cards);
    }
    monrobot->card_count = number > monrobot->card_count ? number : monrobot->card_count;
    memcpy(monrobot->cards[number - 1].registers + numbers->items[1], numbers->items + 2,
           (numbers->count - 2) * sizeof *numbers->items);
}

static void obey_directive(Monrobot *monrobot, const Property *line) {
    MonrobotNumbers numbers;
    if (monrobot_parse_directive(line->name, line->value, &numbers)) {
        return;
    }
    if (strcmp(line->name, "then") == 0) {
        LIST_ADD(&monrobot->restarts, numbers.items[0]);
    } else if (strcmp(line->name, "card") == 0) {
        load_card(monrobot, &numbers);
    } else if (strcmp(line->name, "input") == 0) {
        for (size_t i = 1; i < numbers.count; i++) {
            LIST_ADD(&monrobot->buffers[numbers.items[0] - 1].codes, (uint8_t)numbers.items[i]);
        }
    }
}

void monrobot_set_next_address(Machine *machine, uint32_t address) {
    Monrobot *monrobot = (Monrobot *)machine;
    if (!monrobot_on_drum(monrobot, address)) {
        machine_stop(machine, STOP_FAULT, address, "there is no such address on the drum");
        return;
    }
    monrobot->control.address = address;
    monrobot->control.turn = MON_TURN_FETCH;
}

bool monrobot_load(Machine *machine, bool start_given) {
    Monrobot *monrobot = (Monrobot *)machine;
    const Object *program = machine->program;
    monrobot_fit_drum(monrobot);
    for (size_t i = 0; i < program->segments.count; i++) {
        if (!machine_load_segment(machine, program, program->segments.items[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < program->properties.count; i++) {
        obey_directive(monrobot, &program->properties.items[i]);
    }
    if (program->segments.count > 0 && program->segments.items[0]->has_start) {
        monrobot_set_next_address(machine, program->segments.items[0]->start);
    } else if (!start_given) {
        diag_finding(machine->diag, at_file(program->origin),
                     "the program has no `start` line, and there is no --start");
        return false;
    }
    return machine_running(machine);
}

void monrobot_show_results(Machine *machine, Output *output) {
    const Monrobot *monrobot = (const Monrobot *)machine;
    for (size_t i = 0; i < machine->program->properties.count; i++) {
        const Property *line = &machine->program->properties.items[i];
        MonrobotNumbers range;
        if (strcmp(line->name, "show") != 0 ||
            monrobot_parse_directive(line->name, line->value, &range)) {
            continue;
        }
        for (uint32_t address = range.items[0]; address <= range.items[1]; address++) {
            if (monrobot_on_drum(monrobot, address)) {
                output_printf(output, "%s %s\n", monrobot_number(address, 3).text,
                              monrobot_number(monrobot->drum[address], 8).text);
            }
        }
    }
    for (uint32_t card = 0; card < monrobot->card_count; card++) {
        for (uint32_t i = 0; i < MON_CARD_REGISTERS; i++) {
            if (monrobot->cards[card].written[i]) {
                output_printf(output, "card %s %s %s\n", monrobot_number(card + 1, 2).text,
                              monrobot_number(i, 2).text,
                              monrobot_number(monrobot->cards[card].registers[i], 8).text);
            }
        }
    }
}
