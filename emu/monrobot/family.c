// The Monrobot XI as the executor sees it.
#include "emu/monrobot/monrobot.h"

// Devices 1 to 3. The typewriter counts as the printer.
static const Equipment EQUIPMENT = {
    .paper_readers = 0x0E,
    .paper_punches = 0x0E,
    .keyboard = true,
};

static const MachineModel MODELS[] = {{"monrobot", "Monrobot XI", NULL, &EQUIPMENT}, {0}};

static const MachineSetting SETTINGS[] = {
    {"large-drum", NULL, "the 2,048-word drum, even if the program loads nothing above 3XX",
     SETTING_RUN},
    {0},
};

// In the order of their addresses.
static const MachineRegister REGISTERS[] = {{"FA0", 32}, {"FA1", 32}, {"FA2", 32}, {"FA3", 32},
                                            {"FA4", 32}, {"FA5", 32}, {"A", 32},   {0}};

static bool on_drum(const Monrobot *monrobot, uint32_t address) {
    return address <= MON_BAND_MASK || (monrobot->upper_drum && monrobot_is_address(address));
}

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

static void fit_drum(Monrobot *monrobot) {
    monrobot->upper_drum = property_text(monrobot->machine.settings, "large-drum") ||
                           loads_upper_drum(monrobot->machine.program);
    monrobot_decode_all(monrobot->operations, monrobot->upper_drum);
}

static bool create(Machine *machine) {
    fit_drum((Monrobot *)machine);
    return true;
}

static void destroy(Machine *machine) {
    Monrobot *monrobot = (Monrobot *)machine;
    for (size_t i = 0; i < MON_DEVICES; i++) {
        free(monrobot->queues[i].codes.items);
    }
    free(monrobot->restarts.items);
    free(monrobot->cards);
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
            LIST_ADD(&monrobot->queues[numbers.items[0] - 1].codes, (uint8_t)numbers.items[i]);
        }
    }
}

static void set_next_address(Machine *machine, uint32_t address) {
    Monrobot *monrobot = (Monrobot *)machine;
    if (!on_drum(monrobot, address)) {
        machine_stop(machine, STOP_FAULT, address, "there is no such address on the drum");
        return;
    }
    monrobot->address = address;
    monrobot->turn = MON_TURN_FETCH;
}

static bool load(Machine *machine, bool start_given) {
    Monrobot *monrobot = (Monrobot *)machine;
    const Object *program = machine->program;
    fit_drum(monrobot);
    for (size_t i = 0; i < program->segments.count; i++) {
        if (!machine_load_segment(machine, program, program->segments.items[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < program->properties.count; i++) {
        obey_directive(monrobot, &program->properties.items[i]);
    }
    if (program->segments.count > 0 && program->segments.items[0]->has_start) {
        set_next_address(machine, program->segments.items[0]->start);
    } else if (!start_given) {
        diag_finding(machine->diag, at_file(program->origin),
                     "the program has no `start` line, and there is no --start");
        return false;
    }
    return machine_running(machine);
}

static void show_results(Machine *machine, Output *output) {
    const Monrobot *monrobot = (const Monrobot *)machine;
    for (size_t i = 0; i < machine->program->properties.count; i++) {
        const Property *line = &machine->program->properties.items[i];
        MonrobotNumbers range;
        if (strcmp(line->name, "show") != 0 ||
            monrobot_parse_directive(line->name, line->value, &range)) {
            continue;
        }
        for (uint32_t address = range.items[0]; address <= range.items[1]; address++) {
            if (on_drum(monrobot, address)) {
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

static uint32_t next_address(const Machine *machine) {
    return ((const Monrobot *)machine)->address;
}

static uint32_t memory_size(const Machine *machine) {
    return ((const Monrobot *)machine)->upper_drum ? MON_ADDRESS_END : MON_BAND_MASK + 1;
}

static bool examine(const Machine *machine, uint32_t address, uint64_t *value) {
    const Monrobot *monrobot = (const Monrobot *)machine;
    *value = on_drum(monrobot, address) ? monrobot->drum[address] : 0;
    return on_drum(monrobot, address);
}

static bool deposit(Machine *machine, uint32_t address, uint64_t value) {
    Monrobot *monrobot = (Monrobot *)machine;
    if (on_drum(monrobot, address)) {
        monrobot->drum[address] = (uint32_t)value;
    }
    return on_drum(monrobot, address);
}

static uint64_t get_register(const Machine *machine, size_t index) {
    return ((const Monrobot *)machine)->drum[index];
}

static void set_register(Machine *machine, size_t index, uint64_t value) {
    ((Monrobot *)machine)->drum[index] = (uint32_t)value;
}

static void describe(const Machine *machine, uint32_t address, Instruction *instruction) {
    const Monrobot *monrobot = (const Monrobot *)machine;
    uint64_t word = 0;
    examine(machine, address, &word);
    if (address != monrobot->address) {
        monrobot_describe_pair((uint32_t)word, instruction);
    } else if (monrobot->turn == MON_TURN_RIGHT) {
        monrobot_describe((uint16_t)monrobot->word, instruction);
    } else {
        monrobot_describe((uint16_t)(word >> 16), instruction);
    }
}

const MachineFamily monrobot_family = {
    .name = "monrobot",
    .language = "Monrobot XI program text",
    .models = MODELS,
    .settings = SETTINGS,
    .punch_code = "029",
    .tape_format = "tap",
    .print_positions = 160,
    .switches = 0x1FE,
    .address_digits = MONROBOT_DIGITS,
    .address_width = 3,
    .word_digits = MONROBOT_DIGITS,
    .word_width = 8,
    .word_bits = 32,
    .recognise = monrobot_recognise,
    .assemble = monrobot_assemble,
    .disassemble = monrobot_disassemble,
    .recognise_listing = monrobot_recognise_listing,
    .listed_card = monrobot_listed_card,
    .listed_number = {0, 5},
    .size = sizeof(Monrobot),
    .create = create,
    .destroy = destroy,
    .load = load,
    .run = monrobot_run,
    .show_results = show_results,
    .next_address = next_address,
    .set_next_address = set_next_address,
    .memory_size = memory_size,
    .examine = examine,
    .deposit = deposit,
    .registers = REGISTERS,
    .get_register = get_register,
    .set_register = set_register,
    .describe = describe,
    .operation_name = monrobot_operation_name,
};
