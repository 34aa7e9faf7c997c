// The card reader and the card punch.
#include "emu/device/device_set.h"
#include "emu/job/mount/device_table.h"
#include "formats/archive/deck_open.h"

static uint64_t card_units(const Equipment *equipment) {
    return equipment->cards;
}

static void mount_cards(const Unit *unit, const char *path) {
    Devices *devices = unit->machine->devices;
    DeckOptions options = *unit->decks;
    options.code = devices->code;
    devices->cards = deck_reader_open(path, &options, devices->diag);
}

static void empty_hopper(const Unit *unit) {
    Devices *devices = unit->machine->devices;
    deck_reader_close(devices->cards);
    devices->cards = NULL;
    devices->trailing_cards = NULL;
    devices->has_next_card = false;
}

const DeviceType cards_device = {
    .name = "cards",
    .boots = BOOT_CARDS,
    .input = {"cards", "cards for the reader, after any that follow the program", "card reader",
              card_units},
    .mount = mount_cards,
    .unmount = empty_hopper,
};

static bool find_deck_format(const char *name, OutputKind *kind) {
    const DeckFormat *format = deck_format_named(name);
    *kind = format ? format->kind : *kind;
    return format != NULL;
}

static void connect_punch(const Unit *unit, Output *stream, const char *format) {
    Devices *devices = unit->machine->devices;
    DeckOptions options = {.format = format ? deck_format_named(format) : NULL,
                           .code = devices->code};
    devices->punch = deck_writer_new(stream, &options);
}

static const char *close_punch(const Unit *unit, Output *stream, const char *format, bool ran) {
    (void)stream; // the writer has it
    (void)ran;
    deck_writer_close(unit->machine->devices->punch);
    return format;
}

const DeviceType punch_device = {
    .name = "punch",
    .output = {"punch", "keep the punched cards", "card punch", card_units},
    .kind = OUTPUT_TEXT,
    .format_title = "deck",
    .find_format = find_deck_format,
    .connect = connect_punch,
    .save = close_punch,
};
