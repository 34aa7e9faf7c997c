// The state of a Monrobot XI, and its processor.
#ifndef EMU_MONROBOT_CPU_CPU_H
#define EMU_MONROBOT_CPU_CPU_H

#include "emu/machine/elapsed.h"
#include "emu/monrobot/isa/codes.h"
#include "emu/monrobot/isa/timing.h"

enum { MON_DEVICES = 3, MON_CARD_REGISTERS = 256, MON_MAX_CARDS = 255 };

// The machine has no program counter. Three instructions circulate: the two halves of a word, and a
// jump to the next word. `turn` says which of them is due.
typedef enum { MON_TURN_FETCH, MON_TURN_LEFT, MON_TURN_RIGHT } MonrobotTurn;

typedef struct {
    uint32_t address, word; // the word in the control loop, or the address to fetch
    MonrobotTurn turn;
    uint64_t sectors; // that have passed the heads, also during waits for devices
} MonrobotControl;

// One of the three buffers, each of which serves an input and an output device.
typedef struct {
    LIST(uint8_t) codes; // from `input` lines
    size_t taken;
    bool five_track;
    ReadyAt input_ready, output_ready;
} MonrobotBuffer;

typedef struct {
    TeletypeCase printing, keying;
    bool line_begun, returned; // the carriage has gone back over a line that was not fed
    uint8_t keyed[2];          // the codes of the last key
    size_t keyed_count, keyed_taken;
} Teletype;

// An IBM 024 or 026 with its couplers.
typedef struct {
    unsigned device; // from 0
    Card reading, punching;
    unsigned columns_left, columns_punched;
} Keypunch;

// Each is given once in a run.
typedef enum {
    MON_WARNED_OF_CODE = 1,
    MON_WARNED_OF_PARITY = 2,
    MON_WARNED_OF_TRACKS = 4,
    MON_WARNED_OF_HOLES = 8,
    MON_WARNED_OF_PUNCHING = 16,
    MON_WARNED_OF_SHIFT = 32,
} MonrobotWarning;

typedef struct {
    uint32_t registers[MON_CARD_REGISTERS];
    bool written[MON_CARD_REGISTERS];
} MonroeCard;

typedef struct {
    Machine machine;
    uint32_t drum[MON_ADDRESS_END];
    bool upper_drum;
    MonrobotControl control;
    uint8_t operations[MON_INSTRUCTION_CODES];

    LIST(uint32_t) restarts; // where the operator starts it again after each stop
    size_t restarts_used;
    MonrobotBuffer buffers[MON_DEVICES];
    Teletype teletype;
    Keypunch keypunch;
    MonroeCard *cards;
    size_t card_count, card_fed;
    ReadyAt card_ready;
    unsigned warnings;
} Monrobot;

static inline bool monrobot_on_drum(const Monrobot *monrobot, uint32_t address) {
    return address <= MON_BAND_MASK || (monrobot->upper_drum && monrobot_is_address(address));
}

static inline bool monrobot_first_warning(Monrobot *monrobot, MonrobotWarning warning) {
    bool first = !(monrobot->warnings & warning);
    monrobot->warnings |= warning;
    return first;
}

// The processor's own time.
static inline uint64_t monrobot_nanoseconds(const Monrobot *monrobot) {
    return monrobot->control.sectors * MON_SECTOR_NANOSECONDS - monrobot->machine.waited;
}

// Waits until a device is free, which then works beside the processor for so long.
void monrobot_occupy(Monrobot *monrobot, ReadyAt *ready, unsigned microseconds);

uint16_t monrobot_next_instruction(const Monrobot *monrobot);

void monrobot_run(Machine *machine, uint64_t budget);

// Stops for a halt or for want of input, unless the program text gives an address to go on from.
void monrobot_pause(Monrobot *monrobot, StopReason reason, const char *message);

// The input and output instructions. Each leaves the control loop to its caller unless it pauses.
void monrobot_transfer(Monrobot *monrobot, MonrobotOperation operation, uint16_t instruction);

#endif
