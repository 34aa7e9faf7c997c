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

void watch_begin(Watch *watch, Machine *machine, WatchOutputs outputs) {
    *watch = (Watch){.machine = machine,
                     .outputs = outputs,
                     .has_faulty_words = has_faulty_words(machine->program)};
    while (outputs.profile && machine->family->operation_name(watch->operations)) {
        watch->operations++;
    }
    watch->operation_counts = allocate(watch->operations, sizeof(uint64_t));
    watch->card_counts = allocate(machine->program->cards.count + 1, sizeof(uint64_t));
}

bool watch_is_needed(const Watch *watch) {
    return watch->has_faulty_words || watch->outputs.trace || watch->outputs.profile ||
           watch->outputs.coverage;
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

void write_instruction(Output *output, const Machine *machine, uint32_t address,
                       const Instruction *instruction) {
    const ObjectCard *card = machine_card_at(machine, address);
    output_printf(output, "%s  %-*s", address_numeral(machine->family, address).text,
                  card ? INSTRUCTION_COLUMNS : 0, instruction->text);
    if (card) {
        write_card(output, card);
    } else {
        output_byte(output, '\n');
    }
}

// A faulty word that the program has since replaced is harmless.
static bool is_faulty(const Machine *machine, uint32_t address, const ObjectWord *loaded) {
    uint64_t value = 0;
    return loaded && loaded->kind == WORD_FAULTY &&
           machine->family->examine(machine, address, &value) && value == loaded->value;
}

static void note_instruction(void *context, uint32_t address) {
    Watch *watch = context;
    Machine *machine = watch->machine;
    WordOrigin origin = machine_origin(machine, address);
    if (watch->outputs.trace || watch->outputs.profile) {
        Instruction instruction = {.length = 1, .operation = NO_OPERATION};
        machine->family->describe(machine, address, &instruction);
        if (instruction.operation >= 0 && (size_t)instruction.operation < watch->operations) {
            watch->operation_counts[instruction.operation]++;
        }
        if (watch->outputs.trace) {
            write_instruction(watch->outputs.trace, machine, address, &instruction);
        }
        if (watch->outputs.trace && watch->outputs.trace->failed) {
            machine_stop_anywhere(machine, STOP_TROUBLE, "a write failed");
            return;
        }
    }
    if (origin.word && origin.object == machine->program) {
        watch->card_counts[origin.word->card]++;
    }
}

void watch_step(Watch *watch) {
    Machine *machine = watch->machine;
    uint32_t address = machine->family->next_address(machine);
    WordOrigin origin = machine_origin(machine, address);
    if (is_faulty(machine, address, origin.word)) {
        machine_stop(machine, STOP_FAULT, address, "reached a word that did not assemble");
        return;
    }
    note_instruction(watch, address);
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

// For each card its first instruction, or else its first word.
static const ObjectWord **first_words(const Object *program) {
    const ObjectWord **first = allocate(program->cards.count + 1, sizeof(ObjectWord *));
    for (size_t i = 0; i < program->segments.count; i++) {
        const Segment *segment = program->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            const ObjectWord *word = &segment->words.items[j];
            const ObjectWord *held = first[word->card];
            if (!held || (held->kind != WORD_INSTRUCTION && word->kind == WORD_INSTRUCTION)) {
                first[word->card] = word;
            }
        }
    }
    return first;
}

static void write_coverage(const Watch *watch, Output *output) {
    const MachineFamily *family = watch->machine->family;
    const Object *program = watch->machine->program;
    const ObjectWord **first = first_words(program);
    size_t instructions = 0;
    size_t reached = 0;
    for (size_t card = 1; card - 1 < program->cards.count; card++) {
        const ObjectWord *word = first[card];
        uint64_t count = watch->card_counts[card];
        bool is_code = count > 0 || (word && word->kind == WORD_INSTRUCTION);
        instructions += is_code;
        reached += count > 0;
        if (count > 0) {
            output_printf(output, "%12" PRIu64, count);
        } else {
            output_printf(output, "%12s", is_code ? "#####" : "-");
        }
        output_printf(output, "  %*s  %*s", (int)family->address_width,
                      word ? address_numeral(family, word->address).text : "",
                      (int)family->word_width, word ? word_numeral(family, word->value).text : "");
        write_card(output, &program->cards.items[card - 1]);
    }
    output_printf(output, "\n%zu of %zu instruction cards were reached\n", reached, instructions);
    free(first);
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
}
