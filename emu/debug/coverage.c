// Coverage: how often each card was executed, or each address of a program that has no cards.
#include <inttypes.h>

#include "emu/debug/watch.h"
#include "emu/machine/lifecycle.h"
#include "emu/machine/notation.h"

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

static void cover_cards(const Watch *watch, Output *output) {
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

// After a boot nothing tells what was loaded, so whatever is not zero counts.
static bool holds_something(const Machine *machine, uint32_t address) {
    uint64_t value = 0;
    return machine->family->examine(machine, address, &value) &&
           (machine->program->segments.count > 0 ? machine_origin(machine, address).word != NULL
                                                 : value != 0);
}

static uint32_t pass_unreached(const Watch *watch, uint32_t first, Output *output) {
    const MachineFamily *family = watch->machine->family;
    uint32_t end = first;
    while (end < watch->addresses && watch->address_counts[end] == 0 &&
           holds_something(watch->machine, end)) {
        end++;
    }
    if (end > first) {
        output_printf(output, "%12s  %s  to %s: %" PRIu32 " not executed\n", "#####",
                      address_numeral(family, first).text, address_numeral(family, end - 1).text,
                      end - first);
    }
    return end - first;
}

// Instructions are shown as storage holds them at the end.
static void cover_addresses(const Watch *watch, Output *output) {
    const Machine *machine = watch->machine;
    uint64_t reached = 0;
    uint64_t unreached = 0;
    for (uint32_t address = 0; address < watch->addresses;) {
        if (watch->address_counts[address] == 0) {
            uint32_t passed = pass_unreached(watch, address, output);
            unreached += passed;
            address += passed ? passed : 1;
            continue;
        }
        Instruction instruction = {.length = 1};
        machine->family->describe(machine, address, &instruction);
        output_printf(output, "%12" PRIu64 "  %s  %s\n", watch->address_counts[address],
                      address_numeral(machine->family, address).text, instruction.text);
        uint32_t end = address + instruction.length;
        do {
            reached++;
        } while (++address < end && address < watch->addresses && !watch->address_counts[address]);
    }
    output_printf(output,
                  "\n%" PRIu64 " of %" PRIu64 " locations were executed; the rest may be data\n",
                  reached, reached + unreached);
}

void write_coverage(const Watch *watch, Output *output) {
    (watch->address_counts ? cover_addresses : cover_cards)(watch, output);
}
