// The printer's paper as text: LF spaces a line, a bare CR overprints, FF begins a form.
#include "emu/core/device_set.h"

static void put(Machine *machine, Glyph glyph) {
    if (machine->devices->printer.output) {
        output_glyph(machine->devices->printer.output, glyph);
    }
    machine->devices->output_bytes++;
}

// The console may share the printer's stream, so nothing is held between operations.
static void settle(Machine *machine) {
    Output *output = machine->devices->printer.output;
    if (output) {
        output_flush(output);
    }
    devices_account(machine, 0, output);
}

static void clear_line(Printer *printer) {
    printer->line_begun = printer->return_owed = printer->line_marked = false;
    printer->column = printer->blanks = 0;
}

static void next_line(Machine *machine) {
    put(machine, '\n');
    clear_line(&machine->devices->printer);
    machine->devices->printer.line++;
}

static void strike(Machine *machine, Glyph glyph) {
    Printer *printer = &machine->devices->printer;
    printer->line_begun = true;
    printer->column++;
    if (glyph == ' ') {
        printer->blanks++;
        return;
    }
    if (printer->return_owed) {
        put(machine, '\r');
        printer->return_owed = false;
    }
    for (; printer->blanks > 0; printer->blanks--) {
        put(machine, ' ');
    }
    put(machine, glyph);
    printer->line_marked = true;
}

void printer_print(Machine *machine, const Glyph *glyphs, size_t count) {
    Printer *printer = &machine->devices->printer;
    if (!printer->run_on) {
        printer->return_owed = printer->line_marked;
        printer->column = printer->blanks = 0;
    }
    printer->line_begun = true;
    for (size_t i = 0; i < count; i++) {
        if (printer->run_on && printer->column == machine->family->print_positions) {
            next_line(machine);
        }
        strike(machine, glyphs[i]);
    }
    machine->devices->lines_printed++;
    settle(machine);
}

void printer_space(Machine *machine, unsigned lines) {
    for (unsigned i = 0; i < lines; i++) {
        next_line(machine);
    }
    settle(machine);
}

void printer_eject(Machine *machine) {
    if (machine->devices->printer.line_begun) {
        next_line(machine);
    }
    put(machine, '\f');
    machine->devices->printer.line = 0;
    settle(machine);
}

unsigned printer_line(const Machine *machine) {
    return machine->devices->printer.line;
}

void printer_type(Machine *machine, Glyph glyph) {
    machine->devices->lines_printed += glyph == '\n';
    put(machine, glyph);
    settle(machine);
}

void printer_finish(Printer *printer) {
    if (printer->line_begun && printer->output) {
        output_byte(printer->output, '\n');
        output_flush(printer->output);
    }
    clear_line(printer);
}
