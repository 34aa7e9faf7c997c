// What the debugger and the stubs need to know of the Series 200.
#include <ctype.h>

#include "emu/h200/system/segment.h"
#include "emu/h200/system/system.h"
#include "formats/base/bytes.h"

enum { INDEX_SPACING = 4, LAST_INDEX = 15, REACH = 32 };

static const H200 *view_of(const Machine *machine) {
    return &((const H200System *)machine)->cpu;
}

// An index register ends at four times its number, and is as long as an address.
static Stretch index_register(const H200 *cpu, unsigned modifier) {
    uint32_t base = modifier > MODIFIER_INDIRECT
                        ? (cpu->relocation ? 0 : cpu->barricade << MODULE_BITS)
                        : cpu->sr & ~cpu->mask;
    uint32_t end = base + cpu->relocation + INDEX_SPACING * (modifier % MODIFIER_INDIRECT);
    return (Stretch){end + 1 - cpu->width, cpu->width};
}

static uint32_t number_in(const H200 *cpu, Stretch field) {
    return field.address < cpu->size - field.count
               ? h200_number(cpu->memory + field.address, field.count)
               : 0;
}

// As the processor will form it, but without its faults.
static uint32_t effective(const H200 *cpu, H200Address address) {
    uint32_t module = cpu->sr & ~cpu->mask;
    for (unsigned depth = 0; address.modifier == MODIFIER_INDIRECT && depth < REACH; depth++) {
        Stretch pointer = {(module | address.base) + cpu->relocation, cpu->width};
        address = h200_unpack_address(number_in(cpu, pointer), cpu->width);
    }
    uint32_t index =
        h200_is_index(address.modifier) ? number_in(cpu, index_register(cpu, address.modifier)) : 0;
    return module | ((address.base + index) & cpu->mask);
}

// A field is worked to the left or to the right of its address, so both sides are watched.
static size_t destinations(const Machine *machine, Stretch places[MOST_DESTINATIONS],
                           bool *surely) {
    const H200 *cpu = view_of(machine);
    uint32_t at = cpu->sr + cpu->relocation;
    const H200Operation *operation =
        &h200_operations[at < cpu->size ? cpu->memory[at] & DATA_BITS : 0];
    *surely = false;
    if (!operation->mnemonic) {
        return 0;
    }
    H200Layout layout = h200_lay_out(operation, cpu->memory + at, cpu->size - at, cpu->width);
    uint32_t a = layout.addresses > 0 ? effective(cpu, layout.address[0]) : cpu->aar;
    uint32_t b = layout.addresses > 1 ? effective(cpu, layout.address[1]) : cpu->bar;
    const uint32_t ends[] = {b + cpu->relocation, a + cpu->relocation};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        places[i] = (Stretch){ends[i] > REACH ? ends[i] - REACH : 0, 2 * REACH};
    }
    return COUNT_OF(ends);
}

// The address registers change with every instruction, and results are all in storage.
// NOLINTNEXTLINE(readability-non-const-parameter): the hook's type
static bool result_register(const Machine *machine, unsigned group, size_t index, uint64_t *value) {
    (void)machine, (void)group, (void)index, (void)value;
    return false;
}

static Stretch register_in_storage(const Machine *machine, const char *name) {
    const H200 *cpu = view_of(machine);
    int letter = toupper((unsigned char)name[0]);
    uint64_t number = 0;
    bool exists = letter == 'X' || (letter == 'Y' && (cpu->model->features & FEATURE_PROTECT));
    if (!exists || !parse_number(name + 1, 10, LAST_INDEX, &number) || number == 0) {
        return (Stretch){0};
    }
    return index_register(cpu, (unsigned)number + (letter == 'Y' ? MODIFIER_INDIRECT : 0));
}

static char marks(uint64_t value) {
    bool word = value & WORD_MARK;
    return (char)(value & ITEM_MARK ? (word ? 'R' : 'I') : word ? 'W' : ' ');
}

static bool is_system_entry(const Machine *machine, uint32_t address) {
    return h200_monitor_request(view_of(machine), address) != H200_RUNNING;
}

static void note_mode(const Machine *machine, Object *object, Segment *segment) {
    object_add_property(object, &segment->properties, PROPERTY_ADMODE, "%u",
                        view_of(machine)->width);
}

const Inspector h200_inspector = {
    .destinations = destinations,
    .result_register = result_register,
    .register_in_storage = register_in_storage,
    .marks = marks,
    .note_mode = note_mode,
    .is_system_entry = is_system_entry,
    .loads_by_name = true,
};
