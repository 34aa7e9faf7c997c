// The print instruction and the console typewriter: section XII of the manual. Each word gets a
// line to itself, unless the typewriter's own layout is asked for.
#include "emu/h800/cpu/operand.h"

enum { CYCLES_PER_KEYSTROKE = 7 };

// Table I, where the console differs from the printers.
static CodePoint console_code_point(unsigned character) {
    switch (character) {
    case 016: return U'¢';
    case 037: return U'△';
    case 056: return U'↓';
    case 057: return '?';
    case 060: return U'◇';
    case 076: return U'□';
    case 077: return U'⊗';
    default: return punch_code_named("h800")->code_points[character];
    }
}

static void type_word(Processor *cpu, Word word, unsigned mode) {
    unsigned width = 6;
    if (mode != PRINT_ALPHANUMERIC) {
        width = mode == PRINT_OCTAL ? 3 : 4;
    }
    for (unsigned done = width; done <= WORD_BITS; done += width) {
        unsigned digit = (unsigned)(word >> (WORD_BITS - done)) & ((1U << width) - 1);
        bool alphanumeric = mode == PRINT_ALPHANUMERIC;
        console_type(cpu->machine.devices,
                     alphanumeric ? console_code_point(digit) : (CodePoint)HEX_DIGITS[digit]);
        if (cpu->peripherals.as_typed && !alphanumeric && done % FIELD_WIDTH == 0) {
            console_type(cpu->machine.devices, ' ');
        }
        add_cycles(cpu, CYCLES_PER_KEYSTROKE);
    }
}

static void type_line(Processor *cpu, Word word, unsigned format) {
    Peripherals *console = &cpu->peripherals;
    if (console->as_typed && !console->message_open) {
        console_type(cpu->machine.devices, '0' + cpu->group);
        console_type_text(cpu->machine.devices, "  ");
    }
    type_word(cpu, word, format & PRINT_MODE_BITS);
    if (console->message_open) { // whoever waits for the typewriter may try again
        cpu->stalled = cpu->awaiting_input;
    }
    console->message_open = format & PRINT_MORE;
    console->message_group = cpu->group;
    console->message_typewriter = format & PRINT_TYPEWRITER_BITS;
    console->line_open = console->as_typed && console->message_open && (format & PRINT_NO_RETURN);
    if (!console->line_open) {
        console_type(cpu->machine.devices, '\n');
    }
}

// A program that has promised more keeps the typewriter for as long as it is on.
static bool is_interlocked(const Processor *cpu, unsigned format) {
    const Peripherals *console = &cpu->peripherals;
    return console->message_open && console->message_group != cpu->group &&
           console->message_typewriter == (format & PRINT_TYPEWRITER_BITS) &&
           (cpu->demand & group_bit(console->message_group));
}

void h800_print(Processor *cpu, const Decoded *instruction) {
    unsigned format = word_field(instruction_word(instruction), FIELD_B);
    if (is_interlocked(cpu, format)) {
        h800_stall(cpu);
        return;
    }
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    cpu->attention &= ~(unsigned)ATTENTION_TRAP; // a word with bad parity is printed all the same
    if ((format & PRINT_MODE_BITS) == 0) {
        h800_control_error(cpu, "the print instruction names no mode");
    } else if (format != INACTIVE && machine_running(&cpu->machine)) {
        type_line(cpu, word, format);
    }
    if (!machine_running(&cpu->machine)) {
        cpu->attention |= ATTENTION_STOPPED;
    }
    jump(cpu, instruction);
}
