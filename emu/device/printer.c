// The printer's paper as text: LF spaces a line, a bare CR overprints, FF begins a form.
#include "emu/device/device_set.h"

static void put(Devices *devices, CodePoint code_point) {
    if (devices->printer.output) {
        output_code_point(devices->printer.output, code_point);
    }
    devices->output_bytes++;
}

// The console may share the printer's stream, so nothing is held between operations.
static void settle(Devices *devices) {
    Output *output = devices->printer.output;
    if (output) {
        output_flush(output);
    }
    devices_account(devices, 0, output);
}

static void clear_line(Printer *printer) {
    printer->line_begun = printer->return_owed = printer->line_marked = false;
    printer->column = printer->blanks = 0;
}

static void next_line(Devices *devices) {
    put(devices, '\n');
    clear_line(&devices->printer);
    devices->printer.line++;
}

static void strike(Devices *devices, CodePoint code_point) {
    Printer *printer = &devices->printer;
    printer->line_begun = true;
    printer->column++;
    if (code_point == ' ') {
        printer->blanks++;
        return;
    }
    if (printer->return_owed) {
        put(devices, '\r');
        printer->return_owed = false;
    }
    for (; printer->blanks > 0; printer->blanks--) {
        put(devices, ' ');
    }
    put(devices, code_point);
    printer->line_marked = true;
}

void printer_print(Devices *devices, const CodePoint *code_points, size_t count) {
    Printer *printer = &devices->printer;
    if (!printer->run_on) {
        printer->return_owed = printer->line_marked;
        printer->column = printer->blanks = 0;
    }
    printer->line_begun = true;
    for (size_t i = 0; i < count; i++) {
        if (printer->run_on && printer->column == devices->print_positions) {
            next_line(devices);
        }
        strike(devices, code_points[i]);
    }
    devices->lines_printed++;
    settle(devices);
}

void printer_space(Devices *devices, unsigned lines) {
    for (unsigned i = 0; i < lines; i++) {
        next_line(devices);
    }
    settle(devices);
}

void printer_eject(Devices *devices) {
    if (devices->printer.line_begun) {
        next_line(devices);
    }
    put(devices, '\f');
    devices->printer.line = 0;
    settle(devices);
}

unsigned printer_line(const Devices *devices) {
    return devices->printer.line;
}

void printer_type(Devices *devices, CodePoint code_point) {
    devices->lines_printed += code_point == '\n';
    put(devices, code_point);
    settle(devices);
}

void printer_finish(Printer *printer) {
    if (printer->line_begun && printer->output) {
        output_byte(printer->output, '\n');
        output_flush(printer->output);
    }
    clear_line(printer);
}
