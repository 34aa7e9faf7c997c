#include "emu/debug/watch.h"

#include <inttypes.h>

#include "emu/machine/lifecycle.h"
#include "emu/machine/notation.h"

enum { INSTRUCTION_COLUMNS = 36 };

static bool has_faulty_words(const Object *program) {
    for (size_t i = 0; i < program->segments.count; i++) {
        const Segment *segment = program->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            if (segment->words.items[j].kind == WORD_FAULTY) {
                return true;
            }
        }
    }
    return false;
}

// A binary deck has cards too, but none that is known to hold an instruction.
static bool has_source(const Object *program) {
    for (size_t i = 0; i < program->segments.count; i++) {
        const Segment *segment = program->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            if (segment->words.items[j].card && segment->words.items[j].kind != WORD_DATA) {
                return true;
            }
        }
    }
    return false;
}

void watch_begin(Watch *watch, Machine *machine, WatchOutputs outputs, Flow flow) {
    *watch = (Watch){.machine = machine,
                     .outputs = outputs,
                     .has_faulty_words = has_faulty_words(machine->program),
                     .flow = flow};
    if (outputs.coverage && !has_source(machine->program)) {
        watch->addresses = machine->family->memory_size(machine);
        watch->address_counts = allocate(watch->addresses, sizeof(uint64_t));
    }
    while (outputs.profile && machine->family->operation_name(watch->operations)) {
        watch->operations++;
    }
    watch->operation_counts = allocate(watch->operations, sizeof(uint64_t));
    watch->card_counts = allocate(machine->program->cards.count + 1, sizeof(uint64_t));
}

bool watch_is_needed(const Watch *watch) {
    return (watch->has_faulty_words && !inspector_of(watch->machine)->stops_at_faulty_words) ||
           watch->outputs.trace || watch->outputs.profile || watch->outputs.coverage ||
           flow_is_watched(&watch->flow);
}

void write_card(Output *output, const ObjectCard *card) {
    output_printf(output, " %5" PRIu64 ":%s", card->number, *card->text ? " " : "");
    for (const char *text = card->text; *text;) {
        CodePoint code_point = utf8_next(&text);
        output_code_point(output,
                          code_point_is_control(code_point) ? CODE_POINT_REPLACEMENT : code_point);
    }
    output_byte(output, '\n');
}

void write_instruction(Output *output, const MachineFamily *family, uint32_t address,
                       const Instruction *instruction, const ObjectCard *card) {
    output_printf(output, "%s  %-*s", address_numeral(family, address).text,
                  card ? INSTRUCTION_COLUMNS : 0, instruction->text);
    if (card) {
        write_card(output, card);
    } else {
        output_byte(output, '\n');
    }
}

static void note_interpreted(Watch *watch, uint32_t address) {
    Machine *machine = watch->machine;
    Instruction instruction = {.length = 1, .operation = NO_OPERATION};
    if (!machine->language || !machine->language->interprets ||
        !machine->language->interprets(machine, &address, &instruction)) {
        return;
    }
    if (watch->outputs.trace) {
        write_instruction(watch->outputs.trace, machine->family, address, &instruction,
                          machine_card_at(machine, address));
    }
    WordOrigin origin = machine_origin(machine, address);
    if (origin.word && origin.object == machine->program) {
        watch->card_counts[origin.word->card]++;
    }
}

static void note_instruction(void *context, uint32_t address) {
    Watch *watch = context;
    Machine *machine = watch->machine;
    note_interpreted(watch, address);
    WordOrigin origin = machine_origin(machine, address);
    if (watch->outputs.trace || watch->outputs.profile) {
        Instruction instruction = {.length = 1, .operation = NO_OPERATION};
        machine->family->describe(machine, address, &instruction);
        if (instruction.operation >= 0 && (size_t)instruction.operation < watch->operations) {
            watch->operation_counts[instruction.operation]++;
        }
        if (watch->outputs.trace) {
            write_instruction(watch->outputs.trace, machine->family, address, &instruction,
                              machine_card_at(machine, address));
        }
        if (watch->outputs.trace && watch->outputs.trace->failed) {
            machine_stop_anywhere(machine, STOP_TROUBLE, "a write failed");
            return;
        }
    }
    if (origin.word && origin.object == machine->program) {
        watch->card_counts[origin.word->card]++;
    }
    if (address < watch->addresses) {
        watch->address_counts[address]++;
    }
}

void watch_step(Watch *watch) {
    Machine *machine = watch->machine;
    if (flow_intervenes(&watch->flow)) {
        return;
    }
    note_instruction(watch, machine->family->next_address(machine));
    if (machine_running(machine)) {
        machine->note_inner = note_instruction;
        machine->watch = watch;
        machine->family->run(machine, 1);
        machine->note_inner = NULL;
    }
}

static void write_profile(const Watch *watch, Output *output) {
    output_string(output, "operation\tcount\n");
    for (size_t i = 0; i < watch->operations; i++) {
        output_printf(output, "%s\t%" PRIu64 "\n", watch->machine->family->operation_name(i),
                      watch->operation_counts[i]);
    }
}

void watch_end(Watch *watch) {
    if (watch->outputs.profile) {
        write_profile(watch, watch->outputs.profile);
    }
    if (watch->outputs.coverage) {
        write_coverage(watch, watch->outputs.coverage);
    }
    free(watch->operation_counts);
    free(watch->card_counts);
    free(watch->address_counts);
    flow_end(&watch->flow);
}
