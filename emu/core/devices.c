// Cards, the console and paper tape. The printer and the tape drives have files of their own.
#include <inttypes.h>

#include "emu/core/device_set.h"
#include "emu/core/lifecycle.h"
#include "formats/stream/unread.h"

void devices_account(Machine *machine, uint64_t bytes, const Output *output) {
    Devices *devices = machine->devices;
    devices->output_bytes += bytes;
    if (output && output->failed) {
        machine_stop_anywhere(machine, STOP_TROUBLE, "a write failed");
    } else if (devices->output_limit && devices->output_bytes > devices->output_limit) {
        machine_stop_anywhere(machine, STOP_LIMIT,
                              "stopped at the limit of %" PRIu64 " bytes of output (--max-output)",
                              devices->output_limit);
    }
}

void devices_input_failed(Machine *machine) {
    machine_stop_anywhere(machine, STOP_TROUBLE, "a read failed");
}

void devices_flush(Devices *devices) {
    if (devices->messages) {
        output_flush(devices->messages);
    }
}

void devices_check_unread(Devices *devices) {
    input_check_unread(devices->cards ? devices->cards->input : NULL);
    input_check_unread(devices->keyboard_input);
    for (size_t unit = 0; unit < PAPER_TAPE_UNITS; unit++) {
        input_check_unread(devices->paper_readers[unit]);
    }
    for (size_t unit = 0; unit < TAPE_UNITS; unit++) {
        drive_check_unread(devices->drives[unit]);
    }
}

void devices_free(Devices *devices) {
    deck_reader_close(devices->cards);
    text_reader_close(devices->keyboard);
    input_close(devices->keyboard_input);
    for (size_t unit = 0; unit < PAPER_TAPE_UNITS; unit++) {
        input_close(devices->paper_readers[unit]);
    }
    for (size_t unit = 0; unit < TAPE_UNITS; unit++) {
        drive_free(devices->drives[unit]);
    }
    free(devices);
}

const PunchCode *machine_card_code(const Machine *machine) {
    return machine->devices->code;
}

bool reader_take_card(Machine *machine, Card *card) {
    Devices *devices = machine->devices;
    Place place;
    ReadResult result = READ_END;
    if (devices->trailing_cards && devices->cards && devices->cards_read == 0) {
        source_drop_empty_end(devices->trailing_cards);
    }
    if (devices->trailing_cards) {
        result = source_next_data(devices->trailing_cards, card, &place);
    }
    if (result == READ_END && devices->cards) {
        result = deck_read(devices->cards, card);
    }
    if (result == READ_FAILED) {
        devices_input_failed(machine);
    }
    devices->cards_read += result == READ_OK;
    return result == READ_OK;
}

void punch_card(Machine *machine, const Card *card) {
    DeckWriter *punch = machine->devices->punch;
    machine->devices->cards_punched++;
    if (punch) {
        deck_write(punch, card, NOWHERE);
    }
    devices_account(machine, CARD_COLUMNS, punch ? punch->output : NULL);
}

void console_type(Machine *machine, Glyph glyph) {
    Output *console = machine->devices->console;
    if (console) {
        output_glyph(console, glyph);
        output_flush(console);
    }
    machine->devices->console_line_begun = glyph != '\n';
    devices_account(machine, 1, console);
}

void console_type_text(Machine *machine, const char *text) {
    while (*text) {
        console_type(machine, utf8_next(&text));
    }
}

bool keyboard_take_key(Machine *machine, Glyph *glyph) {
    Devices *devices = machine->devices;
    if (!devices->keyboard) {
        return false;
    }
    if (devices->typed.number == 0 || devices->keys_taken > devices->typed.length) {
        ReadResult result = text_read_line(devices->keyboard, &devices->typed);
        if (result == READ_FAILED) {
            devices_input_failed(machine);
        }
        if (result != READ_OK) {
            return false;
        }
        devices->keys_taken = 0;
    }
    size_t key = devices->keys_taken++;
    *glyph = key < devices->typed.length ? devices->typed.glyphs[key] : '\n';
    return true;
}

bool paper_tape_read(Machine *machine, unsigned unit, uint8_t *row) {
    Input *tape = unit < PAPER_TAPE_UNITS ? machine->devices->paper_readers[unit] : NULL;
    if (tape && input_read(tape, row, 1) == 1) {
        return true;
    }
    if (tape && tape->failed) {
        devices_input_failed(machine);
    }
    return false;
}

void paper_tape_punch(Machine *machine, unsigned unit, uint8_t row) {
    Output *tape = unit < PAPER_TAPE_UNITS ? machine->devices->paper_punches[unit] : NULL;
    if (tape) {
        output_byte(tape, row);
    } else {
        machine->devices->rows_discarded++;
    }
    devices_account(machine, 1, tape);
}
