// The Honeywell 400 and 1400, as the executor sees them.
#include "emu/device/unit_list.h"
#include "emu/h400/cpu/orders.h"
#include "emu/h400/easy/disassembler.h"
#include "emu/h400/easy/easy.h"
#include "emu/h400/isa/notation.h"
#include "emu/h400/isa/segment.h"
#include "emu/h400/system/binary_deck.h"
#include "emu/h400/system/inspector.h"
#include "emu/h400/system/monitor.h"
#include "emu/h400/system/program_tape.h"

enum { MAX_FORM_LINES = 1000 };

// Paper tape, lines and discs are numbered by their general-purpose channels, from 1.
static const Equipment H400_EQUIPMENT = {
    .tapes = (1U << H400_TAPES) - 1,
    .paper_readers = 0x0E,
    .paper_punches = 0x06,
    .lines = 0x06,
    .disks = {[DISK_H460] = 0x06},
    .wide_tape = true,
    .cards = true,
    .line_printer = true,
    .console = true,
};

static const Equipment H1400_EQUIPMENT = {
    .tapes = (1U << H1400_TAPES) - 1,
    .paper_readers = 0x3E,
    .paper_punches = 0x1E,
    .lines = 0x1E,
    .disks = {[DISK_H460] = 0x1E},
    .wide_tape = true,
    .cards = true,
    .line_printer = true,
    .console = true,
};

static const MachineModel MODELS[] = {
    {"h400", "Honeywell 400", &H400_MODEL, &H400_EQUIPMENT},
    {"h1400", "Honeywell 1400", &H1400_MODEL, &H1400_EQUIPMENT},
    {0},
};

static const MachineSetting SETTINGS[] = {
    {"program", "NAME", "run only this program of the deck", SETTING_RUN},
    {"segment", "NAME", "load this segment first", SETTING_RUN},
    {"exit-dump", "FROM:COUNT", "the Monitor prints these words at each EXIT", SETTING_RUN},
    {"exit-dump-tape", "UNIT", "the Monitor prints this tape at each EXIT", SETTING_RUN},
    {"print-storage", NULL, "the printer has the print storage option, and calls location 24",
     SETTING_RUN},
    {"form-lines", "N", "PRS E skips to the head of form after N lines", SETTING_RUN},
    {"reel-words", "N", "a tape ends, and calls location 20, after N words", SETTING_RUN},
    {"ibm-tape", "UNIT,...", "these units hold IBM's BCD tape, on a 436-1 control", SETTING_RUN},
    {"ibm-translate", NULL, "the 436-1 gives each frame in the H-400's code", SETTING_RUN},
    {"write-error", "N", "the Nth record written is reported bad, by a call to location 19",
     SETTING_RUN},
    {"print-error", "N", "likewise the Nth line printed, to location 23", SETTING_RUN},
    {"read-error", "N", "likewise the Nth card read, to location 25", SETTING_RUN},
    {"punch-error", "N", "likewise the Nth card punched, to location 27", SETTING_RUN},
    {0},
};

// The first four are in the order of their numbers, and the banks follow in the same order.
static const MachineRegister REGISTERS[] = {
    {"SR", 12},    {"X1", 12},    {"X2", 12},    {"X3", 12}, {"SRBANK", 3},
    {"X1BANK", 3}, {"X2BANK", 3}, {"X3BANK", 3}, {0},
};

static bool read_number_setting(Machine *machine, const char *name, uint64_t most,
                                uint64_t *value) {
    const char *text = property_text(machine->settings, name);
    *value = 0;
    if (text && !parse_number(text, 10, most, value)) {
        diag_trouble(machine->diag, NOWHERE, "--set %s takes a number up to %llu, not '%s'", name,
                     (unsigned long long)most, text);
        return false;
    }
    return true;
}

static bool read_error_settings(Machine *machine, uint64_t until_error[H400_DEVICES]) {
    static const char *const NAMES[H400_DEVICES] = {
        [H400_TAPE_WRITER] = "write-error",
        [H400_PRINTER] = "print-error",
        [H400_READER] = "read-error",
        [H400_PUNCH] = "punch-error",
    };
    for (size_t device = 0; device < H400_DEVICES; device++) {
        if (!read_number_setting(machine, NAMES[device], UINT32_MAX, &until_error[device])) {
            return false;
        }
    }
    return true;
}

static bool read_ibm_settings(H400 *cpu) {
    const Machine *machine = &cpu->machine;
    const char *text = property_text(machine->settings, "ibm-tape");
    uint64_t units = 0;
    cpu->options.translates_ibm = property_text(machine->settings, "ibm-translate") != NULL;
    if (!parse_unit_list(text, NULL, machine->model->equipment->tapes, &units)) {
        diag_trouble(machine->diag, NOWHERE,
                     "--set ibm-tape takes tape units with commas between, not '%s'", text);
        return false;
    }
    if (cpu->options.translates_ibm && units == 0) {
        diag_trouble(machine->diag, NOWHERE, "--set ibm-translate needs --set ibm-tape");
        return false;
    }
    drives_make_bcd(machine->devices, units);
    return true;
}

static unsigned recognise(Source *source) {
    enum { CERTAIN = 100 };
    return h400_binary_deck_is_next(source) ? CERTAIN : easy_recognise(source);
}

static void assemble(Assembly *assembly) {
    if (h400_binary_deck_is_next(assembly->source)) {
        h400_read_binary_decks(assembly);
    } else {
        easy_assemble(assembly);
    }
}

static bool create(Machine *machine) {
    H400 *cpu = (H400 *)machine;
    cpu->model = machine->model->details;
    h400_reset(cpu, H400_MAX_MODULES);

    uint64_t form_lines;
    if (!h400_monitor_create(cpu) ||
        !read_number_setting(machine, "form-lines", MAX_FORM_LINES, &form_lines) ||
        !read_number_setting(machine, "reel-words", UINT32_MAX, &cpu->options.reel_words)) {
        return false;
    }
    cpu->options.form_lines = (unsigned)form_lines;
    cpu->options.print_storage = property_text(machine->settings, "print-storage") != NULL;
    return read_error_settings(machine, cpu->until_error) && read_ibm_settings(cpu) &&
           h400_check_channels(cpu);
}

static void destroy(Machine *machine) {
    H400 *cpu = (H400 *)machine;
    h400_monitor_destroy(cpu);
    record_buffer_free(&cpu->record);
}

static bool load(Machine *machine, bool start_given) {
    return h400_monitor_load((H400 *)machine, start_given);
}

static bool boot(Machine *machine, Boot how) {
    return h400_monitor_boot((H400 *)machine, how);
}

static void run(Machine *machine, uint64_t budget) {
    h400_run((H400 *)machine, budget);
}

// A halt stops the processor, but not a card that is already moving.
static void press_start(Machine *machine) {
    h400_complete_transfer((H400 *)machine);
}

static void finish(Machine *machine) {
    H400 *cpu = (H400 *)machine;
    if (cpu->transfer.kind == TRANSFER_PUNCH || machine->stop == STOP_HALT) {
        h400_complete_transfer(cpu);
        machine->nanoseconds = h400_nanoseconds(cpu);
    }
}

static uint32_t next_address(const Machine *machine) {
    return h400_next_address((const H400 *)machine);
}

static void set_next_address(Machine *machine, uint32_t address) {
    h400_set_next_address((H400 *)machine, address);
}

static uint32_t memory_size(const Machine *machine) {
    return ((const H400 *)machine)->size;
}

static bool examine(const Machine *machine, uint32_t address, uint64_t *value) {
    const H400 *cpu = (const H400 *)machine;
    *value = address < cpu->size ? cpu->memory[address] : 0;
    return address < cpu->size;
}

static bool deposit(Machine *machine, uint32_t address, uint64_t value) {
    H400 *cpu = (H400 *)machine;
    if (address < cpu->size) {
        h400_store(cpu, address, value);
    }
    return address < cpu->size;
}

static uint64_t get_register(const Machine *machine, size_t index) {
    const H400 *cpu = (const H400 *)machine;
    unsigned number = index % H400_REGISTER_COUNT;
    return index == number ? h400_register(cpu, number) : cpu->banks[number] / H400_BANK_WORDS;
}

static void set_register(Machine *machine, size_t index, uint64_t value) {
    H400 *cpu = (H400 *)machine;
    unsigned number = index % H400_REGISTER_COUNT;
    if (index == number) {
        h400_set_register(cpu, number, (unsigned)value);
    } else if (value < cpu->size / H400_BANK_WORDS) {
        cpu->banks[number] = (uint32_t)value * H400_BANK_WORDS;
    }
}

static void describe_word(uint64_t word, Instruction *instruction) {
    H400Operation operation = h400_operation_of(word & WORD_MASK);
    instruction->length = 1;
    instruction->operation = operation == H400_UNASSIGNED ? NO_OPERATION : (int)operation - 1;
    h400_describe(word & WORD_MASK, instruction->text, sizeof instruction->text);
}

static void describe(const Machine *machine, uint32_t address, Instruction *instruction) {
    uint64_t word;
    examine(machine, address, &word);
    describe_word(word, instruction);
}

static const char *operation_name(size_t operation) {
    return operation + 1 < H400_OPERATIONS ? H400_INSTRUCTIONS[operation + 1].mnemonic : NULL;
}

const Language easy_language = {
    .name = "easy",
    .title = "EASY II",
    .families = (const char *const[]){"h400", NULL},
    .recognise = recognise,
    .assemble = assemble,
    .takes_libraries = true,
    .recognise_listing = easy_recognise_listing,
    .listed_card = easy_listed_card,
    .listed_number = {0, 7},
};

const MachineFamily h400_family = {
    .name = "h400",
    .language = &easy_language,
    .models = MODELS,
    .settings = SETTINGS,
    .punch_code = "h400",
    .tape_format = "htap",
    .print_positions = H400_PRINT_POSITIONS,
    .switches = H400_SWITCH_MASK << 1,
    .address_digits = "0123456789", // as EASY writes them
    .address_width = 4,
    .word_digits = "01234567",
    .word_width = 16,
    .word_bits = 48,
    .recognise_tape = h400_recognise_tape,
    .read_tape = h400_read_tape,
    .write_tape = h400_write_tape,
    .disassemble = h400_disassemble,
    .write_cards = h400_write_binary_deck,
    .size = sizeof(H400),
    .create = create,
    .destroy = destroy,
    .load = load,
    .boot = boot,
    .run = run,
    .press_start = press_start,
    .finish = finish,
    .next_address = next_address,
    .set_next_address = set_next_address,
    .memory_size = memory_size,
    .examine = examine,
    .deposit = deposit,
    .registers = REGISTERS,
    .get_register = get_register,
    .set_register = set_register,
    .describe = describe,
    .describe_word = describe_word,
    .operation_name = operation_name,
    .inspector = &h400_inspector,
};
