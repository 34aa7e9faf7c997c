// The last instructions of each program group, with their cards and what they stored.
#include <strings.h>

#include "emu/debug/session.h"
#include "emu/machine/lifecycle.h"

enum { USUALLY_SHOWN = 16, MOST_WORDS_SHOWN = 2, MOST_CHARACTERS_SHOWN = 12 };

static bool result_register(const Debugger *debugger, unsigned group, size_t index,
                            uint64_t *value) {
    const Inspector *inspector = inspector_of(debugger->machine);
    if (inspector->result_register) {
        return inspector->result_register(debugger->machine, group, index, value);
    }
    *value = debugger->family->get_register(debugger->machine, index);
    return true;
}

void history_before(const Debugger *debugger, Snapshot *snapshot) {
    const Machine *machine = debugger->machine;
    const Inspector *inspector = inspector_of(machine);
    Executed *executed = &snapshot->executed;
    executed->address = debugger->family->next_address(machine);
    executed->instruction = (Instruction){.length = 1};
    executed->card = machine_card_at(machine, executed->address);
    executed->effect[0] = '\0';
    debugger->family->describe(machine, executed->address, &executed->instruction);
    snapshot->group = machine_group(machine);
    snapshot->surely = false;
    snapshot->place_count =
        inspector->destinations
            ? inspector->destinations(machine, snapshot->places, &snapshot->surely)
            : 0;
    for (size_t i = 0; i < snapshot->place_count; i++) {
        Stretch *place = &snapshot->places[i];
        place->count = place->count < MOST_SAMPLED ? place->count : MOST_SAMPLED;
        for (unsigned j = 0; j < place->count; j++) {
            snapshot->words[i][j] = debug_word_at(debugger, place->address + j);
        }
    }
    for (size_t i = 0; i < MOST_REGISTERS && debugger->family->registers[i].name; i++) {
        result_register(debugger, snapshot->group, i, &snapshot->registers[i]);
    }
}

static void append(Executed *executed, const char *first, const char *second) {
    size_t length = strlen(executed->effect);
    snprintf(executed->effect + length, sizeof executed->effect - length, "%s%s", first, second);
}

static void note_words(const Debugger *debugger, Executed *executed, Stretch stored) {
    unsigned most =
        inspector_of(debugger->machine)->marks ? MOST_CHARACTERS_SHOWN : MOST_WORDS_SHOWN;
    append(executed, *executed->effect ? ", " : "",
           address_numeral(debugger->family, stored.address).text);
    append(executed, " <-", "");
    for (unsigned i = 0; i < stored.count && i < most; i++) {
        append(executed, " ",
               word_numeral(debugger->family, debug_word_at(debugger, stored.address + i)).text);
    }
    append(executed, stored.count > most ? " ..." : "", "");
}

// From the first word that changed to the last.
static Stretch changed_part(const Debugger *debugger, Stretch place, const uint64_t *before) {
    Stretch changed = {0};
    for (unsigned i = 0; i < place.count; i++) {
        if (debug_word_at(debugger, place.address + i) != before[i]) {
            changed.address = changed.count ? changed.address : place.address + i;
            changed.count = place.address + i - changed.address + 1;
        }
    }
    return changed;
}

static void note_effects(const Debugger *debugger, Snapshot *snapshot) {
    Executed *executed = &snapshot->executed;
    Stretch shown = {0};
    for (size_t i = 0; i < snapshot->place_count; i++) {
        Stretch stored = i == 0 && snapshot->surely && debugger->machine->stop != STOP_FAULT
                             ? snapshot->places[0]
                             : changed_part(debugger, snapshot->places[i], snapshot->words[i]);
        if (stored.count > 0 && stored.address - shown.address >= shown.count) {
            note_words(debugger, executed, shown = stored);
        }
    }
    const MachineRegister *registers = debugger->family->registers;
    for (size_t i = 0; i < MOST_REGISTERS && registers[i].name; i++) {
        uint64_t value = 0;
        if (result_register(debugger, snapshot->group, i, &value) &&
            value != snapshot->registers[i]) {
            append(executed, *executed->effect ? ", " : "", registers[i].name);
            append(executed, " <- ",
                   register_numeral(debugger->family, value, registers[i].bits).text);
        }
    }
}

void history_after(Debugger *debugger, Snapshot *snapshot) {
    const StubEntry *stub = debugger->run->watch.flow.entered;
    if (stub) {
        snprintf(snapshot->executed.instruction.text, DESCRIPTION_SIZE, "(the stub %s)",
                 stub->name);
        snapshot->executed.card = NULL;
    } else {
        note_effects(debugger, snapshot);
    }
    GroupHistory *history = &debugger->history[snapshot->group];
    history->ring[history->count++ % HISTORY_LENGTH] = snapshot->executed;
    debugger->last_group = snapshot->group;
}

static bool has_several_groups(const Debugger *debugger) {
    unsigned groups = 0;
    for (unsigned group = 0; group < MOST_PROGRAM_GROUPS; group++) {
        groups += debugger->history[group].count > 0;
    }
    return groups > 1;
}

void history_show(const Debugger *debugger, unsigned group, uint64_t count, bool effects) {
    const GroupHistory *history = &debugger->history[group];
    count = count < HISTORY_LENGTH ? count : HISTORY_LENGTH;
    if (effects && history->count > 0 && has_several_groups(debugger)) {
        output_printf(debugger->output, "group %u:\n", group);
    }
    for (uint64_t i = history->count > count ? history->count - count : 0; i < history->count;
         i++) {
        const Executed *past = &history->ring[i % HISTORY_LENGTH];
        write_instruction(debugger->output, debugger->family, past->address, &past->instruction,
                          past->card);
        if (effects && *past->effect) {
            output_printf(debugger->output, "%*s%s\n", (int)debugger->family->address_width + 4, "",
                          past->effect);
        }
    }
}

void debug_history(Debugger *debugger, char *const *words) {
    if (words[0] && !words[1] && (!strcasecmp(words[0], "on") || !strcasecmp(words[0], "off"))) {
        debugger->history_off = strcasecmp(words[0], "off") == 0;
        memset(debugger->history, 0, sizeof debugger->history);
        return;
    }
    uint64_t count = 0;
    uint64_t only = 0;
    if (!debug_take_count(debugger, words[0], USUALLY_SHOWN, &count) ||
        !debug_take_count(debugger, words[1], 0, &only)) {
        return;
    }
    if (words[1] && (only >= MOST_PROGRAM_GROUPS || !inspector_of(debugger->machine)->group)) {
        debug_complain(debugger, "the %s has no group %s", debugger->machine->model->name,
                       words[1]);
        return;
    }
    for (unsigned group = 0; group < MOST_PROGRAM_GROUPS; group++) {
        if (!words[1] || group == only) {
            history_show(debugger, group, count, true);
        }
    }
}
