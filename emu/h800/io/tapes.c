// Reading, writing and rewinding tape: section XI of the manual. An error in a record is not told
// at once. It is kept until the next read, or the next write, of that tape.
#include "emu/h800/io/peripherals.h"

// The two counters of a channel that direct one transfer.
typedef struct {
    H800Register *word;  // RAC or WAC
    H800Register *table; // DRAC or DWAC; NULL unless the transfer is distributed
} Counters;

// Programs that number their tapes from 1 put the number where the letters go, which makes tape 1
// HA. That channel comes last in priority and is no place for a tape control, so its codes are
// taken as other names for the drives of the first.
unsigned h800_drive_of_device(unsigned device) {
    return device / CHANNEL_DEVICES == 1 ? device % CHANNEL_DEVICES : device;
}

static Counters load_counters(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    unsigned first = instruction->operation == H800_OP_WF ? REGISTER_WAC : REGISTER_RAC;
    H800Register minus = instruction->operation == H800_OP_RB ? REGISTER_PLUS : 0;
    Counters counters = {&channel_registers(cpu, device)[first], NULL};
    *counters.word = register_for(memory_address(cpu, instruction->a)) ^ minus;
    if (is_active(instruction->b)) {
        counters.table = counters.word + 1;
        *counters.table = register_for(memory_address(cpu, instruction->b)) ^ minus;
    }
    return counters;
}

static void pass_word(H800 *cpu, Counters counters, Word word) {
    add_cycles(cpu, 1);
    if (counters.table && is_end_of_item(word) && word != END_OF_RECORD_WORD) {
        load_in_same_array(counters.word, load(cpu, count_off(counters.table)));
        add_cycles(cpu, 1);
    }
}

static Word bad_rows_of(const TapeRecord *record, size_t index) {
    Word bad = 0;
    for (unsigned row = 0; row < ROWS_PER_WORD; row++) {
        bad |=
            row_parity_is_good(record_row(record, index * ROWS_PER_WORD + row)) ? 0 : BAD_ROW(row);
    }
    return bad;
}

static void store_record(H800 *cpu, const TapeRecord *record, Counters counters, bool backward) {
    RowLayout layout = drive_layout(h800_devices(cpu));
    size_t count = record_word_count(record);
    for (size_t i = 0; i < count; i++) {
        size_t index = backward ? count - 1 - i : i;
        Word bad_rows = bad_rows_of(record, index);
        if (bad_rows != 0 && counters.table) {
            return; // a distributed read stores nothing after an error
        }
        Word word = record_word(record, index, layout);
        h800_set_word(cpu, count_off(counters.word), word | bad_rows);
        pass_word(cpu, counters, word);
    }
}

// This machine has no tape marks, and sees one in an image as so much gap.
static bool next_record(Machine *machine, unsigned drive, bool backward, TapeRecord *record) {
    while (backward ? drive_read_backward(machine->devices, drive, record)
                    : drive_read(machine->devices, drive, record)) {
        if (record->kind == TAPE_DATA) {
            return true;
        }
    }
    return false;
}

static void read_record(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    Machine *machine = cpu->peripherals->machine;
    unsigned drive = h800_drive_of_device(device);
    bool backward = instruction->operation == H800_OP_RB;
    Counters counters = load_counters(cpu, instruction, device);
    TapeRecord record;
    if (next_record(machine, drive, backward, &record)) {
        DamageKind damage = drive_damage(machine->devices, drive).kind;
        if (damage == DAMAGE_FORM) {
            h800_control_error(cpu,
                               "tape %c%c is a seven-track image, which these drives cannot read",
                               device_letter(device / CHANNEL_DEVICES), device_letter(device));
            return;
        }
        store_record(cpu, &record, counters, backward);
        cpu->peripherals->tapes[drive].read_error = damage != DAMAGE_NONE;
    } else if (!backward && h800_goes_on(cpu)) {
        h800_control_error(cpu, "read past the last record of tape %c%c",
                           device_letter(device / CHANNEL_DEVICES), device_letter(device));
    }
    if (backward && drive_position(machine->devices, drive).records == 0) {
        h800_raise_trap(cpu, TRAP_END_OF_TAPE);
    }
}

static void write_record(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    H800Peripherals *peripherals = cpu->peripherals;
    Counters counters = load_counters(cpu, instruction, device);
    bool bad_parity = false;
    size_t count = 0;
    Word word = 0;
    while (word != END_OF_RECORD_WORD && count < MEMORY_WORDS) {
        unsigned address = count_off(counters.word);
        word = h800_word(cpu, address);
        bad_parity |= (word & BAD_ROWS) != 0;
        word = word & FAULTY_WORD ? load(cpu, address) : word & WORD_MASK;
        peripherals->record[count++] = word;
        pass_word(cpu, counters, word);
    }
    if (word != END_OF_RECORD_WORD) {
        h800_control_error(cpu, "the record to be written has no end-of-record word");
    }
    if (!h800_goes_on(cpu)) {
        return;
    }
    unsigned drive = h800_drive_of_device(device);
    RowLayout layout = drive_layout(h800_devices(cpu));
    TapeRecord *record = &peripherals->buffer.record;
    record_from_words(&peripherals->buffer, peripherals->record, count, layout);
    record->flagged = bad_parity;
    peripherals->tapes[drive].write_error = bad_parity || record_fault(record, layout) != NULL;
    drive_write(h800_devices(cpu), drive, record);
}

static bool has_one_name(H800 *cpu, unsigned device) {
    cpu->peripherals->tapes_used |= UINT64_C(1) << device;
    if (device < 2 * CHANNEL_DEVICES &&
        (cpu->peripherals->tapes_used >> (device ^ CHANNEL_DEVICES) & 1)) {
        h800_control_error(cpu, "the program uses both A%c and H%c, which are one drive",
                           device_letter(device), device_letter(device));
        return false;
    }
    return true;
}

void h800_use_tape(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    if (!has_one_name(cpu, device)) {
        return;
    }
    unsigned drive = h800_drive_of_device(device);
    TapeState *tape = &cpu->peripherals->tapes[drive];
    bool writing = instruction->operation == H800_OP_WF;
    bool *error = writing ? &tape->write_error : &tape->read_error;
    if (tape->locked) {
        h800_stall(cpu);
        return;
    }
    DrivePosition from = drive_position(h800_devices(cpu), drive);
    if (instruction->operation == H800_OP_RW) {
        drive_rewind(h800_devices(cpu), drive);
        *tape = (TapeState){.locked = is_active(instruction->a), .rewound = tape->rewound};
    } else if (*error) {
        *error = false;
        cpu->fixed_start = 1;
        h800_raise_trap(cpu, TRAP_DEVICE_ERROR);
    } else if (is_active(instruction->a)) {
        (writing ? write_record : read_record)(cpu, instruction, device);
    }
    h800_time_tape(cpu, drive, from);
}
