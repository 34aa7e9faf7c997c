// Which device a peripheral code means, and the card, printer and paper-tape equipment: sections II
// and XI of the manual. A transfer is over by the end of its instruction.
#include "emu/h800/io/peripherals.h"

#include <string.h>

#include "emu/device/disk.h"
#include "emu/device/line.h"
#include "emu/device/unit_list.h"
// The second letter of a terminal device's code tells its kind (ARGUS manual, section VII).
typedef enum {
    DEVICE_TAPE,
    DEVICE_READER,
    DEVICE_PRINTER,
    DEVICE_PUNCH,
    DEVICE_PAPER_READER,
    DEVICE_PAPER_PUNCH,
    DEVICE_ABSENT,
} DeviceKind;

enum { FIRST_TERMINAL_CHANNEL = 3, PAPER_TAPE_CHANNEL = 7, LINE_DEVICE = 076 /* GF */ };
enum { CARD_WORDS = 10, LINE_WORDS = 15, LINES_ON_FORM = 60 };

#define BIT(number) (UINT64_C(1) << (WORD_BITS - (number)))
#define CARD_WAS_READ BIT(16)
#define CARD_WAS_LEGAL BIT(15)
#define PUNCH_TRANSCRIPTION (BIT(16) | BIT(17))
#define PRINTER_HEAD_OF_FORM BIT(1)
#define PRINTER_SENSES_END_OF_FORM BIT(6)

bool h800_goes_on(H800 *cpu) {
    if (!machine_running(cpu->peripherals->machine)) {
        h800_stop(cpu, H800_DEVICE_FAILED, cpu->running->address, "a device has failed");
    }
    return cpu->stop == H800_RUNNING;
}

// The first eight characters of an equipment configuration code (ARGUS manual, Appendix C).
bool h800_set_equipment(H800Peripherals *peripherals, const char *code) {
    if (strspn(code, "012345678ABCDEFGHIJKLMNO") != GROUPS) {
        return false;
    }
    for (unsigned i = 0; i < GROUPS; i++) {
        ChannelUse use = code[i] >= 'A' ? CHANNEL_TERMINALS : CHANNEL_TAPES;
        peripherals->channels[(i + 1) % GROUPS] = code[i] == '0' ? CHANNEL_EMPTY : use;
    }
    return true;
}

static H800Operation operation_of_terminal(unsigned letter) {
    return letter == DEVICE_READER || letter == DEVICE_PAPER_READER ? H800_OP_RF : H800_OP_WF;
}

// Where no equipment code tells, a device is a terminal if its first use is one that suits it, no
// tape is mounted there, and its channel is not one of the first, which have the tape controls.
static DeviceKind kind_of_device(H800 *cpu, unsigned device, H800Operation operation) {
    unsigned channel = device / CHANNEL_DEVICES;
    unsigned letter = device % CHANNEL_DEVICES;
    bool is_terminal_letter = letter >= DEVICE_READER && letter <= DEVICE_PAPER_PUNCH;
    switch (cpu->peripherals->channels[channel]) {
    case CHANNEL_EMPTY: return DEVICE_ABSENT;
    case CHANNEL_TAPES: return DEVICE_TAPE;
    case CHANNEL_TERMINALS: return is_terminal_letter ? letter : DEVICE_ABSENT;
    case CHANNEL_UNSTATED: break;
    }
    bool tape_channel = channel < FIRST_TERMINAL_CHANNEL - (letter == DEVICE_READER);
    uint64_t bit = UINT64_C(1) << device;
    if (is_terminal_letter && !tape_channel && operation == operation_of_terminal(letter) &&
        (letter <= DEVICE_PUNCH || channel == PAPER_TAPE_CHANNEL) &&
        !(cpu->peripherals->tapes_used & bit) &&
        !drive_position(h800_devices(cpu), device).mounted) {
        cpu->peripherals->terminals_used |= bit;
    }
    return cpu->peripherals->terminals_used & bit ? letter : DEVICE_TAPE;
}

void h800_await_input(H800 *cpu) {
    cpu->awaiting_input |= group_bit(cpu->group);
    cpu->awaiting_line &= ~group_bit(cpu->group);
    h800_stall(cpu);
}

static unsigned character_shift(unsigned column) {
    return 6 * (CHARACTERS_PER_WORD - 1 - column % CHARACTERS_PER_WORD);
}

// A program need not look at the status word.
static void mention_illegal_punch(H800 *cpu, Holes holes, unsigned column) {
    if (!cpu->peripherals->told_of_illegal_punch) {
        cpu->peripherals->told_of_illegal_punch = true;
        machine_warn(cpu->peripherals->machine, cpu->running->address,
                     "the illegal punch %s in column %u was read as 0", holes_name(holes).text,
                     column);
    }
}

// In transcription, rows 9 to 4 fill ten words and rows 3 to 12 ten more (Figure II-1).
static void read_card(H800 *cpu, H800Register *counter) {
    Card card;
    if (!reader_take_card(h800_devices(cpu), &card)) {
        h800_await_input(cpu);
        return;
    }
    bool transcribing = cpu->peripherals->transcribing;
    const PunchCode *code = punch_code_named("h800");
    Word words[2 * CARD_WORDS] = {0};
    Word status = CARD_WAS_READ | CARD_WAS_LEGAL;
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        Word *word = &words[column / CHARACTERS_PER_WORD];
        int character = character_of_holes(code, card.holes[column]);
        if (transcribing) {
            Word holes = holes_reversed(card.holes[column]);
            word[0] |= holes >> 6 << character_shift(column);
            word[CARD_WORDS] |= (holes & 077) << character_shift(column);
        } else if (character == NO_CHARACTER) {
            status = CARD_WAS_READ;
            mention_illegal_punch(cpu, card.holes[column], column + 1);
        } else {
            word[0] |= (Word)character << character_shift(column);
        }
    }
    size_t count = transcribing ? 2 * CARD_WORDS : CARD_WORDS;
    for (size_t i = 0; i < count; i++) {
        h800_set_word(cpu, count_off(counter), words[i]);
    }
    h800_set_word(cpu, count_off(counter), status);
    add_cycles(cpu, count + 1);
}

static bool gather(H800 *cpu, H800Register *counter, Word *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words[i] = load(cpu, count_off(counter));
    }
    add_cycles(cpu, count);
    return h800_goes_on(cpu);
}

static void write_card(H800 *cpu, H800Register *counter) {
    bool transcribing = load(cpu, count_off(counter)) & PUNCH_TRANSCRIPTION;
    Word words[2 * CARD_WORDS] = {0};
    if (!gather(cpu, counter, words, transcribing ? 2 * CARD_WORDS : CARD_WORDS)) {
        return;
    }
    const PunchCode *code = punch_code_named("h800");
    Card card = {0};
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        const Word *word = &words[column / CHARACTERS_PER_WORD];
        unsigned first = word_character(word[0], column % CHARACTERS_PER_WORD);
        unsigned second = word_character(word[CARD_WORDS], column % CHARACTERS_PER_WORD);
        card.holes[column] =
            transcribing ? holes_reversed((Holes)(first << 6 | second)) : code->holes[first];
    }
    punch_card(h800_devices(cpu), &card);
}

// The high-speed printer, which moves the paper after the line.
static void write_line(H800 *cpu, H800Register *counter) {
    Word words[1 + LINE_WORDS];
    if (!gather(cpu, counter, words, COUNT_OF(words))) {
        return;
    }
    const PunchCode *code = punch_code_named("h800");
    CodePoint line[LINE_WORDS * CHARACTERS_PER_WORD];
    for (unsigned i = 0; i < COUNT_OF(line); i++) {
        Word word = words[1 + i / CHARACTERS_PER_WORD];
        line[i] = code->printed[word_character(word, i % CHARACTERS_PER_WORD)];
    }
    Machine *machine = cpu->peripherals->machine;
    printer_print(machine->devices, line, COUNT_OF(line));
    unsigned spacing = word_character(words[0], 1);
    if ((words[0] & PRINTER_HEAD_OF_FORM) ||
        ((words[0] & PRINTER_SENSES_END_OF_FORM) &&
         printer_line(machine->devices) + spacing >= LINES_ON_FORM)) {
        spacing = lines_to_eject(machine->devices);
        printer_eject(machine->devices);
    } else {
        printer_space(machine->devices, spacing);
    }
    h800_time_printing(cpu, spacing);
}

static void read_frame(H800 *cpu, H800Register *counter) {
    uint8_t row;
    if (paper_tape_read(h800_devices(cpu), 0, &row)) {
        h800_set_word(cpu, count_off(counter), row);
    } else {
        h800_await_input(cpu);
    }
}

static void write_frame(H800 *cpu, H800Register *counter) {
    Word word;
    if (gather(cpu, counter, &word, 1)) {
        paper_tape_punch(h800_devices(cpu), 0, (uint8_t)word);
    }
}

H800Register *h800_start_transfer(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    bool reads = instruction->operation == H800_OP_RF;
    H800Register *counter = &channel_registers(cpu, device)[reads ? REGISTER_RAC : REGISTER_WAC];
    *counter = register_for(memory_address(cpu, instruction->a));
    return counter;
}

static void use_terminal(H800 *cpu, const H800Decoded *instruction, unsigned device,
                         DeviceKind kind) {
    static const struct {
        const char *name;
        void (*transfer)(H800 *cpu, H800Register *counter);
        unsigned microseconds; // of the 827, the 809 and the 810; the printer's vary
    } TERMINALS[] = {
        [DEVICE_READER] = {"the card reader", read_card, 75000},
        [DEVICE_PRINTER] = {"the printer", write_line, 0},
        [DEVICE_PUNCH] = {"the card punch", write_card, 240000},
        [DEVICE_PAPER_READER] = {"the paper-tape reader", read_frame, 1000},
        [DEVICE_PAPER_PUNCH] = {"the paper-tape punch", write_frame, 9091},
        [DEVICE_ABSENT] = {"not connected", NULL, 0},
    };
    H800Operation operation = instruction->operation;
    if (!TERMINALS[kind].transfer || operation != operation_of_terminal(kind)) {
        h800_control_error(
            cpu, "%s cannot use device %c%c, which is %s", H800_OPERATIONS[operation].mnemonic,
            device_letter(device / CHANNEL_DEVICES), device_letter(device), TERMINALS[kind].name);
    } else if (is_active(instruction->a)) {
        TERMINALS[kind].transfer(cpu, h800_start_transfer(cpu, instruction, device));
        if (kind != DEVICE_PRINTER && !(cpu->attention & ATTENTION_STALL)) {
            h800_occupy_channel(cpu, TERMINALS[kind].microseconds * MICROSECOND);
        }
    } else {
        h800_occupy_channel(cpu, 0); // the usual way to wait for a transfer
    }
}

// Beside a character processor, some units are that one's.
static uint64_t disc_units(const Machine *machine) {
    return (machine->whole ? machine->whole : machine)->model->equipment->disks[DISK_H860];
}

static bool has_disc(const Machine *machine, unsigned unit) {
    return (disc_units(machine) >> unit & 1) && disk_is_attached(machine->devices, unit);
}

bool h800_set_up_discs(Machine *machine) {
    Devices *devices = machine->devices;
    const char *codes = property_text(machine->settings, "disc");
    uint64_t discs = 0;
    if (!parse_unit_list(codes, machine->family->parse_unit, disc_units(machine), &discs)) {
        diag_trouble(machine->diag, NOWHERE,
                     "--set disc takes device codes with commas between, such as FA, not '%s'",
                     codes);
        return false;
    }
    for (unsigned unit = 0; unit < DEVICES; unit++) {
        if (discs >> unit & 1) {
            disk_at(devices, unit);
        }
        bool is_disc = has_disc(machine, unit);
        bool is_line = unit == LINE_DEVICE && line_is_attached(devices, 0);
        if ((is_disc || is_line) &&
            ((is_disc && is_line) || drive_position(devices, unit).mounted)) {
            diag_trouble(machine->diag, NOWHERE, "two devices are given the code %c%c",
                         unit < CHANNEL_DEVICES ? 'A' : device_letter(unit / CHANNEL_DEVICES),
                         device_letter(unit));
            return false;
        }
    }
    return true;
}

void h800_peripheral(H800 *cpu, const H800Decoded *instruction) {
    unsigned device = word_field(instruction_word(instruction), FIELD_COMMAND) >> DEVICE_SHIFT;
    DeviceKind kind = kind_of_device(cpu, device, instruction->operation);
    cpu->fixed_start = 0;
    if (has_disc(cpu->peripherals->machine, h800_drive_of_device(device))) {
        h800_use_disc(cpu, instruction, device);
    } else if (device == LINE_DEVICE && line_is_attached(h800_devices(cpu), 0)) {
        h800_use_line(cpu, instruction, device);
    } else if (kind == DEVICE_TAPE) {
        h800_use_tape(cpu, instruction, device);
    } else {
        use_terminal(cpu, instruction, device, kind);
    }
    if (h800_goes_on(cpu) && instruction->operation != H800_OP_RW &&
        !(cpu->attention & ATTENTION_STALL)) {
        jump(cpu, instruction);
    }
}
