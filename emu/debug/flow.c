#include "emu/debug/flow.h"

#include "emu/machine/lifecycle.h"
#include "emu/machine/notation.h"
#include "formats/base/stable_sort.h"

const StubEntry *flow_stub_named(const Flow *flow, const char *name) {
    for (size_t i = 0; i < flow->stubs.count; i++) {
        if (is_same_tag(flow->stubs.items[i].name, name)) {
            return &flow->stubs.items[i];
        }
    }
    return NULL;
}

static bool is_lost(const Object *program, const char *name) {
    for (size_t i = 0; i < program->properties.count; i++) {
        uint32_t card = 0;
        const char *tag = lost_tag_of(program, &program->properties.items[i], &card);
        if (tag && is_same_tag(tag, name)) {
            return true;
        }
    }
    return false;
}

static bool add_stub(Flow *flow, Stub stub) {
    const Machine *machine = flow->machine;
    StubEntry entry = {.name = stub.name, .skip = stub.skip};
    entry.has_address = !is_lost(machine->program, stub.name);
    if (flow_stub_named(flow, stub.name)) {
        diag_trouble(machine->diag, NOWHERE, "two stubs are given for %s", stub.name);
        return false;
    }
    if (entry.has_address &&
        (!parse_address(machine->family, machine->program, stub.name, &entry.address) ||
         entry.address >= machine->family->memory_size(machine))) {
        diag_trouble(machine->diag, NOWHERE,
                     "the stub %s is no tag that the program uses, and no address in its memory",
                     stub.name);
        return false;
    }
    LIST_ADD(&flow->stubs, entry);
    return true;
}

static int by_value(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

// A sound word that lacks a tag was assembled with a stub, perhaps into an object file.
static void survey_words(Flow *flow) {
    const Object *program = flow->machine->program;
    for (size_t i = 0; i < program->segments.count; i++) {
        const Segment *segment = program->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            const ObjectWord *word = &segment->words.items[j];
            const char *lost = flow->lost[word->card];
            if (lost && word->kind != WORD_FAULTY && !flow_stub_named(flow, lost)) {
                LIST_ADD(&flow->stubs, (StubEntry){.name = lost});
            }
            if (flow->only_code && word->kind == WORD_INSTRUCTION) {
                LIST_ADD(&flow->instructions, word->value);
            }
        }
    }
    stable_sort(flow->instructions.items, flow->instructions.count, sizeof(uint64_t), by_value);
}

bool flow_begin(Flow *flow, Machine *machine, const StubList *stubs, bool only_code) {
    const Object *program = machine->program;
    *flow = (Flow){.machine = machine,
                   .only_code = only_code,
                   .lost = allocate(program->cards.count + 1, sizeof(char *))};
    for (size_t i = program->properties.count; i-- > 0;) {
        uint32_t card = 0;
        const char *tag = lost_tag_of(program, &program->properties.items[i], &card);
        flow->lost[card] = tag;
    }
    bool sound = true;
    for (size_t i = 0; i < stubs->count; i++) {
        sound &= add_stub(flow, stubs->items[i]);
    }
    survey_words(flow);
    if (only_code && flow->instructions.count == 0) {
        diag_trouble(machine->diag, NOWHERE,
                     "--only-code needs source, which tells instructions from data");
        return false;
    }
    return sound;
}

void flow_end(Flow *flow) {
    free(flow->stubs.items);
    free(flow->lost);
    free(flow->instructions.items);
    free(flow->allowed.items);
}

bool flow_is_watched(const Flow *flow) {
    return flow->stubs.count > 0 || flow->only_code;
}

void flow_forget_caller(Flow *flow) {
    flow->last[machine_group(flow->machine)].known = false;
}

static uint64_t word_at(const Machine *machine, uint32_t address) {
    uint64_t value = 0;
    machine->family->examine(machine, address, &value);
    return value;
}

// The tag that the word's card lacks, for as long as the program has not replaced the word.
static const char *lost_at(const Flow *flow, uint32_t address, WordOrigin origin) {
    const char *lost = origin.word && origin.object == flow->machine->program
                           ? flow->lost[origin.word->card]
                           : NULL;
    return lost && word_at(flow->machine, address) == origin.word->value ? lost : NULL;
}

const char *flow_missing_tag(const Flow *flow) {
    const Machine *machine = flow->machine;
    WordOrigin origin = machine_origin(machine, machine->stop_address);
    bool at_faulty_word = machine->stop == STOP_FAULT && machine->stop_has_address && origin.word &&
                          origin.word->kind == WORD_FAULTY;
    return at_faulty_word ? lost_at(flow, machine->stop_address, origin) : NULL;
}

static StubEntry *stub_entered(const Flow *flow, uint32_t address, WordOrigin origin,
                               Caller caller) {
    const char *lost = lost_at(flow, address, origin);
    if (lost && origin.word->kind == WORD_INSTRUCTION && caller.address != address) {
        lost = NULL; // the call is yet to be made
    }
    for (size_t i = 0; caller.known && i < flow->stubs.count; i++) {
        StubEntry *stub = &flow->stubs.items[i];
        if (stub->has_address ? stub->address == address : lost && is_same_tag(stub->name, lost)) {
            return stub;
        }
    }
    return NULL;
}

static void return_from(Flow *flow, StubEntry *stub, uint32_t caller) {
    Machine *machine = flow->machine;
    if (!stub->called) {
        stub->called = true;
        machine_warn(machine, caller, "the first call of the stub %s is", stub->name);
    }
    Instruction call = {.length = 1};
    machine->family->describe(machine, caller, &call);
    uint32_t next =
        (uint32_t)((caller + call.length + stub->skip) % machine->family->memory_size(machine));
    if (inspector_of(machine)->return_to) {
        inspector_of(machine)->return_to(machine, caller, next);
    } else {
        machine->family->set_next_address(machine, next);
    }
    flow->entered = stub;
    flow_forget_caller(flow);
}

static bool is_code(const Flow *flow, uint32_t address, WordOrigin origin) {
    const Machine *machine = flow->machine;
    const Inspector *inspector = inspector_of(machine);
    if ((origin.word && (origin.word->kind != WORD_DATA || origin.object != machine->program)) ||
        (inspector->is_system_entry && inspector->is_system_entry(machine, address))) {
        return true;
    }
    for (size_t i = 0; i < flow->allowed.count; i++) {
        if (address - flow->allowed.items[i].address < flow->allowed.items[i].count) {
            return true;
        }
    }
    uint64_t value = word_at(machine, address);
    bool planted = value != (origin.word ? origin.word->value : 0);
    return planted && bsearch(&value, flow->instructions.items, flow->instructions.count,
                              sizeof value, by_value);
}

static void stop_outside_code(Flow *flow, uint32_t address, WordOrigin origin, Caller caller) {
    Machine *machine = flow->machine;
    const char *what = origin.word ? "was not assembled as code" : "was never loaded";
    if (caller.known) {
        machine_stop(machine, STOP_FAULT, caller.address, "control passes to %s, which %s,",
                     address_numeral(machine->family, address).text, what);
    } else {
        machine_stop(machine, STOP_FAULT, address, "entered a word that %s", what);
    }
    LIST_ADD(&flow->allowed, (Stretch){address, 1}); // in case the debugger goes on
}

bool flow_intervenes(Flow *flow) {
    Machine *machine = flow->machine;
    uint32_t address = machine->family->next_address(machine);
    WordOrigin origin = machine_origin(machine, address);
    Caller *last = &flow->last[machine_group(machine)];
    flow->entered = NULL;
    // A faulty word that the program has since replaced is harmless.
    if (origin.word && origin.word->kind == WORD_FAULTY &&
        word_at(machine, address) == origin.word->value) {
        machine_stop(machine, STOP_FAULT, address, "reached a word that did not assemble");
        return true;
    }
    StubEntry *stub = stub_entered(flow, address, origin, *last);
    if (stub) {
        return_from(flow, stub, last->address);
        return true;
    }
    if (flow->only_code && !is_code(flow, address, origin)) {
        stop_outside_code(flow, address, origin, *last);
        return true;
    }
    *last = (Caller){true, address};
    return false;
}
