// What the debugger and the stubs need to know, they learn from one side or the other.
#include "emu/machine/inspector.h"
#include "emu/h8200/h8200.h"

static size_t destinations(const Machine *machine, Stretch places[MOST_DESTINATIONS],
                           bool *surely) {
    SideId id = h8200_next_side((const H8200 *)machine);
    const Machine *side = side_of(machine, id);
    size_t count = side->family->inspector->destinations(side, places, surely);
    for (size_t i = 0; i < count; i++) {
        places[i].address = whole_address(id, places[i].address);
    }
    *surely = false; // a call to the Master Group is an MPC that stores elsewhere
    return count;
}

static bool result_register(const Machine *machine, unsigned group, size_t index, uint64_t *value) {
    const Machine *side = h8200_side_with_register(machine, &index);
    return side->family->inspector->result_register(side, group, index, value);
}

static unsigned running_group(const Machine *machine) {
    return machine_group(side_of(machine, h8200_next_side((const H8200 *)machine)));
}

static Stretch register_in_storage(const Machine *machine, const char *name) {
    const Machine *side = side_of(machine, CHARACTER_SIDE);
    return side->family->inspector->register_in_storage(side, name);
}

static bool is_system_entry(const Machine *machine, uint32_t address) {
    const Machine *side = h8200_side_with(machine, &address);
    return side->family->inspector->is_system_entry(side, address);
}

static void return_to(Machine *machine, uint32_t from, uint32_t address) {
    if (side_at(address) == CHARACTER_SIDE) {
        machine->family->set_next_address(machine, address);
        return;
    }
    Machine *side = h8200_side_with(machine, &address);
    side->family->inspector->return_to(side, from - FIRST_WORD_ADDRESS, address);
}

const Inspector h8200_inspector = {
    .destinations = destinations,
    .result_register = result_register,
    .group = running_group,
    .register_in_storage = register_in_storage,
    .is_system_entry = is_system_entry,
    .return_to = return_to,
};
