// The state of a Monrobot XI, and its processor.
#ifndef EMU_MONROBOT_CPU_CPU_H
#define EMU_MONROBOT_CPU_CPU_H

#include "emu/monrobot/isa/instructions.h"

// The fast-access registers are the drum's first words.
enum { MON_FA2 = 2, MON_FA4 = 4, MON_FA5 = 5, MON_ACCUMULATOR = 6, MON_FAST_REGISTERS = 7 };

enum { MON_DEVICES = 3, MON_CARD_REGISTERS = 256, MON_MAX_CARDS = 255 };

// The machine has no program counter. Three instructions circulate: the two halves of a word, and a
// jump to the next word. `turn` says which of them is due.
typedef enum { MON_TURN_FETCH, MON_TURN_LEFT, MON_TURN_RIGHT } MonrobotTurn;

typedef struct {
    LIST(uint8_t) codes;
    size_t taken;
} MonrobotQueue;

typedef struct {
    uint32_t registers[MON_CARD_REGISTERS];
    bool written[MON_CARD_REGISTERS];
} MonroeCard;

typedef struct {
    Machine machine;
    uint32_t drum[MON_ADDRESS_END];
    bool upper_drum;
    uint32_t address, word; // the word in the control loop, or the address to fetch
    MonrobotTurn turn;
    uint8_t operations[MON_INSTRUCTION_CODES];

    LIST(uint32_t) restarts; // where the operator starts it again after each stop
    size_t restarts_used;
    MonrobotQueue queues[MON_DEVICES];
    MonroeCard *cards;
    size_t card_count, card_fed;
    bool warned_of_code, warned_of_parity;
} Monrobot;

static inline bool monrobot_on_drum(const Monrobot *monrobot, uint32_t address) {
    return address <= MON_BAND_MASK || (monrobot->upper_drum && monrobot_is_address(address));
}

void monrobot_run(Machine *machine, uint64_t budget);

// Stops for a halt or for want of input, unless the program text gives an address to go on from.
void monrobot_pause(Monrobot *monrobot, StopReason reason, const char *message);

// The input and output instructions. Each leaves the control loop to its caller unless it pauses.
void monrobot_transfer(Monrobot *monrobot, MonrobotOperation operation, uint16_t instruction);

#endif
