// Loading and starting, as the Executive did it: ARGUS manual, sections VI and VIII.
#include "emu/h800/system/executive.h"

#include <ctype.h>
#include <strings.h>

#include "emu/h800/system/mit_monitor.h"
#include "emu/machine/lifecycle.h"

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

bool h800_load_segment(H800 *cpu, const Segment *segment) {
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
        loaded = segment && h800_load_segment(cpu, segment);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    return loaded;
}

bool h800_load_program(H800System *system, bool start_given) {
    Machine *machine = &system->machine;
    H800 *cpu = &system->cpu;
    const Segment *first = find_segment(machine, property_text(machine->settings, "program"), NULL);
    const char *names = property_text(machine->settings, "segment");
    if (!first ||
        !(names ? load_named(cpu, first->program, names) : h800_load_segment(cpu, first))) {
        return false;
    }
    const char *equipment = property_text(&first->properties, PROPERTY_EQUIPMENT);
    if (equipment && !property_text(machine->settings, "equipment")) {
        h800_set_equipment(cpu->peripherals, equipment);
    }
    unsigned group =
        (unsigned)property_number(&first->properties, PROPERTY_GROUP, GROUPS - 1, DEFAULT_GROUP);
    h800_turn_on(cpu, group);
    if (system->mit) {
        return mit_begin(system, first, start_given);
    }
    if (!start_given && cpu->own[REGISTER_SC] == 0) {
        diag_finding(machine->diag, at_file(machine->program->origin),
                     "no Z,SC card loads the sequence counter of group %u; --start names a place "
                     "to begin",
                     group);
        return false;
    }
    return true;
}

// A question mark in a segment's name stands for any sign, since not all can be typed.
static bool is_name_of(Word name, const Segment *segment) {
    const PunchCode *code = punch_code_named("h800");
    const char *text = segment->name;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        CodePoint wanted = *text ? code_point_upper(utf8_next(&text)) : ' ';
        unsigned character = word_character(name, i);
        CodePoint found = code->code_points[character];
        bool is_sign = found > 0x7F || ispunct((int)found);
        if (wanted == '?' ? !is_sign : character_of_code_point(code, wanted) != (int)character) {
            return false;
        }
    }
    return !*text;
}

const Segment *h800_segment_named(H800 *cpu, Word name) {
    const Object *object = cpu->peripherals->machine->program;
    const Segment *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < object->segments.count; i++) {
        if (is_name_of(name, object->segments.items[i])) {
            found = object->segments.items[i];
            count++;
        }
    }
    if (count != 1) {
        char text[CHARACTERS_PER_WORD * UTF8_MAX_BYTES + 1] = "";
        for (size_t i = 0, size = 0; i < CHARACTERS_PER_WORD; i++) {
            size += utf8_encode(
                punch_code_named("h800")->code_points[word_character(name, (unsigned)i)],
                text + size);
        }
        h800_stop(cpu, H800_FAULT, cpu->running->address, "%s named '%s' (--segments, --overlay)",
                  count ? "several segments are" : "no segment is", text);
    }
    return count == 1 ? found : NULL;
}

H800Register h800_base_address(const Segment *segment) {
    for (size_t i = 0; i < segment->words.count; i++) {
        if (segment->words.items[i].kind == WORD_INSTRUCTION) {
            return register_for(segment->words.items[i].address);
        }
    }
    return 0;
}

void h800_resume_at(H800 *cpu, H800Counter counter, H800Register where) {
    cpu->own[REGISTER_SC + counter] = where;
    cpu->counter = counter;
    cpu->attention |= ATTENTION_DIVERTED; // so that the counter is chosen afresh
}

// L,READSEG counts the segments of its own assembly, which may have been appended to others.
static size_t segments_before(const Machine *machine, uint32_t address) {
    const ObjectWord *word = machine_origin(machine, address).word;
    size_t before = 0;
    for (size_t i = 0; i < machine->program->segments.count; i++) {
        const Segment *segment = machine->program->segments.items[i];
        bool holds_it = ((uintptr_t)word - (uintptr_t)segment->words.items) / sizeof *word <
                        segment->words.count;
        for (size_t j = 0; holds_it && j < segment->properties.count; j++) {
            const PropertyList one = {&segment->properties.items[j], 1, 1};
            before += property_number(&one, PROPERTY_APPENDED, OBJECT_MAX_WORDS, 0);
        }
    }
    return before;
}

bool h800_call_executive(H800 *cpu, const H800Decoded *instruction) {
    const Machine *machine = cpu->peripherals->machine;
    Word word = instruction_word(instruction);
    Word call = word & READ_SEGMENT_BITS;
    size_t number = (word & ~READ_SEGMENT_BITS) >> SEGMENT_NUMBER_SHIFT;
    const Segment *segment = NULL;
    if (call == LOAD_BY_NAME_CALL) {
        segment = h800_segment_named(cpu, load(cpu, number & ADDRESS_BITS));
    } else if (call != READ_SEGMENT_CALL) {
        return call == MIT_CALL && mit_serve(cpu, (unsigned)word & AUGMENTER_BITS);
    } else if ((number += segments_before(machine, instruction->address)) <
               machine->program->segments.count) {
        segment = machine->program->segments.items[number];
    } else {
        return false;
    }
    if (segment && !h800_load_segment(cpu, segment)) {
        h800_stop(cpu, H800_DEVICE_FAILED, instruction->address, "the segment was not loaded");
    }
    H800Register link = word & REGISTER_BITS;
    h800_resume_at(cpu, IN_SEQUENCE, link || !segment ? link : h800_base_address(segment));
    cpu->jumped = true;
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
