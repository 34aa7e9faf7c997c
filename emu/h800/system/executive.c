// Loading and starting, as the Executive did it: ARGUS manual, sections VI and VIII.
#include "emu/h800/system/executive.h"

#include <strings.h>

#include "emu/h800/system/system.h"

bool h800_register_load(const Property *property, unsigned *number, H800Register *value) {
    const char *blank = strchr(property->value, ' ');
    if (strcmp(property->name, PROPERTY_REGISTER) != 0 || !blank) {
        return false;
    }
    char *first = copy_text(property->value, (size_t)(blank - property->value));
    uint64_t parsed_number = 0;
    uint64_t parsed_value = 0;
    bool sound = parse_number(first, 10, ALL_REGISTERS - 1, &parsed_number) &&
                 parse_number(blank + 1, 10, REGISTER_BITS, &parsed_value);
    free(first);
    *number = (unsigned)parsed_number;
    *value = (H800Register)parsed_value;
    return sound;
}

static bool load_segment(H800 *cpu, const Segment *segment) {
    if (!machine_load_segment(cpu->peripherals->machine, cpu->peripherals->machine->program,
                              segment)) {
        return false;
    }
    for (size_t i = 0; i < segment->words.count; i++) {
        const ObjectWord *word = &segment->words.items[i];
        h800_set_word(cpu, word->address,
                      word->kind == WORD_FAULTY ? FAULTY_WORD : word->value & WORD_MASK);
    }
    for (size_t i = 0; i < segment->properties.count; i++) {
        unsigned number = 0;
        H800Register value = 0;
        if (h800_register_load(&segment->properties.items[i], &number, &value)) {
            cpu->registers[number] = value;
        }
    }
    return true;
}

// Without a name, the first of the program; without a program, the first of all.
static const Segment *find_segment(const Machine *machine, const char *program, const char *name) {
    const Object *object = machine->program;
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        if ((!program || strcasecmp(segment->program, program) == 0) &&
            (!name || strcasecmp(segment->name, name) == 0)) {
            return segment;
        }
    }
    diag_trouble(machine->diag, at_file(object->origin), "there is no %s %s",
                 name ? "segment" : "program", name ? name : (program ? program : "to load"));
    return NULL;
}

// A list of names, with commas between.
static bool load_named(H800 *cpu, const char *program, const char *names) {
    bool loaded = true;
    for (const char *rest = names; loaded && rest;) {
        size_t length = strcspn(rest, ",");
        char *name = copy_text(rest, length);
        const Segment *segment = find_segment(cpu->peripherals->machine, program, name);
        free(name);
        loaded = segment && load_segment(cpu, segment);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    return loaded;
}

bool h800_load_program(H800System *system, bool start_given) {
    Machine *machine = &system->machine;
    H800 *cpu = &system->cpu;
    const Segment *first = find_segment(machine, property_text(machine->settings, "program"), NULL);
    const char *names = property_text(machine->settings, "segment");
    if (!first || !(names ? load_named(cpu, first->program, names) : load_segment(cpu, first))) {
        return false;
    }
    const char *equipment = property_text(&first->properties, PROPERTY_EQUIPMENT);
    if (equipment && !property_text(machine->settings, "equipment")) {
        h800_set_equipment(cpu->peripherals, equipment);
    }
    unsigned group =
        (unsigned)property_number(&first->properties, PROPERTY_GROUP, GROUPS - 1, DEFAULT_GROUP);
    h800_turn_on(cpu, group);
    if (!start_given && cpu->own[REGISTER_SC] == 0) {
        diag_finding(machine->diag, at_file(machine->program->origin),
                     "no Z,SC card loads the sequence counter of group %u; --start names a place "
                     "to begin",
                     group);
        return false;
    }
    return true;
}

bool h800_call_executive(H800 *cpu, const H800Decoded *instruction) {
    const Object *object = cpu->peripherals->machine->program;
    Word word = instruction_word(instruction);
    size_t index = (word & ~READ_SEGMENT_BITS) >> SEGMENT_NUMBER_SHIFT;
    if ((word & READ_SEGMENT_BITS) != READ_SEGMENT_CALL || index >= object->segments.count) {
        return false;
    }
    if (!load_segment(cpu, object->segments.items[index])) {
        h800_stop(cpu, H800_DEVICE_FAILED, instruction->address, "the segment was not loaded");
    }
    cpu->own[REGISTER_SC] = (H800Register)word;
    cpu->counter = IN_SEQUENCE;
    cpu->attention |= ATTENTION_DIVERTED; // so that the counter is chosen afresh
    return true;
}

void h800_run_system(H800System *system, uint64_t budget) {
    static const StopReason REASONS[] = {
        [H800_EXITED] = STOP_EXIT,
        [H800_STARVED] = STOP_EMPTY,
        [H800_FAULT] = STOP_FAULT,
        [H800_DEVICE_FAILED] = STOP_TROUBLE,
    };
    Machine *machine = &system->machine;
    H800 *cpu = &system->cpu;
    if (machine_running(machine) && h800_run(cpu, budget) != H800_RUNNING) {
        machine_stop(machine, REASONS[cpu->stop], cpu->stop_address, "%s", cpu->reason);
    }
    machine->instructions = cpu->steps;
    machine->nanoseconds = h800_nanoseconds(cpu);
}
