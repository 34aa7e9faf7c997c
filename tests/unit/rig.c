#include "tests/unit/rig.h"

#include "emu/device/device_set.h"
#include "emu/job/families.h"
#include "emu/machine/lifecycle.h"

static const MachineModel *prepare(Rig *rig, const char *model_name, const char *settings,
                                   const MachineFamily **family) {
    *rig = (Rig){.object.origin = "deck"};
    for (const char *at = settings; at && *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        char *name = arena_text(&rig->object.arena, at, length);
        char *value = name + strcspn(name, "=");
        if (*value) {
            *value++ = '\0';
        }
        LIST_ADD(&rig->settings, (Property){name, value});
        at += length;
    }
    rig->printer = output_to_memory(unit_diag());
    rig->console = output_to_memory(unit_diag());
    rig->listing = output_to_memory(unit_diag());
    const MachineModel *model = model_named(model_name, family);
    REQUIRE(model);
    rig->object.family = (*family)->name;
    return model;
}

static void build(Rig *rig, const MachineFamily *family, const MachineModel *model) {
    rig->machine = machine_new(family, model, &rig->object, &rig->settings, unit_diag());
    Devices *devices = rig->machine->devices;
    rig->punch = output_to_memory(unit_diag());
    devices->punch = deck_writer_new(rig->punch, &(DeckOptions){.code = devices->code});
    devices->printer.output = rig->printer;
    devices->console = rig->console;
    devices->trailing_cards = rig->source;
    REQUIRE(family->create(rig->machine));
}

void rig_bare(Rig *rig, const char *model_name, const char *settings) {
    const MachineFamily *family = NULL;
    const MachineModel *model = prepare(rig, model_name, settings, &family);
    build(rig, family, model);
}

void rig_load(Rig *rig, const char *model_name, const char *settings, const char *deck) {
    const MachineFamily *family = NULL;
    const MachineModel *model = prepare(rig, model_name, settings, &family);
    const char *text = arena_string(&rig->object.arena, deck);
    DeckOptions options = {.format = deck_format_named("text")};
    rig->source =
        source_new(input_from_memory("deck", text, strlen(text), unit_diag()), NULL, 0, &options);
    REQUIRE(rig->source);
    source_set_code(rig->source, punch_code_named(family->punch_code));
    Assembly assembly = {.source = rig->source,
                         .diag = unit_diag(),
                         .object = &rig->object,
                         .model = model_name,
                         .settings = &rig->settings,
                         .libraries = &(StringList){0},
                         .deck_options = &options,
                         .listing = rig->listing};
    family->language->assemble(&assembly);
    assembly_finish(&assembly);
    if (assembly.errors == 0) {
        build(rig, family, model);
        family->load(rig->machine, false);
    }
}

StopReason rig_run(Rig *rig, uint64_t budget) {
    Machine *machine = rig->machine;
    if (!machine) {
        unit_stop(unit_messages(), __FILE__, __LINE__);
    }
    if (machine->stop == STOP_HALT) {
        machine->stop = STOP_NONE;
        if (machine->family->press_start) {
            machine->family->press_start(machine);
        }
    }
    if (machine_running(machine)) {
        machine->family->run(machine, budget);
    }
    return machine->stop;
}

uint64_t rig_word(const Rig *rig, uint32_t address) {
    uint64_t value = 0;
    REQUIRE(rig->machine && rig->machine->family->examine(rig->machine, address, &value));
    return value;
}

void rig_set_word(Rig *rig, uint32_t address, uint64_t value) {
    REQUIRE(rig->machine && rig->machine->family->deposit(rig->machine, address, value));
}

uint32_t rig_address(const Rig *rig, const char *tag) {
    const ObjectSymbol *symbol = object_find_symbol(&rig->object, tag);
    if (!symbol) {
        unit_stop(tag, __FILE__, __LINE__);
    }
    return symbol->address;
}

static size_t register_index(const Rig *rig, const char *name) {
    REQUIRE(rig->machine);
    const MachineRegister *registers = rig->machine->family->registers;
    for (size_t i = 0; registers[i].name; i++) {
        if (strcmp(registers[i].name, name) == 0) {
            return i;
        }
    }
    unit_stop(name, __FILE__, __LINE__);
}

uint64_t rig_register(const Rig *rig, const char *name) {
    size_t index = register_index(rig, name);
    return rig->machine->family->get_register(rig->machine, index);
}

void rig_set_register(Rig *rig, const char *name, uint64_t value) {
    size_t index = register_index(rig, name);
    rig->machine->family->set_register(rig->machine, index, value);
}

void rig_free(Rig *rig) {
    if (rig->machine) {
        deck_writer_close(rig->machine->devices->punch);
        rig->machine->devices->punch = NULL;
    }
    machine_free(rig->machine);
    source_close(rig->source);
    output_close(rig->printer);
    output_close(rig->console);
    output_close(rig->listing);
    free(rig->settings.items);
    object_free(&rig->object);
}
