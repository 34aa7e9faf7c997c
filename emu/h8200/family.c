// The Honeywell 8200, as the executor sees it. A program on its own runs as a model of its own
// family, and only a pair of programs comes here. Most hooks hand on to one side.
#include <ctype.h>

#include "emu/h200/io/peripherals.h"
#include "emu/h8200/program.h"
#include "emu/machine/lifecycle.h"

extern const MachineFamily h200_family;
extern const MachineFamily h800_family;
extern const Language argus_language;

static const MachineFamily *const FAMILIES[] = {
    [CHARACTER_SIDE] = &h200_family, [WORD_SIDE] = &h800_family, NULL};

// What the two families have. Tapes 8 to 15 are the word side's other names for the first eight,
// and its disc files have the units that the character side's leave.
static const Equipment EQUIPMENT = {
    .tapes = ~UINT64_C(0xFF00),
    .paper_readers = 1,
    .paper_punches = 1,
    .lines = 1,
    .disks = {[DISK_PACK] = 0xFF,
              [DISK_270] = 0xFF << FIRST_DRUM,
              [DISK_251] = 0xFF << FIRST_MASS_MEMORY,
              [DISK_252] = 0xFF << FIRST_MASS_MEMORY,
              [DISK_253] = 0xFF << FIRST_MASS_MEMORY,
              [DISK_H860] = UINT64_MAX << 32},
    .wide_tape = true,
    .seven_track_tape = true,
    .cards = true,
    .line_printer = true,
    .console = true,
    .keyboard = true,
};

static const MachineModel MODELS[] = {
    {"h8200", "Honeywell 8200: a program for either processor, or one for each", NULL, &EQUIPMENT},
    {0},
};

// The character side's registers, and then the word side's; filled by `create`.
enum { MOST_REGISTERS = 64 };
static MachineRegister registers[MOST_REGISTERS + 1];

static size_t count_registers(SideId side) {
    size_t count = 0;
    while (FAMILIES[side]->registers[count].name) {
        count++;
    }
    return count;
}

static void list_registers(void) {
    size_t listed = 0;
    for (SideId side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < count_registers(side) && listed < MOST_REGISTERS; i++) {
            registers[listed++] = FAMILIES[side]->registers[i];
        }
    }
}

Machine *h8200_side_with(const Machine *machine, uint32_t *address) {
    SideId side = side_at(*address);
    *address -= whole_address(side, 0);
    return side_of(machine, side);
}

// A number is the unit of that number, as on the character side.
static bool parse_unit(const char *text, unsigned *unit) {
    return isalpha((unsigned char)*text) && h800_family.parse_unit(text, unit);
}

static bool disassemble(const Object *object, Output *output) {
    diag_trouble(output->diag, at_file(object->origin),
                 "this holds a program for each processor of the h8200, and no one deck can; "
                 "assemble them apart");
    return false;
}

static bool create(Machine *machine) {
    H8200 *h8200 = (H8200 *)machine;
    if (!h8200_part_programs(machine->program, h8200->sides, machine->diag)) {
        return false;
    }
    for (SideId id = 0; id < SIDES; id++) {
        Side *side = &h8200->sides[id];
        side->program.family = FAMILIES[id]->name;
        side->machine = machine_new_side(machine, FAMILIES[id], &side->program);
        if (!FAMILIES[id]->create(side->machine)) {
            return false;
        }
    }
    list_registers();
    h8200_allot_storage(&h8200->storage, h800_family.memory_size(side_of(machine, WORD_SIDE)));
    h8200_join_character_side(h8200);
    h8200_join_word_side(h8200);
    return true;
}

static void destroy(Machine *machine) {
    for (SideId side = 0; side < SIDES; side++) {
        machine_free(side_of(machine, side));
        h8200_free_part(&((H8200 *)machine)->sides[side].program);
    }
}

// A program that stops as it is loaded would leave the other to run without it, unnoticed.
static bool load(Machine *machine, bool start_given) {
    for (SideId id = 0; id < SIDES; id++) {
        Machine *side = side_of(machine, id);
        bool loaded = side->family->load(side, start_given);
        if (!machine_running(side)) {
            machine_stop(machine, STOP_FAULT, whole_address(id, side->stop_address), "%s",
                         side->stop_message);
        }
        if (!loaded) {
            return false;
        }
    }
    return true;
}

static void run(Machine *machine, uint64_t budget) {
    h8200_run((H8200 *)machine, budget);
}

// Only the character processor halts.
static void press_start(Machine *machine) {
    side_of(machine, CHARACTER_SIDE)->stop = STOP_NONE;
}

static void finish(Machine *machine) {
    for (SideId id = 0; id < SIDES; id++) {
        const Side *side = &((H8200 *)machine)->sides[id];
        if (FAMILIES[id]->finish) {
            FAMILIES[id]->finish(side->machine);
        }
        if (side->has_message && !side->waiting && !machine_running(side->machine)) {
            diag_note(machine->diag, at_file(machine->program->origin),
                      "warning: the %s program ended without fetching the last message sent to it",
                      side_name(id));
        }
    }
}

static void show_results(Machine *machine, Output *output) {
    for (SideId side = 0; side < SIDES; side++) {
        if (FAMILIES[side]->show_results) {
            FAMILIES[side]->show_results(side_of(machine, side), output);
        }
    }
}

static uint32_t next_address(const Machine *machine) {
    SideId side = h8200_next_side((const H8200 *)machine);
    return whole_address(side, FAMILIES[side]->next_address(side_of(machine, side)));
}

static void set_next_address(Machine *machine, uint32_t address) {
    ((H8200 *)machine)->sides[side_at(address)].waiting = false;
    Machine *side = h8200_side_with(machine, &address);
    side->stop = STOP_NONE;
    side->family->set_next_address(side, address);
}

static uint32_t memory_size(const Machine *machine) {
    return whole_address(WORD_SIDE, h800_family.memory_size(side_of(machine, WORD_SIDE)));
}

static bool examine(const Machine *machine, uint32_t address, uint64_t *value) {
    const Machine *side = h8200_side_with(machine, &address);
    return side->family->examine(side, address, value);
}

static bool deposit(Machine *machine, uint32_t address, uint64_t value) {
    Machine *side = h8200_side_with(machine, &address);
    return side->family->deposit(side, address,
                                 value & ((UINT64_C(1) << side->family->word_bits) - 1));
}

Machine *h8200_side_with_register(const Machine *machine, size_t *index) {
    size_t first_of_words = count_registers(CHARACTER_SIDE);
    if (*index < first_of_words) {
        return side_of(machine, CHARACTER_SIDE);
    }
    *index -= first_of_words;
    return side_of(machine, WORD_SIDE);
}

static uint64_t get_register(const Machine *machine, size_t index) {
    const Machine *side = h8200_side_with_register(machine, &index);
    return side->family->get_register(side, index);
}

static void set_register(Machine *machine, size_t index, uint64_t value) {
    Machine *side = h8200_side_with_register(machine, &index);
    side->family->set_register(side, index, value);
}

static size_t count_operations(SideId side) {
    size_t count = 0;
    while (FAMILIES[side]->operation_name(count)) {
        count++;
    }
    return count;
}

// The word side's operations come first, and then the character side's. Both have BA, BS, HA and S.
static const char *operation_name(size_t operation) {
    size_t words = count_operations(WORD_SIDE);
    if (operation == words + count_operations(CHARACTER_SIDE)) {
        return "MGC";
    }
    return operation < words ? h800_family.operation_name(operation)
                             : h200_family.operation_name(operation - words);
}

static void describe(const Machine *machine, uint32_t address, Instruction *instruction) {
    const Machine *side = h8200_side_with(machine, &address);
    side->family->describe(side, address, instruction);
    if (side->family == &h200_family && instruction->operation != NO_OPERATION) {
        instruction->operation += (int)count_operations(WORD_SIDE);
    }
}

const MachineFamily h8200_family = {
    .name = "h8200",
    .language = &argus_language,
    .models = MODELS,
    .sides = FAMILIES,
    .join_programs = h8200_join_programs,
    .side_with = h8200_side_with,
    .punch_code = "h200",
    .tape_format = "mti",
    .print_positions = H200_PRINT_POSITIONS,
    .switches = 0xFF << 1,
    .address_digits = "01234567",
    .address_width = 7,
    .word_digits = "01234567",
    .word_width = 16,
    .word_bits = 48,
    .parse_unit = parse_unit,
    .disassemble = disassemble,
    .size = sizeof(H8200),
    .create = create,
    .destroy = destroy,
    .load = load,
    .run = run,
    .press_start = press_start,
    .finish = finish,
    .show_results = show_results,
    .next_address = next_address,
    .set_next_address = set_next_address,
    .memory_size = memory_size,
    .examine = examine,
    .deposit = deposit,
    .registers = registers,
    .get_register = get_register,
    .set_register = set_register,
    .describe = describe,
    .operation_name = operation_name,
    .inspector = &h8200_inspector,
};
