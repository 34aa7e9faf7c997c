// Cards, the console and paper tape. The printer and the tape drives have files of their own.
#include <inttypes.h>

#include "emu/device/device_set.h"
#include "emu/device/disk.h"
#include "formats/stream/unread.h"

void devices_account(Devices *devices, uint64_t bytes, const Output *output) {
    devices->output_bytes += bytes;
    if (output && output->failed) {
        devices->stop(devices->machine, false, "a write failed");
    } else if (devices->output_limit && devices->output_bytes > devices->output_limit) {
        char *why =
            format_string("stopped at the limit of %" PRIu64 " bytes of output (--max-output)",
                          devices->output_limit);
        devices->stop(devices->machine, true, why);
        free(why);
    }
}

void devices_input_failed(Devices *devices) {
    devices->stop(devices->machine, false, "a read failed");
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
    for (size_t unit = 0; unit < LINE_UNITS; unit++) {
        input_check_unread(devices->lines_in[unit]);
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
    for (size_t unit = 0; unit < DISK_UNITS; unit++) {
        disk_free(devices->disks[unit]);
    }
    for (size_t unit = 0; unit < LINE_UNITS; unit++) {
        input_close(devices->lines_in[unit]);
    }
    free(devices);
}

const PunchCode *devices_card_code(const Devices *devices) {
    return devices->code;
}

static void punch_end_card(Devices *devices, Card *card) {
    const PunchCode *code = punch_code_default();
    *card = (Card){0};
    for (size_t i = 0; i < CARD_COLUMNS && devices->end_card[i]; i++) {
        int character = character_of_code_point(code, (unsigned char)devices->end_card[i]);
        card->holes[i] = character == NO_CHARACTER ? 0 : code->holes[character];
    }
    devices->end_card = NULL;
}

static bool read_from_decks(Devices *devices, Card *card) {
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
        devices_input_failed(devices);
        devices->end_card = NULL;
    }
    return result == READ_OK;
}

bool reader_is_empty(Devices *devices) {
    devices->has_next_card =
        devices->has_next_card || read_from_decks(devices, &devices->next_card);
    return !devices->has_next_card && !devices->end_card;
}

bool reader_take_card(Devices *devices, Card *card) {
    if (reader_is_empty(devices)) {
        return false;
    }
    if (devices->has_next_card) {
        *card = devices->next_card;
        devices->has_next_card = false;
        devices->cards_read++;
    } else {
        punch_end_card(devices, card);
    }
    return true;
}

void punch_card(Devices *devices, const Card *card) {
    DeckWriter *punch = devices->punch;
    devices->cards_punched++;
    if (punch) {
        deck_write(punch, card, NOWHERE);
    }
    devices_account(devices, CARD_COLUMNS, punch ? punch->output : NULL);
}

void console_type(Devices *devices, CodePoint code_point) {
    Output *console = devices->console;
    if (console) {
        output_code_point(console, code_point);
        output_flush(console);
    }
    devices->console_line_begun = code_point != '\n';
    devices_account(devices, 1, console);
}

void console_type_text(Devices *devices, const char *text) {
    while (*text) {
        console_type(devices, utf8_next(&text));
    }
}

bool keyboard_take_key(Devices *devices, CodePoint *code_point) {
    if (!devices->keyboard) {
        return false;
    }
    if (devices->typed.number == 0 || devices->keys_taken > devices->typed.length) {
        ReadResult result = text_read_line(devices->keyboard, &devices->typed);
        if (result == READ_FAILED) {
            devices_input_failed(devices);
        }
        if (result != READ_OK) {
            return false;
        }
        devices->keys_taken = 0;
    }
    size_t key = devices->keys_taken++;
    *code_point = key < devices->typed.length ? devices->typed.code_points[key] : '\n';
    return true;
}

unsigned paper_tape_changes(const Devices *devices) {
    return devices->paper_tape_changes;
}

bool paper_tape_is_attached(const Devices *devices, unsigned unit) {
    return devices->paper_readers[unit] || devices->paper_punches[unit];
}

bool paper_tape_read(Devices *devices, unsigned unit, uint8_t *row) {
    Input *tape = unit < PAPER_TAPE_UNITS ? devices->paper_readers[unit] : NULL;
    if (tape && input_read(tape, row, 1) == 1) {
        return true;
    }
    if (tape && tape->failed) {
        devices_input_failed(devices);
    }
    return false;
}

void paper_tape_punch(Devices *devices, unsigned unit, uint8_t row) {
    Output *tape = unit < PAPER_TAPE_UNITS ? devices->paper_punches[unit] : NULL;
    if (tape) {
        output_byte(tape, row);
    } else {
        devices->rows_discarded++;
    }
    devices_account(devices, 1, tape);
}
