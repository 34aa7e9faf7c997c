#include "emu/monrobot/isa/instructions.h"

typedef enum {
    OPERAND_NONE,
    OPERAND_ADDRESS,
    OPERAND_SHIFT,
    OPERAND_BYTE,
    OPERAND_DEVICES,
    OPERAND_DEVICES_AND_BYTE,
} Operand;

typedef struct {
    const char *name;
    uint16_t code, variable; // the instruction is the code with any of the variable bits
    Operand operand;
} Form;

enum { DEVICE_BITS = 0x0E00, NO_FAST_REGISTER = 7 };

// Of two forms that fit, the earlier counts. The report has no names for C5, ONES, LO, RO and the
// card instructions.
static const Form FORMS[MON_OPERATIONS] = {
    [MON_STOP] = {"STOP", 0x0000, 0xFF, OPERAND_NONE},
    [MON_NO_OPERATION] = {"N", 0xA100, 0, OPERAND_NONE},
    [MON_LOAD] = {"CA", 0xD000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_STORE] = {"T", 0xB000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_ADD] = {"A", 0xF000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_SUBTRACT] = {"S", 0xE000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_EXTRACT] = {"XT", 0xF400, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_MULTIPLY] = {"M", 0x5000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_DETRACT] = {"D", 0x1000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_EXCHANGE] = {"XC", 0xC000, 7, OPERAND_ADDRESS},
    [MON_CLEAR] = {"C", 0xC500, 0, OPERAND_NONE},
    [MON_CLEAR_FA5] = {"C5", 0xA000, 0, OPERAND_NONE},
    [MON_ALL_ONES] = {"ONES", 0xC400, 0, OPERAND_NONE},
    [MON_SWITCH] = {"K", 0xC400, 0xFF, OPERAND_BYTE},
    [MON_JUMP] = {"J", 0x3000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_JUMP_ZERO] = {"JZ", 0x6000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_JUMP_NEGATIVE] = {"JN", 0x7000, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_JUMP_MARK] = {"JM", 0x3400, MON_ADDRESS_MASK, OPERAND_ADDRESS},
    [MON_LEFT_DECIMAL] = {"LD", 0x8000, 0xFF, OPERAND_SHIFT},
    [MON_RIGHT_DECIMAL] = {"RD", 0x8800, 0xFF, OPERAND_SHIFT},
    [MON_LEFT] = {"L", 0x9000, 0xFF, OPERAND_SHIFT},
    [MON_RIGHT] = {"R", 0x9800, 0xFF, OPERAND_SHIFT},
    [MON_LEFT_ONES] = {"LO", 0x9400, 0xFF, OPERAND_SHIFT},
    [MON_RIGHT_ONES] = {"RO", 0x9A00, 0xFF, OPERAND_SHIFT},
    [MON_RIGHT_SIGNED] = {"RP", 0x9C00, 0xFF, OPERAND_SHIFT},
    [MON_ROTATE] = {"LC", 0x8C00, 0xFF, OPERAND_SHIFT},
    [MON_INPUT] = {"I", 0x2000, DEVICE_BITS | 1, OPERAND_DEVICES},
    [MON_OUTPUT_FA5] = {"OR", 0xA07F, DEVICE_BITS, OPERAND_DEVICES},
    [MON_OUTPUT_CODE] = {"OS", 0xA100, DEVICE_BITS | 0xFF, OPERAND_DEVICES_AND_BYTE},
    [MON_CARD_READ] = {"CR", 0x4000, 0xFF, OPERAND_BYTE},
    [MON_CARD_WRITE] = {"CW", 0x4800, 0xFF, OPERAND_BYTE},
    [MON_CARD_EJECT] = {"CE", 0x0800, 1, OPERAND_BYTE},
};

static bool operand_is_legal(MonrobotOperation operation, uint16_t instruction) {
    if (operation == MON_INPUT) {
        return __builtin_popcount(instruction & DEVICE_BITS) == 1;
    }
    return operation != MON_EXCHANGE || (instruction & 7U) != NO_FAST_REGISTER;
}

MonrobotOperation monrobot_decode(uint16_t instruction) {
    for (MonrobotOperation operation = MON_STOP; operation < MON_OPERATIONS; operation++) {
        if ((instruction & ~FORMS[operation].variable) == FORMS[operation].code) {
            return operand_is_legal(operation, instruction) ? operation : MON_ILLEGAL;
        }
    }
    return MON_ILLEGAL;
}

void monrobot_decode_all(uint8_t operations[MON_INSTRUCTION_CODES], bool upper_drum) {
    memset(operations, MON_ILLEGAL, MON_INSTRUCTION_CODES);
    for (MonrobotOperation operation = MON_OPERATIONS - 1; operation != MON_ILLEGAL; operation--) {
        const Form *form = &FORMS[operation];
        unsigned variable = form->variable;
        if (form->operand == OPERAND_ADDRESS && !upper_drum) {
            variable &= MON_BAND_MASK;
        }
        unsigned bits = 0;
        do {
            uint16_t instruction = (uint16_t)(form->code | bits);
            if (operand_is_legal(operation, instruction)) {
                operations[instruction] = (uint8_t)operation;
            }
            bits = (bits - variable) & variable; // the next subset of the variable bits
        } while (bits != 0);
    }
}

const char *monrobot_operation_name(size_t index) {
    return index < MON_OPERATIONS - MON_STOP ? FORMS[MON_STOP + index].name : NULL;
}

void monrobot_describe(uint16_t instruction, Instruction *described) {
    static const char *const DEVICES[] = {"-", "1", "2", "1+2", "3", "1+3", "2+3", "1+2+3"};
    MonrobotOperation operation = monrobot_decode(instruction);
    *described = (Instruction){.length = 1, .operation = (int)operation - MON_STOP};
    const Form *form = &FORMS[operation];
    const char *devices = DEVICES[(instruction & DEVICE_BITS) >> 9];
    char operand[16] = "";
    switch (form->operand) {
    case OPERAND_NONE: break;
    case OPERAND_ADDRESS:
        snprintf(operand, sizeof operand, " %s",
                 monrobot_number(instruction & MON_ADDRESS_MASK, 3).text);
        break;
    case OPERAND_SHIFT:
        snprintf(operand, sizeof operand, " %u", monrobot_shift_count(instruction));
        break;
    case OPERAND_BYTE:
        snprintf(operand, sizeof operand, " %s", monrobot_number(instruction, 2).text);
        break;
    case OPERAND_DEVICES: snprintf(operand, sizeof operand, " %s", devices); break;
    case OPERAND_DEVICES_AND_BYTE:
        snprintf(operand, sizeof operand, " %s,%s", devices, monrobot_number(instruction, 2).text);
        break;
    }
    snprintf(described->text, sizeof described->text, "%s%s",
             form->name ? form->name : monrobot_number(instruction, 4).text, operand);
}

void monrobot_describe_pair(uint32_t word, Instruction *described) {
    Instruction left;
    Instruction right;
    monrobot_describe((uint16_t)(word >> 16), &left);
    monrobot_describe((uint16_t)word, &right);
    *described = left;
    snprintf(described->text, sizeof described->text, "%.32s; %.32s", left.text, right.text);
}

MonrobotNumber monrobot_number(uint32_t value, unsigned digits) {
    MonrobotNumber number = {{0}};
    for (unsigned i = digits; i-- > 0; value >>= 4) {
        number.text[i] = MONROBOT_DIGITS[value & 15U];
    }
    return number;
}

bool monrobot_parse(const char *text, size_t length, unsigned digits, uint32_t *value) {
    static const char DIGITS[] = MONROBOT_DIGITS;
    *value = 0;
    for (size_t i = 0; i < length; i++) {
        const char *digit = memchr(DIGITS, text[i], sizeof DIGITS - 1);
        if (!digit) {
            return false;
        }
        *value = *value << 4 | (uint32_t)(digit - DIGITS);
    }
    return length == digits;
}
