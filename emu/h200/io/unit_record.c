// The card reader and punch, the printer and the console typewriter.
#include "emu/h200/io/peripherals.h"

enum {
    COLUMN_BINARY = 025,
    SPECIAL_CODE = 026,
    STANDARD_CODE = 027,
    TEST_ILLEGAL_PUNCH = 042,
    TEST_END_OF_FORM = 001,
    RIGHTWARD = 1,
};

static bool receive_column(H200Transfer *transfer, Holes holes, unsigned column) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    CardControl *reader = &peripherals->reader;
    if (!reader->code) {
        Holes bits = holes_reversed(holes);
        return h200_receive(transfer, (uint8_t)(bits >> 6), RIGHTWARD) &&
               h200_receive(transfer, bits & DATA_BITS, RIGHTWARD);
    }
    int character = character_of_holes(reader->code, holes);
    if (character == NO_CHARACTER) {
        reader->illegal_punch = true;
        character = 0;
        if (!peripherals->told_of_illegal_punch) {
            peripherals->told_of_illegal_punch = true;
            machine_warn(peripherals->machine, transfer->cpu->at,
                         "the illegal punch %s in column %u was read as 0", holes_name(holes).text,
                         column);
        }
    }
    return h200_receive(transfer, (uint8_t)character, RIGHTWARD);
}

void h200_read_card(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    Card card;
    if (!reader_take_card(peripherals->machine->devices, &card)) {
        h200_starve(transfer->cpu, "reader empty");
    }
    peripherals->reader.illegal_punch = false;
    h200_time_card_read(transfer);
    for (unsigned i = 0; i < CARD_COLUMNS && receive_column(transfer, card.holes[i], i + 1); i++) {
    }
}

void h200_punch_card(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    const PunchCode *code = peripherals->punch.code;
    Card card = {0};
    uint8_t first;
    for (unsigned i = 0; i < CARD_COLUMNS && h200_send(transfer, &first); i++) {
        uint8_t second;
        card.holes[i] =
            code
                ? code->holes[first]
                : holes_reversed((Holes)(first << 6 | (h200_send(transfer, &second) ? second : 0)));
    }
    punch_card(peripherals->machine->devices, &card);
    h200_time_card_punched(transfer, (unsigned)transfer->moved / (code ? 1 : 2));
}

bool h200_test_cards(CardControl *control, uint8_t order) {
    switch (order) {
    case COLUMN_BINARY: control->code = NULL; return false;
    case SPECIAL_CODE: control->code = punch_code_named("h400"); return false;
    case STANDARD_CODE: control->code = punch_code_named("h200"); return false;
    case TEST_ILLEGAL_PUNCH: return control->illegal_punch;
    default: return false;
    }
}

static bool at_end_of_form(const H200Peripherals *peripherals) {
    return peripherals->form_lines &&
           printer_line(peripherals->machine->devices) >= peripherals->form_lines;
}

bool h200_test_printer(const H200Peripherals *peripherals, uint8_t order) {
    return order == TEST_END_OF_FORM && at_end_of_form(peripherals);
}

// The type goes by the special code's holes. The 1401 has 12-7-8 and 11-7-8 for 12-2-8 and 11-2-8.
uint8_t h200_ibm_type(uint8_t character) {
    const PunchCode *ibm = punch_code_named("1401");
    Holes holes = punch_code_named("h400")->holes[character];
    int alike = character_of_holes(ibm, holes);
    return (uint8_t)(alike == NO_CHARACTER ? character_of_holes(ibm, holes ^ ROW(2) ^ ROW(7))
                                           : alike);
}

static void print_line(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    const CodePoint *printed = punch_code_named("h200")->printed;
    const PunchCode *code = devices_card_code(peripherals->machine->devices);
    bool has_ibm_type = code == punch_code_named("1401");
    CodePoint line[H200_PRINT_POSITIONS];
    size_t length = 0;
    uint8_t character;
    while (length < H200_PRINT_POSITIONS && h200_send(transfer, &character)) {
        line[length++] =
            has_ibm_type ? code->printed[h200_ibm_type(character)] : printed[character];
    }
    printer_print(peripherals->machine->devices, line, length);
    H200Transfer beyond = *transfer;
    if (!peripherals->told_of_long_line && h200_send(&beyond, &character)) {
        peripherals->told_of_long_line = true;
        machine_warn(peripherals->machine, transfer->cpu->at,
                     "no record mark ends the line within %d print positions; it was cut",
                     H200_PRINT_POSITIONS);
    }
}

// C3: 00-17 print and space; 20-37 the same, minding the end of the form; 40-47 print and skip;
// 50-57 skip; 60-77 space. The carriage tape has every channel but the head of form on every line.
void h200_print(H200Transfer *transfer) {
    enum { MIND_FORM = 020, SKIP = 040, FIRST_WITHOUT_PRINT = 050, HEAD_OF_FORM = 003 };
    const H200Peripherals *peripherals = transfer->cpu->peripherals;
    uint8_t order = h200_control_at(transfer->controls, 0);
    unsigned motion = order & ZONE_BITS;
    unsigned lines = motion == SKIP ? 1 : order & NUMERIC_BITS;
    if (order < FIRST_WITHOUT_PRINT) {
        print_line(transfer);
    }
    if (motion == SKIP ? (order & HEAD_OF_FORM) == HEAD_OF_FORM
                       : motion == MIND_FORM && at_end_of_form(peripherals)) {
        lines = lines_to_eject(peripherals->machine->devices);
        printer_eject(peripherals->machine->devices);
    } else {
        printer_space(peripherals->machine->devices, lines);
    }
    h200_time_printing(transfer, order < FIRST_WITHOUT_PRINT, lines);
}

void h200_type(H200Transfer *transfer) {
    Machine *machine = transfer->cpu->peripherals->machine;
    const CodePoint *printed = punch_code_named("h200")->printed;
    uint8_t character;
    for (H200Transfer trial = *transfer; h200_send(&trial, &character);) {
        // An area with no end faults here, before all of memory has been typed.
    }
    while (machine_running(machine) && h200_send(transfer, &character)) {
        console_type(machine->devices, printed[character]);
    }
    h200_time_typing(transfer);
    if (h200_control_at(transfer->controls, 0)) {
        console_type(machine->devices, '\n');
    }
}

static CodePoint take_key(H200 *cpu) {
    H200Peripherals *peripherals = cpu->peripherals;
    CodePoint key;
    bool typed = keyboard_take_key(peripherals->machine->devices, &key);
    if (typed && key == '\n' && peripherals->line_was_cut) {
        typed = keyboard_take_key(peripherals->machine->devices, &key);
    }
    peripherals->line_was_cut = false;
    if (!typed) {
        h200_starve(cpu, "waiting for the console keyboard (--keyboard)");
    }
    return code_point_upper(key);
}

// Keys that an area has no room for wait for the next read.
void h200_read_keys(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    const PunchCode *code = punch_code_named("h200");
    for (CodePoint key; (key = take_key(transfer->cpu)) != '\n';) {
        int character = character_of_code_point(code, key);
        if (character == NO_CHARACTER) {
            h200_stop(transfer->cpu, H200_FAULT, "the keyboard has no key %s",
                      code_point_name(key).text);
        }
        console_type(peripherals->machine->devices, code->printed[character]);
        if (!h200_receive(transfer, (uint8_t)character, RIGHTWARD)) {
            peripherals->line_was_cut = true;
            break;
        }
    }
    h200_time_typing(transfer);
    if (!peripherals->line_was_cut || h200_control_at(transfer->controls, 0)) {
        console_type(peripherals->machine->devices, '\n');
    }
}
