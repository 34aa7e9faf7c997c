#include "emu/h400/system/inspector.h"

#include "emu/h400/cpu/cpu.h"

// Any of the three addresses may be stored into. The registers' word changes all the time.
static size_t destinations(const Machine *machine, Stretch places[MOST_DESTINATIONS],
                           bool *surely) {
    enum { WORDS_WATCHED = 16 };
    const H400 *cpu = (const H400 *)machine;
    uint32_t at = h400_next_address(cpu);
    Word word = at < cpu->size ? cpu->memory[at] : 0;
    size_t count = 0;
    for (H400Field field = H400_A; field < H400_FIELDS; field++) {
        unsigned index = h400_index(word, field);
        uint32_t offset = h400_field(word, field) + (index ? h400_register(cpu, index) : 0);
        uint32_t bank = index ? cpu->banks[index] : at & ~(uint32_t)H400_FIELD_MASK;
        uint32_t address = bank + (offset & cpu->wrap);
        uint32_t before_registers = H400_REGISTERS - address;
        places[count++] =
            (Stretch){address, before_registers < WORDS_WATCHED ? before_registers : WORDS_WATCHED};
    }
    *surely = false;
    return count;
}

static bool result_register(const Machine *machine, unsigned group, size_t index, uint64_t *value) {
    (void)group;
    *value = machine->family->get_register(machine, index);
    return index % H400_REGISTER_COUNT != H400_SEQUENCE;
}

// The locations that the machine itself calls hold whatever a program puts there.
static bool is_system_entry(const Machine *machine, uint32_t address) {
    (void)machine;
    return address < H400_PRINT_AREA;
}

const Inspector h400_inspector = {
    .destinations = destinations,
    .result_register = result_register,
    .is_system_entry = is_system_entry,
    .loads_by_name = true,
};
