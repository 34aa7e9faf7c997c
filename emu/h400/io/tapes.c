// Magnetic tape. EASY II manual, Section IV, "Peripheral Instructions".
#include "emu/h400/cpu/orders.h"
#include "emu/machine/elapsed.h"

// The model 404-1 drive.
static const TapeSpeed TAPE = {5500 * MICROSECOND, 125 * MICROSECOND / ROWS_PER_WORD, 3};

static uint64_t time_to_pass(size_t words) {
    return TAPE.gap + 125 * MICROSECOND * words;
}

// Word 15 gives the unit of each logical tape, in the order 0, 7, 6 ... 1.
static unsigned physical_unit(const H400 *cpu, const H400Order *order) {
    unsigned logical = order->b >> H400_TAPE_COUNT_BITS;
    if (cpu->model->is_1400 && h400_index(order->word, H400_C) == 1) {
        return H400_TAPES + logical;
    }
    unsigned from_the_right = (logical + H400_TAPES - 1) % H400_TAPES;
    return (unsigned)(cpu->memory[H400_TAPE_MAP] >> (24 + 3 * from_the_right)) & 7U;
}

// These tapes have no marks, so any that a container holds are passed over.
static bool pass_record(H400 *cpu, unsigned unit, bool forward, TapeRecord *record) {
    while ((forward ? drive_read : drive_read_backward)(cpu->machine.devices, unit, record)) {
        if (record->kind == TAPE_DATA) {
            return true;
        }
    }
    return false;
}

// Returns whether the word has bad parity. Rows that the record lacks are bad, and zero.
static bool assemble_word(const TapeRecord *record, size_t first_row, unsigned channel,
                          uint8_t bytes[ROWS_PER_WORD]) {
    bool bad = false;
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        Row row = first_row + i < record->rows ? record_row(record, first_row + i) : 0;
        if (channel == 0) {
            bad = bad || row_is_suspect(row);
        } else if (!row_parity_is_good(row)) {
            row ^= (Row)(1U << (channel - 1));
        }
        bytes[i] = (uint8_t)row;
    }
    return bad;
}

static void store_record(H400 *cpu, const TapeRecord *record, uint32_t address, unsigned channel) {
    RowLayout layout = drive_layout(cpu->machine.devices);
    uint32_t last = address;
    for (size_t row = 0; row < record->rows; row += ROWS_PER_WORD) {
        uint8_t bytes[ROWS_PER_WORD];
        bool bad = assemble_word(record, row, channel, bytes);
        h400_store(cpu, address, word_from_rows(bytes, layout));
        h400_set_parity(cpu, address, bad);
        last = address;
        address = h400_following(cpu, address);
    }
    h400_store_field(cpu, H400_TERMINATION, H400_A, last);
}

// These drives do not check orthowords: that is for the program to do.
void h400_read_record(H400 *cpu, unsigned unit, uint32_t address, unsigned channel) {
    if (drive_is_bcd(cpu->machine.devices, unit)) {
        h400_read_ibm_record(cpu, unit, address);
        return;
    }
    TapeRecord record;
    if (!pass_record(cpu, unit, true, &record)) {
        h400_fault(cpu, "reading past the last record of tape %u", unit);
        return;
    }
    DamageKind damage = drive_damage(cpu->machine.devices, unit).kind;
    if (damage == DAMAGE_FORM) {
        h400_fault(cpu, "tape %u is a seven-track image, which these drives cannot read", unit);
        return;
    }
    uint64_t time = time_to_pass(record_word_count(&record));
    uint64_t shared = cpu->overlap_instruction == cpu->machine.instructions ? cpu->overlap_time : 0;
    cpu->waited += time > shared ? time - shared : 0;

    bool in_error = channel == 0 && damage == DAMAGE_READ_ERROR;
    if (in_error && cpu->memory[H400_CALL_READ_ERROR] == 0) {
        if (h400_monitor_mend(cpu, unit, &record, &cpu->record)) {
            store_record(cpu, &cpu->record.record, address, 0);
        }
        return;
    }
    store_record(cpu, &record, address, channel);
    if (in_error) {
        h400_call_for_error(cpu, H400_CALL_READ_ERROR, "tape read error");
    }
}

static void read_tape(H400 *cpu, const H400Order *order, unsigned unit, unsigned channel) {
    if (channel > H400_TAPE_CHANNELS) {
        h400_fault(cpu, "RDT names channel %u of %d", channel, H400_TAPE_CHANNELS);
        return;
    }
    if (h400_index(order->word, H400_B) != 0) {
        cpu->overlap_time = 0;
    }
    h400_store_field(cpu, H400_TAPE_RETURNS, H400_A, cpu->current + 1);
    h400_read_record(cpu, unit, order->a, channel);
}

static void write_tape(H400 *cpu, const H400Order *order, unsigned unit, unsigned count) {
    if (count == 0) {
        h400_fault(cpu, "WRT of no words");
        return;
    }
    bool for_ibm = drive_is_bcd(cpu->machine.devices, unit);
    if (!for_ibm && count < H400_MIN_RECORD_WORDS && !cpu->told_of_short_record) {
        cpu->told_of_short_record = true;
        machine_warn(&cpu->machine, cpu->current,
                     "a record of %u word%s has no room for orthowords", count, plural(count));
    }
    h400_store_field(cpu, H400_TAPE_RETURNS, H400_C, cpu->current + 1);
    Word spare[H400_MAX_RECORD_WORDS];
    const Word *words = h400_block(cpu, order->a, count, spare);
    if (for_ibm) {
        h400_write_ibm_record(cpu, unit, words, count);
    } else {
        record_from_words(&cpu->record, words, count, drive_layout(cpu->machine.devices));
        drive_write(cpu->machine.devices, unit, &cpu->record.record);

        cpu->overlap_instruction = cpu->machine.instructions + 1;
        cpu->overlap_time = time_to_pass(count);
        cpu->waited += cpu->overlap_time;
    }
    if (h400_device_fails(cpu, H400_TAPE_WRITER)) {
        h400_call_for_error(cpu, H400_CALL_WRITE_ERROR, "tape write error");
    }
    uint64_t written = drive_position(cpu->machine.devices, unit).rows / ROWS_PER_WORD;
    if (cpu->options.reel_words != 0 && written >= cpu->options.reel_words) {
        h400_call_for_error(cpu, H400_CALL_END_OF_TAPE, "end of tape");
    }
}

void h400_tape_order(H400 *cpu, const H400Order *order) {
    unsigned unit = physical_unit(cpu, order);
    unsigned parameter = order->b % (1U << H400_TAPE_COUNT_BITS);
    uint64_t rewinding = order->operation == H400_RWT
                             ? rewind_time(TAPE, drive_position(cpu->machine.devices, unit))
                             : 0;
    elapsed_occupy(&cpu->machine, h400_nanoseconds(cpu), &cpu->rewound[unit], rewinding);
    TapeRecord passed;
    switch (order->operation) {
    case H400_RDT: read_tape(cpu, order, unit, parameter); break;
    case H400_WRT: write_tape(cpu, order, unit, parameter); break;
    case H400_RWT: drive_rewind(cpu->machine.devices, unit); break;
    default:
        if (drive_is_bcd(cpu->machine.devices, unit)) {
            h400_backspace_ibm_tape(cpu, unit);
        } else if (pass_record(cpu, unit, false, &passed)) {
            cpu->waited += time_to_pass(record_word_count(&passed));
        }
        break;
    }
}
