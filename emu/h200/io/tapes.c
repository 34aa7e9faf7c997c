// Magnetic tape. The 204B keeps a character in each row of half-inch tape. The 204A reads and
// writes the three-quarter-inch tape of the H-400 and H-800, eight characters to six rows; making
// the orthowords is the program's job (Auerbach, Series 200, "204A Magnetic Tape Units", .12, .33).
#include "emu/device/ibm_bcd.h"
#include "emu/h200/io/peripherals.h"

// The high digit of C3; the low one is the drive.
enum { ERASE = 0, WRITE = 2, WRITE_EVEN = 3 };
enum { BACKSPACE = 0, READ_BACKWARD = 2, SKIP_RECORD = 4, REGENERATE = 5, READ_FORWARD = 6 };
enum { TEST_BUSY = 0, REWIND = 2, TEST_ERROR = 4, TEST_POSITION = 6 };

// The control rebuilds one channel, which C4 names, from each row's parity.
static void regenerate_channel(H200Transfer *transfer, TapeRecord *record) {
    unsigned channel = h200_control_at(transfer->controls, 1);
    if (channel < 1 || channel > 8) {
        h200_stop(transfer->cpu, H200_FAULT, "C4 names no channel to regenerate (01 to 10)");
    }
    RecordBuffer *mended = &transfer->cpu->peripherals->record;
    uint8_t *bytes = record_buffer_prepare(mended, ROWS_9_BIT, record->rows);
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, i) & (ROW_DATA | ROW_PARITY);
        unsigned flip = row_parity_is_good(row) ? 0 : 1U << (channel - 1);
        store_le16(bytes + 2 * i, (Row)(row ^ flip));
    }
    *record = mended->record;
}

static void receive_rows(H200Transfer *transfer, const TapeRecord *record, int32_t direction,
                         bool bcd) {
    for (size_t i = 0; i < record->rows; i++) {
        size_t row = direction > 0 ? i : record->rows - 1 - i;
        uint8_t frame = record_byte(record, row) & DATA_BITS;
        if (!h200_receive(transfer, bcd ? honeywell_of_bcd(frame) : frame, direction)) {
            return;
        }
    }
}

static void receive_words(H200Transfer *transfer, const TapeRecord *record, RowLayout layout) {
    size_t words = record_word_count(record) - record_has_end_word(record, layout);
    for (size_t i = 0; i < words; i++) {
        Word word = record_word(record, i, layout);
        for (unsigned position = 0; position < CHARACTERS_PER_WORD; position++) {
            if (!h200_receive(transfer, (uint8_t)word_character(word, position), 1)) {
                return;
            }
        }
    }
}

static void read_tape(H200Transfer *transfer, unsigned order, unsigned drive) {
    Machine *machine = transfer->cpu->peripherals->machine;
    TapeUnit *unit = &transfer->cpu->peripherals->drives[drive];
    bool backward = order == BACKSPACE || order == READ_BACKWARD;
    TapeRecord record;
    bool found = (backward ? drive_read_backward : drive_read)(machine->devices, drive, &record);
    unit->at_end = !found && !backward;
    unit->error = false;
    if (!found || record.kind == TAPE_MARK) {
        return;
    }
    if (order == BACKSPACE || order == SKIP_RECORD) {
        return;
    }
    bool wide = drive_is_wide(machine->devices, drive);
    if (order == (wide ? READ_BACKWARD : REGENERATE)) {
        h200_stop(transfer->cpu, H200_FAULT, "%s",
                  wide ? "the 204A cannot read backward"
                       : "only the 204A can regenerate a channel");
    }
    Damage damage = drive_damage(machine->devices, drive);
    if (order == REGENERATE && damage.kind != DAMAGE_FORM) {
        regenerate_channel(transfer, &record);
        damage = wide_record_damage(&record, drive_layout(machine->devices));
    }
    unit->error = damage.kind != DAMAGE_NONE;
    if (wide) {
        receive_words(transfer, &record, drive_layout(machine->devices));
    } else {
        receive_rows(transfer, &record, backward ? -1 : 1, drive_is_bcd(machine->devices, drive));
    }
}

// Features 050 and 051: the control translates to IBM's code, and writes even parity.
static void translate_for_ibm(H200Transfer *transfer, unsigned drive) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    RecordBuffer *buffer = &peripherals->record;
    for (size_t i = 0; i < buffer->record.rows; i++) {
        buffer->bytes[i] = bcd_of_honeywell(buffer->bytes[i]);
    }
    peripherals->drives[drive].error = !bcd_seal_record(buffer);
    if (peripherals->drives[drive].error && !peripherals->told_of_untranslatable) {
        peripherals->told_of_untranslatable = true;
        machine_warn(peripherals->machine, transfer->cpu->at,
                     "BCD tape cannot hold the character 12 (octal); a blank was written");
    }
}

// An empty area makes a file mark. The last word of a wide record is filled out with zeros.
static void write_tape(H200Transfer *transfer, unsigned drive) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    H200Transfer trial = *transfer;
    uint8_t character;
    while (h200_send(&trial, &character)) {
    }
    RecordBuffer *buffer = &peripherals->record;
    if (drive_is_wide(peripherals->machine->devices, drive)) {
        peripherals->words.count = 0;
        while (transfer->moved < trial.moved) {
            Word word = 0;
            for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
                word = word << 6 | (h200_send(transfer, &character) ? character : 0);
            }
            LIST_ADD(&peripherals->words, word);
        }
        record_from_words(buffer, peripherals->words.items, peripherals->words.count,
                          drive_layout(peripherals->machine->devices));
    } else {
        uint8_t *row = record_buffer_prepare(buffer, ROWS_6_BIT, (size_t)trial.moved);
        while (h200_send(transfer, &character)) {
            *row++ = character;
        }
        if (drive_is_bcd(peripherals->machine->devices, drive)) {
            translate_for_ibm(transfer, drive);
        }
    }
    buffer->record.kind = trial.moved == 0 ? TAPE_MARK : TAPE_DATA;
    drive_write(peripherals->machine->devices, drive, &buffer->record);
}

void h200_move_tape(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    if (transfer->controls.count == 0) {
        h200_stop(transfer->cpu, H200_FAULT, "a PDT to tape needs a third control character");
    }
    unsigned order = h200_control_at(transfer->controls, 0) >> 3;
    unsigned drive = h200_control_at(transfer->controls, 0) & 7;
    bool input = transfer->device & DEVICE_INPUT;
    TapeUnit *unit = &peripherals->drives[drive];
    if ((transfer->device & ~DEVICE_INPUT) == (int)peripherals->wide_trunk) {
        drive_make_wide(peripherals->machine->devices, drive);
    }
    DrivePosition from = drive_position(peripherals->machine->devices, drive);
    if (input && (order % 2 == 0 || order == REGENERATE)) {
        read_tape(transfer, order, drive);
    } else if (!input && (order == WRITE || order == WRITE_EVEN)) {
        unit->error = unit->at_end = false;
        drive_set_even_parity(peripherals->machine->devices, drive, order == WRITE_EVEN);
        write_tape(transfer, drive);
    } else if (!input && order == ERASE) {
        drive_erase(peripherals->machine->devices, drive);
    } else {
        h200_stop(transfer->cpu, H200_FAULT, "tape %s has no order %o%o",
                  input ? "input" : "output", order, drive);
    }
    h200_time_tape(transfer, drive, from);
}

// Testing for an error turns the indicator off.
bool h200_test_tape(H200 *cpu, uint8_t device, uint8_t order) {
    H200Peripherals *peripherals = cpu->peripherals;
    unsigned drive = order & 7;
    TapeUnit *unit = &peripherals->drives[drive];
    bool error = unit->error;
    switch (order >> 3) {
    case TEST_BUSY:
        h200_await_control(cpu, device);
        h200_await(cpu, unit->rewound);
        return false;
    case REWIND:
        h200_await_control(cpu, device);
        h200_time_rewind(cpu, drive);
        drive_rewind(peripherals->machine->devices, drive);
        unit->at_end = false;
        return false;
    case TEST_ERROR: unit->error = false; return error;
    case TEST_POSITION:
        return device & DEVICE_INPUT
                   ? drive_position(peripherals->machine->devices, drive).records == 0
                   : unit->at_end;
    default: return false;
    }
}
