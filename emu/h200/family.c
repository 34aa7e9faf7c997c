// The Honeywell Series 200, as the executor sees it.
#include "emu/h200/cpu/notation.h"
#include "emu/h200/cpu/unmarked.h"
#include "emu/h200/easycoder/disassembler.h"
#include "emu/h200/easycoder/easycoder.h"
#include "emu/h200/system/brt.h"
#include "emu/h200/system/system.h"

enum { MAX_FORM_LINES = 1000, LAST_TRUNK = 037, ADDRESS_BITS = 19, SWITCHES = 0xFF };

enum { EIGHT_UNITS = (1 << H200_DRIVES) - 1 };

static const Equipment EQUIPMENT = {
    .tapes = EIGHT_UNITS,
    .paper_readers = 1,
    .paper_punches = 1,
    .lines = 1,
    .disks = {[DISK_PACK] = EIGHT_UNITS,
              [DISK_270] = EIGHT_UNITS << FIRST_DRUM,
              [DISK_251] = EIGHT_UNITS << FIRST_MASS_MEMORY,
              [DISK_252] = EIGHT_UNITS << FIRST_MASS_MEMORY,
              [DISK_253] = EIGHT_UNITS << FIRST_MASS_MEMORY},
    .boots_anything = true,
    .wide_tape = true,
    .seven_track_tape = true,
    .cards = true,
    .line_printer = true,
    .console = true,
    .keyboard = true,
};

static const MachineModel MODELS[] = {
    {"h200", "Honeywell 200", &h200_models[MODEL_200], &EQUIPMENT},
    {"h120", "Honeywell 120", &h200_models[MODEL_120], &EQUIPMENT},
    {"h1200", "Honeywell 1200", &h200_models[MODEL_1200], &EQUIPMENT},
    {"h2200", "Honeywell 2200", &h200_models[MODEL_2200], &EQUIPMENT},
    {"h4200", "Honeywell 4200", &h200_models[MODEL_4200], &EQUIPMENT},
    {0},
};

static const MachineModel IN_8200 = {"h8200", "", &h200_models[MODEL_8200], &EQUIPMENT};

static const MachineSetting SETTINGS[] = {
    {"program", "NAME", "load this program of a binary deck or tape", SETTING_LOAD},
    {"segment", "NAME", "load this segment first", SETTING_LOAD},
    {"admode", "N", "start with addresses of 2, 3 or 4 characters", SETTING_RUN},
    {"form-lines", "N", "the printer senses the end of the form after N lines", SETTING_RUN},
    {"204a", "TRUNK", "the octal address of the three-quarter-inch tape control (05)", SETTING_RUN},
    {"ibm-tape", "DRIVE,...", "these drives hold IBM's BCD tape, and their control translates it",
     SETTING_RUN},
    {"disk-protect", "SWITCH,...", "turn off the disks' permit switches: format, data, a, b",
     SETTING_RUN},
    {"mass-memory", "TYPE", "a blank mass memory is a 251 (the default), 252 or 253", SETTING_RUN},
    {"time", "HH:MM:SS", "the time of day when the run begins (00:00:00)", SETTING_RUN},
    {"hsm", NULL, "after the run, print the dump that HSM asks for", SETTING_LOAD},
    {"unlabelled", NULL, "hwasm --to tape writes the segments alone", SETTING_TAPE},
    {0},
};

typedef enum { SR, AAR, BAR, CSR, EIR, IIR, VARIANT, INDICATORS, ADMODE } Register;

static const MachineRegister REGISTERS[] = {
    {"SR", ADDRESS_BITS},
    {"AAR", ADDRESS_BITS},
    {"BAR", ADDRESS_BITS},
    {"CSR", ADDRESS_BITS},
    {"EIR", ADDRESS_BITS},
    {"IIR", ADDRESS_BITS},
    {"V", 6},
    {"INDICATORS", 5},
    {"ADMODE", 3},
    {0},
};

static const uint8_t REGISTER_NUMBERS[] = {
    [CSR] = REGISTER_CSR, [EIR] = REGISTER_EIR, [IIR] = REGISTER_IIR};

static H200 *cpu_of(Machine *machine) {
    return &((H200System *)machine)->cpu;
}

static const H200 *view_of(const Machine *machine) {
    return &((const H200System *)machine)->cpu;
}

static unsigned recognise(Source *source) {
    enum { CERTAIN = 95 };
    return h200_is_binary_deck(source) ? CERTAIN : h200_recognise_source(source);
}

static void assemble(Assembly *assembly) {
    (h200_is_binary_deck(assembly->source) ? h200_read_binary_deck : h200_assemble)(assembly);
}

static bool read_setting(Machine *machine, const char *name, unsigned radix, unsigned least,
                         unsigned most, unsigned *value) {
    const char *text = property_text(machine->settings, name);
    uint64_t number = *value;
    if (text && !(parse_number(text, radix, most, &number) && number >= least)) {
        diag_trouble(machine->diag, NOWHERE,
                     radix == 8 ? "--set %s takes an octal number from %o to %o, not '%s'"
                                : "--set %s takes a number from %u to %u, not '%s'",
                     name, least, most, text);
        return false;
    }
    *value = (unsigned)number;
    return true;
}

// With --code h400 the reader and punch begin in the special code, which is that one.
static bool create(Machine *machine) {
    H200System *system = (H200System *)machine;
    H200Peripherals *peripherals = &system->peripherals;
    h200_init(&system->cpu, machine->model->details);
    system->cpu.peripherals = peripherals;
    const PunchCode *special = punch_code_named("h400");
    CardControl cards = {
        devices_card_code(machine->devices) == special ? special : punch_code_named("h200"), false};
    *peripherals = (H200Peripherals){
        .machine = machine, .reader = cards, .punch = cards, .wide_trunk = TRUNK_WIDE_TAPE};
    unsigned widest = system->cpu.model->features & FEATURE_LONG_ADDRESSES ? 4 : 3;
    return read_setting(machine, "admode", 10, 2, widest, &system->first_width) &&
           read_setting(machine, "form-lines", 10, 1, MAX_FORM_LINES, &peripherals->form_lines) &&
           read_setting(machine, "204a", 8, 0, LAST_TRUNK, &peripherals->wide_trunk) &&
           h200_set_up_controls(peripherals);
}

static void destroy(Machine *machine) {
    H200System *system = (H200System *)machine;
    if (system->cpu.memory) {
        h200_release(&system->cpu);
    }
    h200_release_controls(&system->peripherals);
}

static bool load(Machine *machine, bool start_given) {
    return h200_load_program((H200System *)machine, start_given);
}

static bool boot(Machine *machine, Boot how) {
    return h200_boot((H200System *)machine, how);
}

static void run(Machine *machine, uint64_t budget) {
    cpu_of(machine)->switches = (uint8_t)(machine->switches >> 1);
    h200_run_system((H200System *)machine, budget);
}

static void show_results(Machine *machine, Output *output) {
    const H200 *cpu = cpu_of(machine);
    const PropertyList *properties = &machine->program->properties;
    if (!property_text(machine->settings, "hsm")) {
        return;
    }
    if (!property_text(properties, PROPERTY_DUMP_FROM)) {
        diag_note(machine->diag, NOWHERE, "warning: --set hsm, but the program has no HSM card");
        return;
    }
    uint32_t last = cpu->size - 1;
    h200_write_dump(cpu, (uint32_t)property_number(properties, PROPERTY_DUMP_FROM, last, last),
                    (uint32_t)property_number(properties, PROPERTY_DUMP_TO, last, last), output);
}

// The executor's addresses are those of storage, after any relocation.
static uint32_t next_address(const Machine *machine) {
    return view_of(machine)->sr + view_of(machine)->relocation;
}

static void set_next_address(Machine *machine, uint32_t address) {
    cpu_of(machine)->sr = (address - cpu_of(machine)->relocation) % H200_MAX_MEMORY;
}

static uint32_t memory_size(const Machine *machine) {
    return view_of(machine)->size;
}

static bool examine(const Machine *machine, uint32_t address, uint64_t *value) {
    const H200 *cpu = view_of(machine);
    *value = address < cpu->size ? cpu->memory[address] : 0;
    return address < cpu->size;
}

static bool deposit(Machine *machine, uint32_t address, uint64_t value) {
    H200 *cpu = cpu_of(machine);
    if (address < cpu->size) {
        cpu->memory[address] =
            (uint8_t)(value | (h200_is_marks_only(value) ? cpu->memory[address] : 0));
    }
    return address < cpu->size;
}

static uint64_t get_register(const Machine *machine, size_t index) {
    const H200 *cpu = view_of(machine);
    switch ((Register)index) {
    case SR: return cpu->sr;
    case AAR: return cpu->aar;
    case BAR: return cpu->bar;
    case VARIANT: return cpu->variant;
    case INDICATORS: return cpu->indicators;
    case ADMODE: return cpu->width;
    default: return cpu->registers[REGISTER_NUMBERS[index]];
    }
}

static void set_register(Machine *machine, size_t index, uint64_t value) {
    H200 *cpu = cpu_of(machine);
    uint32_t bits = (uint32_t)value & ((UINT32_C(1) << REGISTERS[index].bits) - 1);
    switch ((Register)index) {
    case SR: cpu->sr = bits; break;
    case AAR: cpu->aar = bits; break;
    case BAR: cpu->bar = bits; break;
    case VARIANT: cpu->variant = (uint8_t)bits; break;
    case INDICATORS: cpu->indicators = (uint8_t)bits; break;
    case ADMODE:
        h200_set_mode(cpu, bits >= 2 && bits <= 4 ? bits : cpu->width, cpu->trapping);
        break;
    default: cpu->registers[REGISTER_NUMBERS[index]] = bits;
    }
}

static void describe(const Machine *machine, uint32_t address, Instruction *instruction) {
    h200_describe(view_of(machine), address, instruction);
}

const Language easycoder_language = {
    .name = "easycoder",
    .title = "Easycoder",
    .families = (const char *const[]){"h200", NULL},
    .recognise = recognise,
    .assemble = assemble,
    .takes_libraries = true,
    .recognise_listing = h200_recognise_listing,
    .listed_card = h200_listed_card,
    .listed_number = {0, 7},
};

const MachineFamily h200_family = {
    .name = "h200",
    .language = &easycoder_language,
    .models = MODELS,
    .side_model = &IN_8200,
    .settings = SETTINGS,
    .punch_code = "h200",
    .tape_format = "mti",
    .print_positions = H200_PRINT_POSITIONS,
    .switches = SWITCHES << 1,
    .address_digits = "01234567", // as the console shows them; Easycoder writes decimal
    .address_width = 6,
    .word_digits = "01234567",
    .word_width = 3,
    .word_bits = 8,
    .recognise_tape = h200_recognise_tape,
    .read_tape = h200_read_tape,
    .write_cards = h200_write_cards,
    .write_tape = h200_write_tape,
    .disassemble = h200_disassemble,
    .size = sizeof(H200System),
    .create = create,
    .destroy = destroy,
    .load = load,
    .boot = boot,
    .run = run,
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
    .describe_characters = h200_describe_unmarked,
    .operation_name = h200_operation_name,
    .inspector = &h200_inspector,
};
