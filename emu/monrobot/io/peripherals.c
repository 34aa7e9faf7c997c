#include "emu/monrobot/io/peripherals.h"

enum { MARK_END_OF_LINE = 1 }; // in an input instruction

#define PARITY_ERROR UINT32_C(0x80000000)

static bool set_up_five_tracks(Monrobot *monrobot, const char *list) {
    for (const char *at = list;; at += 2) {
        if (*at < '1' || *at > '0' + MON_DEVICES || (at[1] != ',' && at[1] != '\0')) {
            diag_trouble(monrobot->machine.diag, NOWHERE,
                         "--set five-track takes devices from 1 to 3, such as 1,2");
            return false;
        }
        monrobot->buffers[*at - '1'].five_track = true;
        if (at[1] == '\0') {
            return true;
        }
    }
}

bool monrobot_set_up_devices(Monrobot *monrobot) {
    const char *five_track = property_text(monrobot->machine.settings, "five-track");
    const char *keypunch = property_text(monrobot->machine.settings, "card-device");
    if (keypunch && strcmp(keypunch, "2") != 0 && strcmp(keypunch, "3") != 0) {
        diag_trouble(monrobot->machine.diag, NOWHERE, "--set card-device takes 2 or 3");
        return false;
    }
    monrobot->keypunch.device = (unsigned)((keypunch ? *keypunch : '3') - '1');
    return !five_track || set_up_five_tracks(monrobot, five_track);
}

static void write_to(Monrobot *monrobot, unsigned device, unsigned code, bool odd_parity) {
    Devices *devices = monrobot->machine.devices;
    MonrobotBuffer *buffer = &monrobot->buffers[device];
    bool has_cards = device == monrobot->keypunch.device && monrobot_punch_column(monrobot, code);
    if (!has_cards) {
        monrobot_occupy(monrobot, &buffer->output_ready,
                        device == 0 ? monrobot_type(monrobot, code) : MON_ROW_TIME);
    }
    bool is_punch = device != 0 && !has_cards;
    if (is_punch || paper_tape_is_attached(devices, device + 1)) {
        paper_tape_punch(devices, device + 1,
                         buffer->five_track ? code & TELETYPE_MASK
                                            : monrobot_row_of_code(code, odd_parity));
    }
}

static void write_code(Monrobot *monrobot, uint16_t instruction, uint32_t code, bool odd_parity) {
    for (unsigned device = 0; device < MON_DEVICES; device++) {
        if (instruction & MON_FIRST_DEVICE_BIT << device) {
            write_to(monrobot, device, code & 0xFFU & ~(unsigned)MON_PARITY_BIT, odd_parity);
        }
    }
}

// For SDXX, the code is followed by a 0 for odd parity and by 01 for even.
static void write_fa5(Monrobot *monrobot, MonrobotOperation operation, uint16_t instruction) {
    uint32_t word = monrobot->drum[MON_FA5];
    bool even = operation == MON_OUTPUT_EITHER && word & 1U;
    write_code(monrobot, instruction, word >> (even ? 2 : operation == MON_OUTPUT_EITHER), !even);
    monrobot->drum[MON_FA5] = 0;
}

bool monrobot_read_row(Monrobot *monrobot, unsigned device, MonrobotCharacter *character) {
    MonrobotBuffer *buffer = &monrobot->buffers[device];
    uint8_t row = 0;
    if (!paper_tape_read(monrobot->machine.devices, device + 1, &row)) {
        return false;
    }
    monrobot_occupy(monrobot, &buffer->input_ready, MON_ROW_TIME);
    if (buffer->five_track && row > TELETYPE_MASK &&
        monrobot_first_warning(monrobot, MON_WARNED_OF_TRACKS)) {
        machine_warn(&monrobot->machine, monrobot->control.address,
                     "device %u reads five tracks, and its tape has holes in others", device + 1);
    }
    row &= buffer->five_track ? TELETYPE_MASK : UINT8_MAX;
    *character = (MonrobotCharacter){buffer->five_track ? row : monrobot_code_of_row(row),
                                     !__builtin_parity(row)};
    return true;
}

// A program need not test the sign. Blank tape is no damage, and five tracks have no parity.
static bool read_tape(Monrobot *monrobot, unsigned device, MonrobotCharacter *character) {
    if (!monrobot_read_row(monrobot, device, character)) {
        return false;
    }
    if (character->even_parity && character->code != 0 && !monrobot->buffers[device].five_track &&
        monrobot_first_warning(monrobot, MON_WARNED_OF_PARITY)) {
        machine_warn(&monrobot->machine, monrobot->control.address,
                     "device %u has read a row with even parity", device + 1);
    }
    return true;
}

// 2D01 makes an error of the codes that end a line, so that one jump finds both.
static uint32_t word_of_character(MonrobotCharacter character, uint16_t instruction) {
    if (character.even_parity) {
        return character.code | PARITY_ERROR;
    }
    bool ends_line = (character.code & (MON_END_OF_LINE | 1U)) == MON_END_OF_LINE;
    return character.code | (ends_line && instruction & MARK_END_OF_LINE ? PARITY_ERROR | 1U : 0);
}

static void read_code(Monrobot *monrobot, uint16_t instruction) {
    unsigned device = (unsigned)__builtin_ctz(instruction / MON_FIRST_DEVICE_BIT);
    MonrobotBuffer *buffer = &monrobot->buffers[device];
    uint32_t *a = &monrobot->drum[MON_ACCUMULATOR];
    MonrobotCharacter character = {0};
    if (buffer->taken < buffer->codes.count) {
        monrobot_occupy(monrobot, &buffer->input_ready, device == 0 ? MON_KEY_TIME : MON_ROW_TIME);
        *a = buffer->codes.items[buffer->taken++];
    } else if (read_tape(monrobot, device, &character) ||
               (device == 0 && monrobot_take_key(monrobot, &character)) ||
               (device == monrobot->keypunch.device &&
                monrobot_read_column(monrobot, &character))) {
        *a = word_of_character(character, instruction);
    } else {
        static const char *const EMPTY[] = {
            "no more input on device 1", "no more input on device 2", "no more input on device 3"};
        monrobot_pause(monrobot, STOP_EMPTY, EMPTY[device]);
    }
}

void monrobot_transfer(Monrobot *monrobot, MonrobotOperation operation, uint16_t instruction) {
    if (operation == MON_INPUT) {
        read_code(monrobot, instruction);
    } else if (operation == MON_OUTPUT_CODE) {
        write_code(monrobot, instruction, instruction, true);
    } else if (operation == MON_OUTPUT_FA5 || operation == MON_OUTPUT_EITHER) {
        write_fa5(monrobot, operation, instruction);
    } else {
        monrobot_use_magnetic_card(monrobot, operation, instruction & 0xFFU);
    }
}
