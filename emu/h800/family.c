// The Honeywell 800 and 1800, as the executor sees them.
#include <ctype.h>
#include <inttypes.h>

#include "emu/h800/argus/argus.h"
#include "emu/h800/argus/disassembler.h"
#include "emu/h800/isa/notation.h"
#include "emu/h800/system/executive.h"
#include "emu/h800/system/mit_monitor.h"

// Codes 8 to 15 are other names for the first eight drives: see h800_drive_of_device.
static const Equipment EQUIPMENT = {
    .tapes = ~UINT64_C(0xFF00),
    .paper_readers = 1,
    .paper_punches = 1,
    .lines = 1,
    .disks = {[DISK_H860] = ~UINT64_C(0xFF00)},
    .wide_tape = true,
    .cards = true,
    .line_printer = true,
    .console = true,
};

static const MachineModel MODELS[] = {
    {"h800", "Honeywell 800", &H800_MODEL_TABLE[MODEL_800], &EQUIPMENT},
    {"h1800", "Honeywell 1800", &H800_MODEL_TABLE[MODEL_1800], &EQUIPMENT},
    {0},
};

static const MachineModel IN_8200 = {"h8200", "", &H800_MODEL_TABLE[MODEL_8200_WORDS], &EQUIPMENT};

static const MachineSetting SETTINGS[] = {
    {"program", "NAME", "run this program of the deck", SETTING_RUN},
    {"segment", "NAME,...", "load these segments, in place of the one that END names", SETTING_RUN},
    {"equipment", "CODE", "what each channel has, as in the C field of the PROGRAM card",
     SETTING_RUN},
    {"disc", "CODE,...", "these devices are disc files, blank unless --disk mounts them",
     SETTING_RUN},
    {"monitor", "mit", "run under the stand-in for MIT's monitor", SETTING_LOAD},
    {"date", "MM.DD.YY", "the date that monitor gives (06.15.66)", SETTING_LOAD},
    {"transcription", NULL, "the card reader delivers every hole, in 20 words", SETTING_RUN},
    {"as-typed", NULL, "lay out the console's lines as the typewriter did", SETTING_RUN},
    {0},
};

// Those of the running group, and then those that all groups share.
// clang-format off
static const MachineRegister REGISTERS[] = {
    {"AU1", 17}, {"AU2", 17}, {"SC", 17}, {"CSC", 17}, {"SH", 17}, {"CSH", 17}, {"UTR", 17},
    {"MXR", 17},
    {"X0", 17}, {"X1", 17}, {"X2", 17}, {"X3", 17}, {"X4", 17}, {"X5", 17}, {"X6", 17}, {"X7", 17},
    {"R0", 17}, {"R1", 17}, {"R2", 17}, {"R3", 17}, {"R4", 17}, {"R5", 17}, {"R6", 17}, {"R7", 17},
    {"S0", 17}, {"S1", 17}, {"S2", 17}, {"S3", 17}, {"S4", 17}, {"S5", 17}, {"S6", 17}, {"S7", 17},
    {"ACC", 48}, {"LOP", 48}, {"MASK", 48}, {"FLAC", 48}, {"FLOP", 48}, {"GROUP", 3}, {"PCR", 48},
    {0},
};
// clang-format on

enum { SHOWN_ACC = GROUP_REGISTERS, SHOWN_LOP, SHOWN_MASK, SHOWN_FLAC, SHOWN_FLOP, SHOWN_GROUP };

static H800 *cpu_of(Machine *machine) {
    return &((H800System *)machine)->cpu;
}

static const H800 *view_of(const Machine *machine) {
    return &((const H800System *)machine)->cpu;
}

static bool parse_unit(const char *text, unsigned *unit) {
    char code[3] = "";
    for (size_t i = 0; i < 2 && text[i]; i++) {
        code[i] = (char)toupper((unsigned char)text[i]);
    }
    unsigned device = 0;
    bool known = strlen(text) <= 2 && argus_parse_device(code, &device);
    *unit = h800_drive_of_device(device);
    return known;
}

static bool create(Machine *machine) {
    H800 *cpu = cpu_of(machine);
    h800_init(cpu, machine->model->details);
    if (machine->model->details == &H800_MODEL_TABLE[MODEL_1800]) {
        h800_add_second_array(cpu);
    }
    cpu->peripherals = &((H800System *)machine)->peripherals;
    cpu->peripherals->machine = machine;
    cpu->peripherals->transcribing = property_text(machine->settings, "transcription") != NULL;
    cpu->peripherals->as_typed = property_text(machine->settings, "as-typed") != NULL;
    const char *equipment = property_text(machine->settings, "equipment");
    if (equipment && !h800_set_equipment(cpu->peripherals, equipment)) {
        diag_trouble(machine->diag, NOWHERE,
                     "--set equipment takes eight characters of 0 to 8 and A to O, not '%s'",
                     equipment);
        return false;
    }
    return h800_set_up_discs(machine) && mit_create((H800System *)machine);
}

static void destroy(Machine *machine) {
    free(((H800System *)machine)->mit);
    record_buffer_free(&((H800System *)machine)->peripherals.buffer);
}

static bool load_program(Machine *machine, bool start_given) {
    return h800_load_program((H800System *)machine, start_given);
}

static void run(Machine *machine, uint64_t budget) {
    h800_run_system((H800System *)machine, budget);
}

static void finish(Machine *machine) {
    if (((H800System *)machine)->peripherals.line_open) {
        console_type(machine->devices, '\n');
    }
}

static uint32_t memory_size(const Machine *machine) {
    return h800_memory_size(view_of(machine));
}

static uint32_t next_address(const Machine *machine) {
    return location_in(*view_of(machine)->source);
}

static void set_next_address(Machine *machine, uint32_t address) {
    H800 *cpu = cpu_of(machine);
    *cpu->source = register_for(address % memory_size(machine));
    cpu->stalled = cpu->awaiting_input = 0; // the operator may have given them what they wait for
}

static bool examine(const Machine *machine, uint32_t address, uint64_t *value) {
    *value = address < memory_size(machine)
                 ? h800_word((H800 *)view_of(machine), address) & WORD_MASK
                 : 0;
    return address < memory_size(machine);
}

static bool deposit(Machine *machine, uint32_t address, uint64_t value) {
    if (address < memory_size(machine)) {
        h800_set_word(cpu_of(machine), address, value & WORD_MASK);
    }
    return address < memory_size(machine);
}

static uint64_t get_register(const Machine *machine, size_t index) {
    const H800 *cpu = view_of(machine);
    switch (index) {
    case SHOWN_ACC: return cpu->accumulator;
    case SHOWN_LOP: return cpu->low_order_product;
    case SHOWN_MASK: return cpu->mask_register;
    case SHOWN_FLAC: return word_of_floating(cpu->floating.accumulator);
    case SHOWN_FLOP: return cpu->floating.low_order;
    case SHOWN_GROUP: return cpu->group;
    default: return index < GROUP_REGISTERS ? cpu->own[index] : h800_program_control_register(cpu);
    }
}

// Setting GROUP shows that group's registers and gives it the next turn. Of PCR, only the bits
// that say which groups are on can be set.
static void set_register(Machine *machine, size_t index, uint64_t value) {
    H800 *cpu = cpu_of(machine);
    value &= WORD_MASK;
    switch (index) {
    case SHOWN_ACC: cpu->accumulator = value; break;
    case SHOWN_LOP: cpu->low_order_product = value; break;
    case SHOWN_MASK: cpu->mask_register = value; break;
    case SHOWN_FLAC: cpu->floating.accumulator = floating_of_word(value); break;
    case SHOWN_FLOP: cpu->floating.low_order = value; break;
    case SHOWN_GROUP: h800_select_group(cpu, value % GROUPS); break;
    default:
        if (index < GROUP_REGISTERS) {
            cpu->own[index] = (H800Register)value & (REGISTER_BITS | cpu->last_array);
        } else {
            cpu->demand = value >> PCR_DEMAND_SHIFT & CONTROL_GROUP_BITS;
        }
    }
    if (cpu->demand != group_bit(cpu->group)) {
        cpu->attention |= ATTENTION_HUNTING;
    }
}

static Phrase octal_address(const Namer *namer, unsigned subaddress) {
    return h800_phrase("%05o", namer->bank | subaddress);
}

static Phrase mask_number(const Namer *namer, bool shifts, unsigned number) {
    (void)namer;
    return h800_phrase("%c%u", shifts ? 'S' : 'F', number);
}

static void describe_in_bank(Word word, unsigned bank, Instruction *instruction) {
    H800Notation notation = h800_notation(word, &(Namer){octal_address, mask_number, bank, NULL});
    const Phrase *fields = notation.fields;
    instruction->length = 1;
    instruction->operation =
        notation.operation == H800_OP_ILLEGAL ? NO_OPERATION : (int)notation.operation;
    if (notation.operation != H800_OP_ILLEGAL) {
        snprintf(instruction->text, sizeof instruction->text, "%-8.12s%c %.14s %.14s%s%.14s",
                 fields[0].text, notation.counter, fields[1].text, fields[2].text,
                 *fields[2].text ? " " : "", fields[3].text);
    } else if ((word & READ_SEGMENT_BITS) == LOAD_BY_NAME_CALL) {
        snprintf(instruction->text, sizeof instruction->text, "L,LOAD    %05o %05o",
                 (unsigned)(word >> SEGMENT_NUMBER_SHIFT) & ADDRESS_BITS,
                 (unsigned)word & ADDRESS_BITS);
    } else if ((word & ~(Word)AUGMENTER_BITS) == MIT_CALL) {
        snprintf(instruction->text, sizeof instruction->text, "(monitor entry %u)",
                 (unsigned)word & AUGMENTER_BITS);
    } else if ((word & READ_SEGMENT_BITS) == READ_SEGMENT_CALL) {
        snprintf(instruction->text, sizeof instruction->text, "L,READSEG %u %05o",
                 (unsigned)(word >> SEGMENT_NUMBER_SHIFT) & REGISTER_BITS,
                 (unsigned)word & ADDRESS_BITS);
    } else {
        snprintf(instruction->text, sizeof instruction->text, "OCT       %016" PRIo64, word);
    }
}

static void describe_word(uint64_t word, Instruction *instruction) {
    describe_in_bank(word & WORD_MASK, 0, instruction);
}

static void describe(const Machine *machine, uint32_t address, Instruction *instruction) {
    uint64_t word = 0;
    examine(machine, address, &word);
    describe_in_bank(word, address & ~(unsigned)SUBADDRESS_BITS, instruction);
}

static const char *operation_name(size_t operation) {
    return operation < OPERATIONS ? H800_OPERATIONS[operation].mnemonic : NULL;
}

const Language argus_language = {
    .name = "argus",
    .title = "ARGUS",
    .families = (const char *const[]){"h800", NULL},
    .recognise = argus_recognise,
    .assemble = argus_assemble,
    .takes_libraries = true,
    .recognise_listing = argus_recognise_listing,
    .listed_card = argus_listed_card,
};

const MachineFamily h800_family = {
    .name = "h800",
    .language = &argus_language,
    .models = MODELS,
    .side_model = &IN_8200,
    .settings = SETTINGS,
    .punch_code = "h800",
    .tape_format = "htap",
    .print_positions = 120,
    .address_digits = "01234567",
    .address_width = 5,
    .word_digits = "01234567",
    .word_width = 16,
    .word_bits = WORD_BITS,
    .parse_unit = parse_unit,
    .disassemble = h800_disassemble,
    .size = sizeof(H800System),
    .create = create,
    .destroy = destroy,
    .load = load_program,
    .run = run,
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
    .inspector = &h800_inspector,
};
