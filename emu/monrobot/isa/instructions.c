#include "emu/monrobot/isa/instructions.h"

// Of two forms that fit, the earlier counts. The report has no names for C5, ONES, LO, RO, or
// any from CR on.
static const MonrobotForm FORMS[MON_OPERATIONS] = {
    [MON_STOP] = {"STOP", 0x0000, 0xFF, MON_OPERAND_NONE},
    [MON_NO_OPERATION] = {"N", 0xA100, 0, MON_OPERAND_NONE},
    [MON_LOAD] = {"CA", 0xD000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_STORE] = {"T", 0xB000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_ADD] = {"A", 0xF000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_SUBTRACT] = {"S", 0xE000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_EXTRACT] = {"XT", 0xF400, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_MULTIPLY] = {"M", 0x5000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_DETRACT] = {"D", 0x1000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_EXCHANGE] = {"XC", 0xC000, 7, MON_OPERAND_ADDRESS},
    [MON_CLEAR] = {"C", 0xC500, 0, MON_OPERAND_NONE},
    [MON_CLEAR_FA5] = {"C5", 0xA000, 0, MON_OPERAND_NONE},
    [MON_ALL_ONES] = {"ONES", 0xC400, 0, MON_OPERAND_NONE},
    [MON_SWITCH] = {"K", 0xC400, 0xFF, MON_OPERAND_BYTE},
    [MON_JUMP] = {"J", 0x3000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_JUMP_ZERO] = {"JZ", 0x6000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_JUMP_NEGATIVE] = {"JN", 0x7000, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_JUMP_MARK] = {"JM", 0x3400, MON_ADDRESS_MASK, MON_OPERAND_ADDRESS},
    [MON_LEFT_DECIMAL] = {"LD", 0x8000, 0xFF, MON_OPERAND_SHIFT},
    [MON_RIGHT_DECIMAL] = {"RD", 0x8800, 0xFF, MON_OPERAND_SHIFT},
    [MON_LEFT] = {"L", 0x9000, 0xFF, MON_OPERAND_SHIFT},
    [MON_RIGHT] = {"R", 0x9800, 0xFF, MON_OPERAND_SHIFT},
    [MON_LEFT_ONES] = {"LO", 0x9400, 0xFF, MON_OPERAND_SHIFT},
    [MON_RIGHT_ONES] = {"RO", 0x9A00, 0xFF, MON_OPERAND_SHIFT},
    [MON_RIGHT_SIGNED] = {"RP", 0x9C00, 0xFF, MON_OPERAND_SHIFT},
    [MON_ROTATE] = {"LC", 0x8C00, 0xFF, MON_OPERAND_SHIFT},
    [MON_INPUT] = {"I", 0x2000, MON_DEVICE_BITS | 1, MON_OPERAND_DEVICES},
    [MON_OUTPUT_FA5] = {"OR", 0xA07F, MON_DEVICE_BITS, MON_OPERAND_DEVICES},
    [MON_OUTPUT_CODE] = {"OS", 0xA100, MON_DEVICE_BITS | 0xFF, MON_OPERAND_DEVICES_AND_BYTE},
    [MON_CARD_READ] = {"CR", 0x4000, 0xFF, MON_OPERAND_BYTE},
    [MON_CARD_WRITE] = {"CW", 0x4800, 0xFF, MON_OPERAND_BYTE},
    [MON_CARD_EJECT] = {"CE", 0x0800, 1, MON_OPERAND_BYTE},
    [MON_MULTIPLY_FAST] = {"MF", 0x5400, 7, MON_OPERAND_ADDRESS},
    [MON_DETRACT_FAST] = {"DF", 0x1400, 7, MON_OPERAND_ADDRESS},
    [MON_ROTATE_FLAG] = {"LF", 0x8E00, 0xFF, MON_OPERAND_SHIFT},
    [MON_OUTPUT_EITHER] = {"OP", 0xA0FF, MON_DEVICE_BITS, MON_OPERAND_DEVICES},
};

// The other codes that do nothing: Advanced Programming Information, page 5.
static const MonrobotForm IDLE_FORMS[] = {
    {.code = 0x0200, .variable = 0x0500},
    {.code = 0x6400, .variable = MON_ADDRESS_MASK},
    {.code = 0x7400},
    {.code = 0xE400},
};

const MonrobotForm *monrobot_form(MonrobotOperation operation) {
    return &FORMS[operation];
}

static bool fits(const MonrobotForm *form, uint16_t instruction) {
    return (instruction & ~form->variable) == form->code;
}

static bool operand_is_legal(MonrobotOperation operation, uint16_t instruction) {
    if (operation == MON_INPUT) {
        return __builtin_popcount(instruction & MON_DEVICE_BITS) == 1;
    }
    bool fast_registers_only = FORMS[operation].variable == 7;
    return !fast_registers_only || (instruction & 7U) < MON_FAST_REGISTERS;
}

MonrobotOperation monrobot_decode(uint16_t instruction) {
    for (MonrobotOperation operation = MON_STOP; operation < MON_OPERATIONS; operation++) {
        if (fits(&FORMS[operation], instruction)) {
            return operand_is_legal(operation, instruction) ? operation : MON_ILLEGAL;
        }
    }
    for (size_t i = 0; i < COUNT_OF(IDLE_FORMS); i++) {
        if (fits(&IDLE_FORMS[i], instruction)) {
            return MON_NO_OPERATION;
        }
    }
    return MON_ILLEGAL;
}

static void decode_form(uint8_t *operations, MonrobotOperation operation, const MonrobotForm *form,
                        bool upper_drum) {
    unsigned variable = form->variable;
    if (form->operand == MON_OPERAND_ADDRESS && !upper_drum) {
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

void monrobot_decode_all(uint8_t operations[MON_INSTRUCTION_CODES], bool upper_drum) {
    memset(operations, MON_ILLEGAL, MON_INSTRUCTION_CODES);
    for (MonrobotOperation operation = MON_OPERATIONS - 1; operation != MON_ILLEGAL; operation--) {
        decode_form(operations, operation, &FORMS[operation], upper_drum);
    }
    for (size_t i = 0; i < COUNT_OF(IDLE_FORMS); i++) {
        decode_form(operations, MON_NO_OPERATION, &IDLE_FORMS[i], upper_drum);
    }
}

const char *monrobot_operation_name(size_t index) {
    return index < MON_OPERATIONS - MON_STOP ? FORMS[MON_STOP + index].name : NULL;
}

void monrobot_describe(uint16_t instruction, Instruction *described) {
    static const char *const DEVICES[] = {"-", "1", "2", "1+2", "3", "1+3", "2+3", "1+2+3"};
    MonrobotOperation operation = monrobot_decode(instruction);
    *described = (Instruction){.length = 1, .operation = (int)operation - MON_STOP};
    const MonrobotForm *form = &FORMS[operation];
    const char *devices = DEVICES[(instruction & MON_DEVICE_BITS) >> 9];
    char operand[16] = "";
    switch (form->operand) {
    case MON_OPERAND_NONE: break;
    case MON_OPERAND_ADDRESS:
        snprintf(operand, sizeof operand, " %s",
                 monrobot_number(instruction & form->variable, 3).text);
        break;
    case MON_OPERAND_SHIFT:
        snprintf(operand, sizeof operand, " %u", monrobot_shift_count(instruction));
        break;
    case MON_OPERAND_BYTE:
        snprintf(operand, sizeof operand, " %s", monrobot_number(instruction, 2).text);
        break;
    case MON_OPERAND_DEVICES: snprintf(operand, sizeof operand, " %s", devices); break;
    case MON_OPERAND_DEVICES_AND_BYTE:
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
