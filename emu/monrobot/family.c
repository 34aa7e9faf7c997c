// The Monrobot XI as the executor sees it.
#include "emu/monrobot/io/peripherals.h"
#include "emu/monrobot/system/inspector.h"
#include "emu/monrobot/system/loader.h"
#include "emu/monrobot/text/program_text.h"

// Devices 1 to 3. The typewriter counts as the printer.
static const Equipment EQUIPMENT = {
    .paper_readers = 0x0E,
    .paper_punches = 0x0E,
    .boots_anything = true,
    .cards = true,
    .keyboard = true,
};

static const MachineModel MODELS[] = {{"monrobot", "Monrobot XI", NULL, &EQUIPMENT}, {0}};

static const MachineSetting SETTINGS[] = {
    {"large-drum", NULL, "the 2,048-word drum, even if the program loads nothing above 3XX",
     SETTING_RUN},
    {"five-track", "N,...", "these devices use five-track code; device 1 is then a Teletype",
     SETTING_RUN},
    {"card-device", "N", "the device, 2 or 3, that reads --cards and punches --punch; 3 if unset",
     SETTING_RUN},
    {0},
};

// In the order of their addresses.
static const MachineRegister REGISTERS[] = {{"FA0", 32}, {"FA1", 32}, {"FA2", 32}, {"FA3", 32},
                                            {"FA4", 32}, {"FA5", 32}, {"A", 32},   {0}};

static bool create(Machine *machine) {
    monrobot_fit_drum((Monrobot *)machine);
    return monrobot_set_up_devices((Monrobot *)machine);
}

static void destroy(Machine *machine) {
    Monrobot *monrobot = (Monrobot *)machine;
    for (size_t i = 0; i < MON_DEVICES; i++) {
        free(monrobot->buffers[i].codes.items);
    }
    free(monrobot->restarts.items);
    free(monrobot->cards);
}

static uint32_t next_address(const Machine *machine) {
    return ((const Monrobot *)machine)->control.address;
}

static uint32_t memory_size(const Machine *machine) {
    return ((const Monrobot *)machine)->upper_drum ? MON_ADDRESS_END : MON_BAND_MASK + 1;
}

static bool examine(const Machine *machine, uint32_t address, uint64_t *value) {
    const Monrobot *monrobot = (const Monrobot *)machine;
    *value = monrobot_on_drum(monrobot, address) ? monrobot->drum[address] : 0;
    return monrobot_on_drum(monrobot, address);
}

static bool deposit(Machine *machine, uint32_t address, uint64_t value) {
    Monrobot *monrobot = (Monrobot *)machine;
    if (monrobot_on_drum(monrobot, address)) {
        monrobot->drum[address] = (uint32_t)value;
    }
    return monrobot_on_drum(monrobot, address);
}

static uint64_t get_register(const Machine *machine, size_t index) {
    return ((const Monrobot *)machine)->drum[index];
}

static void set_register(Machine *machine, size_t index, uint64_t value) {
    ((Monrobot *)machine)->drum[index] = (uint32_t)value;
}

static void describe_word(uint64_t word, Instruction *instruction) {
    monrobot_describe_pair((uint32_t)word, instruction);
}

static void describe(const Machine *machine, uint32_t address, Instruction *instruction) {
    const Monrobot *monrobot = (const Monrobot *)machine;
    uint64_t word = 0;
    examine(machine, address, &word);
    if (address != monrobot->control.address) {
        monrobot_describe_pair((uint32_t)word, instruction);
    } else {
        monrobot_describe(monrobot_next_instruction(monrobot), instruction);
    }
}

const Language monrobot_language = {
    .name = "monrobot",
    .title = "Monrobot XI program text",
    .families = (const char *const[]){"monrobot", NULL},
    .recognise = monrobot_recognise,
    .assemble = monrobot_assemble,
    .recognise_listing = monrobot_recognise_listing,
    .listed_card = monrobot_listed_card,
    .listed_number = {0, 5},
};

const MachineFamily monrobot_family = {
    .name = "monrobot",
    .language = &monrobot_language,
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
    .disassemble = monrobot_disassemble,
    .size = sizeof(Monrobot),
    .create = create,
    .destroy = destroy,
    .load = monrobot_load,
    .boot = monrobot_boot,
    .run = monrobot_run,
    .finish = monrobot_finish_punching,
    .show_results = monrobot_show_results,
    .next_address = next_address,
    .set_next_address = monrobot_set_next_address,
    .memory_size = memory_size,
    .examine = examine,
    .deposit = deposit,
    .registers = REGISTERS,
    .get_register = get_register,
    .set_register = set_register,
    .describe = describe,
    .describe_word = describe_word,
    .operation_name = monrobot_operation_name,
    .inspector = &monrobot_inspector,
};
