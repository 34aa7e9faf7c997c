// The 209 paper-tape reader, the 210 punch and the 281 line control, which all move rows of up to
// eight bits untranslated (Auerbach, Series 200, the report on each). Their orders are chosen.
#include "emu/device/line.h"
#include "emu/h200/io/peripherals.h"

// Of a PCB.
enum {
    REWIND = 020,
    TEST_DATA_IN = 020,
    RUN_OUT = 021,
    TWO_TO_A_ROW = 025,
    ONE_TO_A_ROW = 027,
    CHECK_NO_PARITY = 030,
    CHECK_ODD_PARITY = 031,
    CHECK_EVEN_PARITY = 032,
    TEST_ERROR = 041,
};

enum { READ_BACKWARD = 020 }; // of a PDT
enum { END_OF_BOOT = 0x80, END_OF_TEXT = 003, ASCII_BITS = 0x7F };

// Nanoseconds a row. The line is a 281-2B on a private line.
enum { READING = 1666667, PUNCHING = 8333333, SENDING = 3333333 };

static void warn_once(const H200Transfer *transfer, bool *told, uint8_t row, const char *what) {
    H200 *cpu = transfer->cpu;
    if (!*told) {
        *told = true;
        machine_warn(cpu->peripherals->machine, cpu->at + cpu->relocation,
                     "the row %03o (octal) %s", row, what);
    }
}

// Two characters hold a row as a binary number. Returns whether the area has room for more.
static bool receive_row(H200Transfer *transfer, RowControl *control, uint8_t row,
                        int32_t direction) {
    if (control->checks_parity && __builtin_parity(row) != control->parity_is_odd) {
        control->error = true;
        warn_once(transfer, &control->told_of_parity, row, "has bad parity");
    }
    uint8_t high = row >> 6;
    uint8_t low = row & DATA_BITS;
    if (control->two_to_a_row) {
        return h200_receive(transfer, direction > 0 ? high : low, direction) &&
               h200_receive(transfer, direction > 0 ? low : high, direction);
    }
    if (high) {
        warn_once(transfer, &control->told_of_width, row,
                  "loses channel 7 or 8, since the control is set for six");
    }
    return h200_receive(transfer, low, direction);
}

static bool send_row(H200Transfer *transfer, const RowControl *control, uint8_t *row) {
    uint8_t low;
    bool sent = h200_send(transfer, row);
    if (sent && control->two_to_a_row) {
        *row = (uint8_t)(*row << 6 | (h200_send(transfer, &low) ? low : 0));
    }
    return sent;
}

static PaperReel *reel_in_reader(H200Peripherals *peripherals) {
    PaperReel *reel = &peripherals->reel;
    unsigned changes = paper_tape_changes(peripherals->machine->devices);
    if (!reel->passed || reel->changes != changes) {
        spool_free(reel->passed);
        *reel = (PaperReel){.passed = spool_new(peripherals->machine->diag), .changes = changes};
    }
    return reel;
}

// The reader keeps the rows that have passed it, so that the tape can go back.
static bool step_tape(H200Peripherals *peripherals, int32_t direction, uint8_t *row) {
    PaperReel *reel = reel_in_reader(peripherals);
    if (direction < 0) {
        return reel->position > 0 && spool_read(reel->passed, --reel->position, row, 1);
    }
    bool found = reel->position < spool_size(reel->passed)
                     ? spool_read(reel->passed, reel->position, row, 1)
                     : !reel->run_out && paper_tape_read(peripherals->machine->devices, 0, row) &&
                           spool_append(reel->passed, row, 1);
    reel->position += found;
    return found;
}

// A bootstrap passes over the leader, and ends at a punch in channel 8.
static bool boot_from_tape(H200Transfer *transfer) {
    for (uint8_t row; step_tape(transfer->cpu->peripherals, 1, &row) && !(row & END_OF_BOOT);) {
        h200_take_time(transfer, READING, 0);
        if (row != 0 || transfer->moved > 0) {
            h200_receive(transfer, row & DATA_BITS, 1);
        }
    }
    return transfer->moved > 0;
}

static bool read_rows(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    int32_t direction = h200_control_at(transfer->controls, 0) & READ_BACKWARD ? -1 : 1;
    uint8_t row;
    for (bool has_room = true; has_room && step_tape(peripherals, direction, &row);) {
        h200_take_time(transfer, READING, 0);
        has_room = receive_row(transfer, &peripherals->paper_reader, row, direction);
    }
    return transfer->moved != 0 || direction < 0;
}

void h200_read_paper_tape(H200Transfer *transfer) {
    if (!(transfer->clears_marks ? boot_from_tape : read_rows)(transfer)) {
        h200_starve(transfer->cpu, "no paper tape left in the reader (--paper-tape 0=FILE)");
    }
}

void h200_punch_paper_tape(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    for (uint8_t row; machine_running(peripherals->machine) &&
                      send_row(transfer, &peripherals->paper_punch, &row);) {
        paper_tape_punch(peripherals->machine->devices, 0, row);
        h200_take_time(transfer, PUNCHING, 0);
    }
}

// An eight-level message also ends with ASCII's line feed or end of text.
void h200_receive_message(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    RowControl *control = &peripherals->line;
    uint8_t row;
    for (bool goes_on = true; goes_on && line_receive(peripherals->machine->devices, 0, &row);) {
        bool is_last = (row & ASCII_BITS) == '\n' || (row & ASCII_BITS) == END_OF_TEXT;
        h200_take_time(transfer, SENDING, 0);
        goes_on = receive_row(transfer, control, row, 1) && !(control->two_to_a_row && is_last);
    }
    if (transfer->moved == 0) {
        h200_starve(transfer->cpu, "nothing more arrives on the line (--line 0=FILE)");
    }
}

void h200_send_message(H200Transfer *transfer) {
    H200Peripherals *peripherals = transfer->cpu->peripherals;
    for (uint8_t row;
         machine_running(peripherals->machine) && send_row(transfer, &peripherals->line, &row);) {
        line_send(peripherals->machine->devices, 0, row);
        h200_take_time(transfer, SENDING, 0);
    }
}

bool h200_test_rows(RowControl *control, uint8_t order) {
    bool error = control->error;
    switch (order) {
    case TWO_TO_A_ROW:
    case ONE_TO_A_ROW: control->two_to_a_row = order == TWO_TO_A_ROW; return false;
    case CHECK_NO_PARITY:
    case CHECK_ODD_PARITY:
    case CHECK_EVEN_PARITY:
        control->checks_parity = order != CHECK_NO_PARITY;
        control->parity_is_odd = order == CHECK_ODD_PARITY;
        return false;
    case TEST_ERROR: control->error = false; return error;
    default: return false;
    }
}

bool h200_test_paper_reader(H200Peripherals *peripherals, uint8_t order) {
    PaperReel *reel = reel_in_reader(peripherals);
    if (order == REWIND || order == RUN_OUT) {
        reel->position = 0;
    }
    if (order == RUN_OUT) { // the tape leaves the reader for good
        spool_truncate(reel->passed, 0);
        reel->run_out = true;
    }
    return h200_test_rows(&peripherals->paper_reader, order);
}

bool h200_test_line(H200Peripherals *peripherals, uint8_t order) {
    return order == TEST_DATA_IN ? line_has_data(peripherals->machine->devices, 0)
                                 : h200_test_rows(&peripherals->line, order);
}
