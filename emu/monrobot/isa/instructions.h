// The Monrobot XI's instructions: Auerbach Standard EDP Reports, Monrobot XI, section 121, and
// Monroe's Advanced Programming Information. A word holds two of 16 bits, the left one first.
#ifndef EMU_MONROBOT_ISA_INSTRUCTIONS_H
#define EMU_MONROBOT_ISA_INSTRUCTIONS_H

#include "emu/machine/machine.h"

#define MONROBOT_DIGITS "0123456789STUVWX"

enum {
    MON_BAND_MASK = 0x3FF,
    MON_UPPER_DRUM = 0x800, // the optional second 1,024 words begin here
    MON_ADDRESS_MASK = MON_UPPER_DRUM | MON_BAND_MASK,
    MON_ADDRESS_END = MON_ADDRESS_MASK + 1,
    MON_INSTRUCTION_CODES = 0x10000,
    MON_FIRST_DEVICE_BIT = 0x200,
    MON_DEVICE_BITS = 0xE00,
};

// The fast-access registers are the drum's first words.
enum { MON_FA2 = 2, MON_FA4 = 4, MON_FA5 = 5, MON_ACCUMULATOR = 6, MON_FAST_REGISTERS = 7 };

typedef enum {
    MON_ILLEGAL,
    MON_STOP,
    MON_NO_OPERATION,
    MON_LOAD,
    MON_STORE,
    MON_ADD,
    MON_SUBTRACT,
    MON_EXTRACT,
    MON_MULTIPLY,
    MON_DETRACT,
    MON_EXCHANGE,
    MON_CLEAR,
    MON_CLEAR_FA5,
    MON_ALL_ONES,
    MON_SWITCH,
    MON_JUMP,
    MON_JUMP_ZERO,
    MON_JUMP_NEGATIVE,
    MON_JUMP_MARK,
    MON_LEFT_DECIMAL,
    MON_RIGHT_DECIMAL,
    MON_LEFT,
    MON_RIGHT,
    MON_LEFT_ONES,
    MON_RIGHT_ONES,
    MON_RIGHT_SIGNED,
    MON_ROTATE,
    MON_INPUT,
    MON_OUTPUT_FA5,
    MON_OUTPUT_CODE,
    MON_CARD_READ,
    MON_CARD_WRITE,
    MON_CARD_EJECT,
    MON_MULTIPLY_FAST,
    MON_DETRACT_FAST,
    MON_ROTATE_FLAG,
    MON_OUTPUT_EITHER,
    MON_OPERATIONS,
} MonrobotOperation;

typedef enum {
    MON_OPERAND_NONE,
    MON_OPERAND_ADDRESS,
    MON_OPERAND_SHIFT,
    MON_OPERAND_BYTE,
    MON_OPERAND_DEVICES,
    MON_OPERAND_DEVICES_AND_BYTE,
} MonrobotOperand;

typedef struct {
    const char *name;
    uint16_t code, variable; // the instruction is the code with any of the variable bits
    MonrobotOperand operand;
} MonrobotForm;

const MonrobotForm *monrobot_form(MonrobotOperation operation);

MonrobotOperation monrobot_decode(uint16_t instruction);

// monrobot_decode for every instruction. Without the upper drum, its addresses are illegal.
void monrobot_decode_all(uint8_t operations[MON_INSTRUCTION_CODES], bool upper_drum);

const char *monrobot_operation_name(size_t index); // from MON_STOP; NULL past the last
void monrobot_describe(uint16_t instruction, Instruction *described);
void monrobot_describe_pair(uint32_t word, Instruction *described);

// A shift's count is the place of the highest bit of its low byte.
static inline unsigned monrobot_shift_count(uint16_t instruction) {
    return 31U - (unsigned)__builtin_clz((instruction & 0xFFU) << 1 | 1U);
}

static inline uint32_t monrobot_following(uint32_t address) {
    return (address & MON_UPPER_DRUM) | ((address + 1) & MON_BAND_MASK);
}

static inline bool monrobot_is_address(uint64_t value) {
    return (value & ~(uint64_t)MON_ADDRESS_MASK) == 0;
}

typedef struct {
    char text[9];
} MonrobotNumber;

MonrobotNumber monrobot_number(uint32_t value, unsigned digits);

// True if the text is exactly so many digits.
bool monrobot_parse(const char *text, size_t length, unsigned digits, uint32_t *value);

#endif
