// The three input and three output devices, and the Monroe-Card processor. Device 1 is the
// typewriter; any device may also be a paper-tape reader or punch.
#include "emu/monrobot/cpu/cpu.h"

enum { PARITY_BIT = 0x40, END_OF_LINE = 0x80, FIRST_DEVICE_BIT = 0x200, DROP_PARITY = 1 };

#define PARITY_ERROR UINT32_C(0x80000000)

// Auerbach's Data Code Table No. 1. The keys for the two cases, 3S and 3U, strike nothing.
static const char TYPED[64 + 1] = " 123456789;\0\0\0\0\0"
                                  "0/STUVWXYZ\0,\0\b\t\0"
                                  "-JKLMNOPQR$%\0\0\0\0"
                                  "&ABCDEFGHI\0.\0\0\0\0";

enum { LOWER_CASE = 0x3A, UPPER_CASE = 0x3C };

// A row of tape is 8 7 6 P 4 3 2 1; inside the machine it is 8 P 7 6 4 3 2 1.
static unsigned code_of_row(unsigned row) {
    return (row & 0x8FU) | (row & 0x60U) >> 1 | (row & 0x10U) << 2;
}

static uint8_t row_of_code(unsigned code) {
    unsigned row = (code & 0x8FU) | (code & 0x30U) << 1;
    return (uint8_t)(__builtin_parity(row) ? row : row | 0x10U);
}

static void type_code(Monrobot *monrobot, unsigned code) {
    code &= ~(unsigned)PARITY_BIT;
    if (code == END_OF_LINE) {
        printer_type(monrobot->machine.devices, '\n');
    } else if (code < END_OF_LINE && TYPED[code]) {
        printer_type(monrobot->machine.devices, (CodePoint)TYPED[code]);
    } else if (code != LOWER_CASE && code != UPPER_CASE && !monrobot->warned_of_code) {
        monrobot->warned_of_code = true;
        machine_warn(&monrobot->machine, monrobot->address,
                     "the typewriter has no character for code %s; such codes type nothing",
                     monrobot_number(code, 2).text);
    }
}

static void write_code(Monrobot *monrobot, uint16_t instruction, unsigned code) {
    if (instruction & FIRST_DEVICE_BIT) {
        type_code(monrobot, code);
    }
    for (unsigned device = 0; device < MON_DEVICES; device++) {
        if (instruction & FIRST_DEVICE_BIT << device) {
            paper_tape_punch(monrobot->machine.devices, device + 1, row_of_code(code));
        }
    }
}

// A key gives the row that the same character has on tape.
static bool take_key(Monrobot *monrobot, uint8_t *row) {
    CodePoint code_point = 0;
    if (!keyboard_take_key(monrobot->machine.devices, &code_point)) {
        return false;
    }
    const char *key = code_point > 0 && code_point < 128
                          ? memchr(TYPED, (int)code_point_upper(code_point), sizeof TYPED)
                          : NULL;
    if (!key && code_point != '\n') {
        machine_stop(&monrobot->machine, STOP_FAULT, monrobot->address,
                     "the typewriter has no key for %s", code_point_name(code_point).text);
        return false;
    }
    *row = row_of_code(key ? (unsigned)(key - TYPED) : END_OF_LINE);
    return true;
}

// A program need not test the sign. Blank tape is no damage.
static void mention_bad_parity(Monrobot *monrobot, unsigned device, uint8_t row) {
    if (row != 0 && !__builtin_parity(row) && !monrobot->warned_of_parity) {
        monrobot->warned_of_parity = true;
        machine_warn(&monrobot->machine, monrobot->address,
                     "device %u has read a row with even parity", device);
    }
}

static void read_code(Monrobot *monrobot, uint16_t instruction) {
    unsigned device = (unsigned)__builtin_ctz(instruction / FIRST_DEVICE_BIT);
    MonrobotQueue *queue = &monrobot->queues[device];
    uint32_t *a = &monrobot->drum[MON_ACCUMULATOR];
    uint8_t row = 0;
    if (queue->taken < queue->codes.count) {
        *a = queue->codes.items[queue->taken++];
    } else if (paper_tape_read(monrobot->machine.devices, device + 1, &row) ||
               (device == 0 && take_key(monrobot, &row))) {
        mention_bad_parity(monrobot, device + 1, row);
        *a = code_of_row(row) | (__builtin_parity(row) ? 0 : PARITY_ERROR);
        *a &= instruction & DROP_PARITY ? ~(uint32_t)PARITY_BIT : UINT32_MAX;
    } else {
        static const char *const EMPTY[] = {
            "no more input on device 1", "no more input on device 2", "no more input on device 3"};
        monrobot_pause(monrobot, STOP_EMPTY, EMPTY[device]);
    }
}

static void use_card(Monrobot *monrobot, MonrobotOperation operation, unsigned place) {
    if (monrobot->card_count == 0) {
        machine_stop(&monrobot->machine, STOP_FAULT, monrobot->address,
                     "a magnetic card instruction, but the program text has no `card` line");
        return;
    }
    if (monrobot->card_fed == monrobot->card_count) {
        monrobot_pause(monrobot, STOP_EMPTY, "no more magnetic cards");
        return;
    }
    MonroeCard *card = &monrobot->cards[monrobot->card_fed];
    if (operation == MON_CARD_READ) {
        monrobot->drum[MON_FA5] = card->registers[place];
        monrobot->drum[MON_ACCUMULATOR] = 0;
    } else if (operation == MON_CARD_WRITE) {
        card->registers[place] = monrobot->drum[MON_FA5];
        card->written[place] = true;
    } else {
        monrobot->card_fed++;
    }
}

void monrobot_transfer(Monrobot *monrobot, MonrobotOperation operation, uint16_t instruction) {
    if (operation == MON_INPUT) {
        read_code(monrobot, instruction);
    } else if (operation == MON_OUTPUT_CODE) {
        write_code(monrobot, instruction, instruction & 0xFFU);
    } else if (operation == MON_OUTPUT_FA5) {
        write_code(monrobot, instruction, monrobot->drum[MON_FA5] & 0xFFU);
        monrobot->drum[MON_FA5] = 0;
    } else {
        use_card(monrobot, operation, instruction & 0xFFU);
    }
}
