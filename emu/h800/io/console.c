// The print instruction and the console typewriter: section XII of the manual. Each word gets a
// line to itself, unless the typewriter's own layout is asked for.
#include "emu/h800/io/peripherals.h"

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

static void type_word(H800 *cpu, Word word, unsigned mode) {
    unsigned width = 6;
    if (mode != PRINT_ALPHANUMERIC) {
        width = mode == PRINT_OCTAL ? 3 : 4;
    }
    h800_occupy(cpu, &cpu->peripherals->console_ready, WORD_BITS / width * 100 * MILLISECOND);
    for (unsigned done = width; done <= WORD_BITS; done += width) {
        unsigned digit = (unsigned)(word >> (WORD_BITS - done)) & ((1U << width) - 1);
        bool alphanumeric = mode == PRINT_ALPHANUMERIC;
        console_type(h800_devices(cpu),
                     alphanumeric ? console_code_point(digit) : (CodePoint)HEX_DIGITS[digit]);
        if (cpu->peripherals->as_typed && !alphanumeric && done % FIELD_WIDTH == 0) {
            console_type(h800_devices(cpu), ' ');
        }
        add_cycles(cpu, CYCLES_PER_KEYSTROKE);
    }
}

static void type_line(H800 *cpu, Word word, unsigned format) {
    H800Peripherals *console = cpu->peripherals;
    if (console->as_typed && !console->message_open) {
        console_type(h800_devices(cpu), '0' + cpu->group);
        console_type_text(h800_devices(cpu), "  ");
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
        console_type(h800_devices(cpu), '\n');
    }
}

// A program that has promised more keeps the typewriter for as long as it is on.
static bool is_interlocked(const H800 *cpu, unsigned format) {
    const H800Peripherals *console = cpu->peripherals;
    return console->message_open && console->message_group != cpu->group &&
           console->message_typewriter == (format & PRINT_TYPEWRITER_BITS) &&
           (cpu->demand & group_bit(console->message_group));
}

void h800_print(H800 *cpu, const H800Decoded *instruction) {
    unsigned format = word_field(instruction_word(instruction), FIELD_B);
    if (is_interlocked(cpu, format)) {
        h800_stall(cpu);
        return;
    }
    Word word = read_operand(cpu, instruction->a, cpu->accumulator);
    cpu->attention &= ~(unsigned)ATTENTION_TRAP; // a word with bad parity is printed all the same
    if ((format & PRINT_MODE_BITS) == 0) {
        h800_control_error(cpu, "the print instruction names no mode");
    } else if (format != INACTIVE && h800_goes_on(cpu)) {
        type_line(cpu, word, format);
    }
    if (h800_goes_on(cpu)) {
        jump(cpu, instruction);
    }
}
