// The GE-635 as the executor sees it.
#include "emu/ge635/gmap/disassembler.h"
#include "emu/ge635/gmap/job.h"
#include "emu/ge635/gmap/listing.h"
#include "emu/ge635/io/kept_cards.h"
#include "emu/ge635/io/machine.h"
#include "emu/ge635/isa/floating.h"
#include "emu/ge635/isa/notation.h"
#include "emu/ge635/system/binary.h"
#include "emu/ge635/system/gcos/gcos.h"
#include "emu/ge635/system/inspector.h"
#include "emu/ge635/system/link.h"

enum { NANOSECONDS_IN_A_TENTH = 100 };

static const Equipment EQUIPMENT = {
    .tapes = UINT64_MAX,
    .seven_track_tape = true,
    .cards = true,
    .line_printer = true,
    .console = true,
    .lines = 0xFF,
};

static const Equipment H6000_EQUIPMENT = {
    .tapes = UINT64_MAX,
    .seven_track_tape = true,
    .cards = true,
    .line_printer = true,
    .console = true,
    .keyboard = true,
    .gcos = true,
};

static const MachineModel MODELS[] = {
    {"ge635", "GE-635", &(const GeModel){GE_635}, &EQUIPMENT},
    {"ge625", "GE-625: the 635 with a slower memory", &(const GeModel){GE_625}, &EQUIPMENT},
    {"h6000", "Honeywell 6000 with EIS; with --system, it runs GCOS jobs",
     &(const GeModel){GE_H6000}, &H6000_EQUIPMENT},
    {0},
};

// The first are in the order of GeRegister.
static const MachineRegister REGISTERS[] = {
    {"X0", 18},  {"X1", 18},  {"X2", 18},  {"X3", 18},  {"X4", 18},  {"X5", 18},  {"X6", 18},
    {"X7", 18},  {"A", 36},   {"Q", 36},   {"E", 8},    {"IR", 18},  {"AR0", 24}, {"AR1", 24},
    {"AR2", 24}, {"AR3", 24}, {"AR4", 24}, {"AR5", 24}, {"AR6", 24}, {"AR7", 24}, {0},
};

static bool create(Machine *machine) {
    ((Ge635 *)machine)->cpu.model = *(const GeModel *)machine->model->details;
    return ge_settings_are_sound(machine->settings, machine->diag) &&
           ge_bind_tapes(machine->settings, ((Ge635 *)machine)->files);
}

static void finish(Machine *machine) {
    if (((Ge635 *)machine)->gcos) {
        gcos_finish((Ge635 *)machine);
    }
}

static void destroy(Machine *machine) {
    if (((Ge635 *)machine)->gcos) {
        gcos_free((Ge635 *)machine);
    }
    record_buffer_free(&((Ge635 *)machine)->rows);
}

static void set_next_address(Machine *machine, uint32_t address) {
    ((Ge635 *)machine)->cpu.next = address & GE_HALF_MASK;
}

static bool is_transfer_card(const Card *card) {
    GeWord words[GE_CARD_WORDS];
    ge_card_words(card, words, GE_CARD_WORDS);
    return ge_is_bare_transfer(words);
}

static size_t property_after_transfer(const PropertyList *properties) {
    for (size_t i = 0; i < properties->count; i++) {
        Card card;
        if (ge_kept_card(&properties->items[i], &card) && is_transfer_card(&card)) {
            return i + 1;
        }
    }
    return 0;
}

// Loading ends at the first transfer card.
static bool load_program(Machine *machine, bool start_given) {
    const Object *program = machine->program;
    if (!property_text(machine->settings, "unresolved") &&
        !ge_is_resolved(program, machine->diag)) {
        return false;
    }
    for (size_t i = 0; i < program->segments.count; i++) {
        const Segment *segment = program->segments.items[i];
        if (!machine_load_segment(machine, program, segment)) {
            return false;
        }
        if (segment->has_start) {
            set_next_address(machine, segment->start);
            if (i + 1 < program->segments.count) {
                ((Ge635 *)machine)->next_kept = property_after_transfer(&program->properties);
            }
            return true;
        }
    }
    if (!start_given) {
        diag_finding(machine->diag, at_file(program->origin),
                     "the program names no start (on its END card, or by a transfer card), and "
                     "there is no --start");
    }
    return start_given;
}

// Only the 6000 has GCOS.
static bool begin_supervisor(Ge635 *ge) {
    if (property_text(ge->machine.settings, "files") && !gcos_keeps_files(ge)) {
        diag_trouble(ge->machine.diag, NOWHERE, "the setting files applies only to --file-out");
        return false;
    }
    return ge->cpu.model != GE_H6000 || gcos_begin(ge);
}

static bool load(Machine *machine, bool start_given) {
    Ge635 *ge = (Ge635 *)machine;
    const char *idle = start_given                                      ? "--start"
                       : machine->program->segments.count > 0           ? "a program besides"
                       : property_text(machine->settings, "unresolved") ? "the setting unresolved"
                                                                        : NULL;
    if (gcos_has_job(ge) && idle) {
        diag_trouble(machine->diag, NOWHERE, "a GCOS job has no use for %s", idle);
        return false;
    }
    return (gcos_has_job(ge) || load_program(machine, start_given)) && begin_supervisor(ge);
}

// Stands in for the loader that a FUL deck would carry in master mode.
static bool boot(Machine *machine, Boot request) {
    Ge635 *ge = (Ge635 *)machine;
    if (request.medium != BOOT_CARDS) {
        diag_trouble(machine->diag, NOWHERE, "the ge635 boots only from cards");
        return false;
    }
    uint32_t address = request.has_address ? request.address : 0;
    set_next_address(machine, address);
    bool started = false;
    for (Card card; !started && reader_take_card(machine->devices, &card);) {
        if (is_transfer_card(&card)) {
            GeWord control = 0;
            ge_card_words(&card, &control, 1);
            set_next_address(machine, ge_lower(control));
            started = true;
        } else if (address + GE_FULL_CARD_WORDS > GE_MEMORY_WORDS) {
            machine_stop(machine, STOP_FAULT, address, "the deck passes the end of memory");
            return false;
        } else if (!ge_card_begins(&card, "$      OBJECT")) {
            ge_card_words(&card, ge_memory(ge, address), GE_FULL_CARD_WORDS);
            address += GE_FULL_CARD_WORDS;
        }
    }
    ge->booted = true;
    return machine_running(machine) && begin_supervisor(ge);
}

static void stop_on(Ge635 *ge, GeEvent event) {
    static const char *const FAULTS[] = {
        [GE_FAULT_FAULT_TAG] = "fault tag",
        [GE_FAULT_DIVIDE] = "divide check",
        [GE_FAULT_OVERFLOW] = "overflow",
        [GE_FAULT_EXPONENT_OVERFLOW] = "exponent overflow",
        [GE_FAULT_EXPONENT_UNDERFLOW] = "exponent underflow",
        [GE_FAULT_TRUNCATION] = "truncation",
        [GE_FAULT_DERAIL] = "derail",
        [GE_FAULT_LOCKUP] = "lockup: an endless chain of indirect words or executes",
    };
    Machine *machine = &ge->machine;
    uint32_t ic = ge->cpu.ic;
    unsigned opcode = ge_opcode(ge->cpu.culprit);
    const char *name = GE_INSTRUCTIONS[opcode].name ? GE_INSTRUCTIONS[opcode].name : "this word";
    switch (event) {
    case GE_DELAYED: machine_stop(machine, STOP_HALT, ic, "halt (DIS)"); break;
    case GE_FAULT_OPCODE:
        machine_stop(machine, STOP_FAULT, ic, "illegal operation code %03o%s", opcode % 01000,
                     opcode >= 01000 ? " with bit 27" : "");
        break;
    case GE_FAULT_LATER:
        if (ge_is_later(opcode)) {
            machine_stop(machine, STOP_FAULT, ic, "illegal operation code %03o (%s needs -m h6000)",
                         opcode % 01000, name);
        } else {
            machine_stop(machine, STOP_FAULT, ic,
                         "illegal tag for %s (SCR and address registers need -m h6000)", name);
        }
        break;
    case GE_FAULT_PROCEDURE:
        machine_stop(machine, STOP_FAULT, ic, "illegal descriptor, digit or micro-operation for %s",
                     name);
        break;
    case GE_FAULT_TAG: machine_stop(machine, STOP_FAULT, ic, "illegal tag for %s", name); break;
    case GE_FAULT_REPEAT:
        machine_stop(machine, STOP_FAULT, ic, "illegal use of %s in a repeat", name);
        break;
    case GE_FAULT_COMMAND:
        machine_stop(machine, STOP_FAULT, ic, "command fault: %s needs master mode", name);
        break;
    default: machine_stop(machine, STOP_FAULT, ic, "%s", FAULTS[event]);
    }
}

static void run(Machine *machine, uint64_t budget) {
    Ge635 *ge = (Ge635 *)machine;
    GeCpu *cpu = &ge->cpu;
    cpu->observer = machine->note_inner;
    cpu->observer_context = machine->watch;
    for (uint64_t done = 0; done < budget && machine_running(machine);) {
        uint64_t left =
            ge->gcos && gcos_time_left(ge) < budget - done ? gcos_time_left(ge) : budget - done;
        int32_t granted = left > GE_GREATEST_BUDGET ? GE_GREATEST_BUDGET : (int32_t)left;
        cpu->budget = granted;
        GeEvent event = ge_run(cpu);
        uint64_t spent = (uint64_t)((int64_t)granted - cpu->budget);
        done += spent;
        machine->instructions += spent;
        if (event == GE_MASTER_MODE_ENTRY) {
            (ge->gcos ? gcos_serve : ge_serve)(ge, ge_upper(cpu->culprit));
        } else if (event != GE_RUNNING) {
            stop_on(ge, event);
        }
        if (ge->gcos) {
            gcos_supervise(ge, event);
        }
    }
    machine->nanoseconds = cpu->model == GE_H6000 ? 0 : ge_elapsed(cpu) * NANOSECONDS_IN_A_TENTH;
}

static uint32_t next_address(const Machine *machine) {
    return ((const Ge635 *)machine)->cpu.next;
}

static uint32_t memory_size(const Machine *machine) {
    (void)machine;
    return GE_MEMORY_WORDS;
}

static bool examine(const Machine *machine, uint32_t address, uint64_t *value) {
    *value = address < GE_MEMORY_WORDS ? ((const Ge635 *)machine)->cpu.memory[address] : 0;
    return address < GE_MEMORY_WORDS;
}

static bool deposit(Machine *machine, uint32_t address, uint64_t value) {
    if (address < GE_MEMORY_WORDS) {
        ((Ge635 *)machine)->cpu.memory[address] = value & GE_WORD_MASK;
    }
    return address < GE_MEMORY_WORDS;
}

static uint64_t get_register(const Machine *machine, size_t index) {
    const GeCpu *cpu = &((const Ge635 *)machine)->cpu;
    if (index < GE_REGISTERS) {
        return index < GE_A ? ge_upper(cpu->registers[index]) : cpu->registers[index];
    }
    if (index >= GE_REGISTER_AR0) {
        return cpu->address_registers[index - GE_REGISTER_AR0];
    }
    return index == GE_REGISTER_E ? (unsigned)cpu->exponent & 0377 : ge_indicators(cpu);
}

static void set_register(Machine *machine, size_t index, uint64_t value) {
    GeCpu *cpu = &((Ge635 *)machine)->cpu;
    if (index < GE_REGISTERS) {
        cpu->registers[index] = index < GE_A ? ge_halves(value, 0) : value & GE_WORD_MASK;
    } else if (index >= GE_REGISTER_AR0) {
        cpu->address_registers[index - GE_REGISTER_AR0] = value & 077777777;
    } else if (index == GE_REGISTER_E) {
        cpu->exponent = ge_exponent_of((value & 0377) << GE_EXPONENT_SHIFT);
    } else {
        ge_set_indicators(cpu, ge_lower(value));
    }
}

static void describe(const Machine *machine, uint32_t address, Instruction *instruction) {
    uint64_t word = 0;
    examine(machine, address, &word);
    ge_describe(word, instruction);
    ge_describe_descriptors(((const Ge635 *)machine)->cpu.memory, address & GE_HALF_MASK,
                            instruction);
}

const Language gmap_language = {
    .name = "gmap",
    .title = "GMAP",
    .families = (const char *const[]){"ge635", NULL},
    .recognise = ge_recognise,
    .assemble = ge_assemble_job,
    .takes_libraries = true,
    .makes_load_map = true,
    .recognise_listing = gmap_recognise_listing,
    .listed_card = gmap_listed_card,
    .listed_number = {GMAP_ALTER_POSITION, GMAP_ALTER_POSITIONS},
};

const MachineFamily ge635_family = {
    .name = "ge635",
    .language = &gmap_language,
    .models = MODELS,
    .settings = GE_SETTINGS,
    .punch_code = "ge",
    .tape_format = "tap",
    .print_positions = 136,
    .switches = GE_WORD_MASK,
    .address_digits = "01234567",
    .address_width = 6,
    .word_digits = "01234567",
    .word_width = 12,
    .word_bits = GE_WORD_BITS,
    .write_cards = ge_write_cards,
    .disassemble = ge_disassemble,
    .size = sizeof(Ge635),
    .create = create,
    .destroy = destroy,
    .load = load,
    .boot = boot,
    .run = run,
    .finish = finish,
    .next_address = next_address,
    .set_next_address = set_next_address,
    .memory_size = memory_size,
    .examine = examine,
    .deposit = deposit,
    .inspector = &ge_inspector,
    .registers = REGISTERS,
    .get_register = get_register,
    .set_register = set_register,
    .describe = describe,
    .describe_word = ge_describe,
    .operation_name = ge_operation_name,
};
