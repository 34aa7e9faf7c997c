#include "emu/monrobot/system/inspector.h"

#include "emu/monrobot/cpu/cpu.h"

// Only T stores outside the fast registers, whose changes the history shows in any case.
static size_t destinations(const Machine *machine, Stretch places[MOST_DESTINATIONS],
                           bool *surely) {
    const Monrobot *monrobot = (const Monrobot *)machine;
    uint16_t instruction = monrobot_next_instruction(monrobot);
    places[0] = (Stretch){instruction & MON_ADDRESS_MASK, 1};
    *surely =
        monrobot->operations[instruction] == MON_STORE && places[0].address >= MON_FAST_REGISTERS;
    return *surely ? 1 : 0;
}

// A subroutine returns through FA2, and programs build instructions in the other fast registers.
static bool is_system_entry(const Machine *machine, uint32_t address) {
    (void)machine;
    return address < MON_FAST_REGISTERS;
}

const Inspector monrobot_inspector = {
    .destinations = destinations,
    .is_system_entry = is_system_entry,
};
