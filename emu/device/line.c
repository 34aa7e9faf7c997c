#include "emu/device/line.h"

#include "emu/device/device_set.h"

enum { END_OF_BLOCK = 64, CODE_BITS_ON = 4 };

bool line_is_attached(const Devices *devices, unsigned unit) {
    return devices->lines_in[unit] || devices->lines_out[unit];
}

bool line_peek(Devices *devices, unsigned unit, uint8_t *byte) {
    Input *line = devices->lines_in[unit];
    const uint8_t *bytes = NULL;
    if (line && input_peek(line, 1, &bytes) > 0) {
        *byte = bytes[0];
        return true;
    }
    if (line && line->failed) {
        devices_input_failed(devices);
    }
    return false;
}

bool line_has_data(Devices *devices, unsigned unit) {
    uint8_t byte;
    return line_peek(devices, unit, &byte);
}

bool line_receive(Devices *devices, unsigned unit, uint8_t *byte) {
    bool received = line_peek(devices, unit, byte);
    if (received) {
        input_skip(devices->lines_in[unit], 1);
    }
    return received;
}

void line_send(Devices *devices, unsigned unit, uint8_t byte) {
    Output *line = devices->lines_out[unit];
    if (line) {
        output_byte(line, byte);
    } else if (!devices->told_of_unkept_line) {
        devices->told_of_unkept_line = true;
        devices_flush(devices);
        diag_note(devices->diag, NOWHERE,
                  "warning: what is sent on line %u is not kept (--line-out)", unit);
    }
    devices_account(devices, 1, line);
}

static uint8_t encoded(unsigned character) {
    unsigned byte = 0;
    while (__builtin_popcount(byte) != CODE_BITS_ON || character-- > 0) {
        byte++;
    }
    return (uint8_t)byte;
}

// More than END_OF_BLOCK if the byte is not of the code.
static unsigned decoded(uint8_t byte) {
    unsigned lower = 0;
    for (unsigned other = 0; other < byte; other++) {
        lower += __builtin_popcount(other) == CODE_BITS_ON;
    }
    return __builtin_popcount(byte) == CODE_BITS_ON ? lower : END_OF_BLOCK + 1;
}

void line_tell_of_garble(Devices *devices, unsigned unit, uint8_t byte) {
    const Input *line = devices->lines_in[unit];
    devices_flush(devices);
    diag_note(devices->diag, at_offset(line->name, line->offset - 1),
              "warning: error on line %u: the byte %03o (octal) is no character of its code", unit,
              byte);
}

bool line_receive_block(Devices *devices, unsigned unit, size_t most, LineBlock *block) {
    *block = (LineBlock){0};
    if (!line_has_data(devices, unit)) {
        return false;
    }
    for (uint8_t byte; line_peek(devices, unit, &byte);) {
        unsigned character = decoded(byte);
        if (character != END_OF_BLOCK && block->count == most) {
            break;
        }
        input_skip(devices->lines_in[unit], 1);
        if (character == END_OF_BLOCK) {
            break;
        }
        if (character > END_OF_BLOCK && !block->garbled) {
            line_tell_of_garble(devices, unit, byte);
            block->garbled = true;
        }
        block->characters[block->count++] = character < END_OF_BLOCK ? (uint8_t)character : 0;
    }
    return true;
}

void line_send_block(Devices *devices, unsigned unit, const LineBlock *block) {
    for (size_t i = 0; i < block->count; i++) {
        line_send(devices, unit, encoded(block->characters[i]));
    }
    line_send(devices, unit, encoded(END_OF_BLOCK));
}
