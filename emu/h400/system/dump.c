#include "emu/h400/system/dump.h"

#include <inttypes.h>

enum { WORDS_A_LINE = 4, OCTAL_DIGITS = 16, CHARACTERS_AT = 6 + WORDS_A_LINE * (OCTAL_DIGITS + 1) };

typedef struct {
    CodePoint code_points[H400_PRINT_POSITIONS];
    size_t length;
} Line;

static void PRINTF_LIKE(2, 3) add_text(Line *line, const char *format, ...) {
    char text[H400_PRINT_POSITIONS + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text - line->length, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at; at++) {
        line->code_points[line->length++] =
            (CodePoint)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
    }
}

static void print_line(H400 *cpu, const Line *line) {
    printer_print(cpu->machine.devices, line->code_points, line->length);
    printer_space(cpu->machine.devices, 1);
}

// Up to WORDS_A_LINE words: their place, then each in octal, then all as characters.
static void print_words(H400 *cpu, size_t place, const Word *words, size_t count) {
    Line line = {0};
    add_text(&line, "%04zu ", place);
    for (size_t i = 0; i < count; i++) {
        add_text(&line, " %0*" PRIo64, OCTAL_DIGITS, words[i]);
    }
    do {
        add_text(&line, " ");
    } while (line.length < CHARACTERS_AT);
    for (size_t i = 0; i < count * CHARACTERS_PER_WORD; i++) {
        unsigned character =
            word_character(words[i / CHARACTERS_PER_WORD], i % CHARACTERS_PER_WORD);
        line.code_points[line.length++] = punch_code_default()->printed[character];
    }
    print_line(cpu, &line);
}

static size_t on_this_line(size_t left) {
    return left < WORDS_A_LINE ? left : WORDS_A_LINE;
}

void h400_dump_memory(H400 *cpu, uint32_t from, uint32_t count) {
    Line heading = {0};
    add_text(&heading, "MEMORY DUMP AT %04u", cpu->current);
    print_line(cpu, &heading);
    uint32_t end = from + count < cpu->size ? from + count : cpu->size;
    for (uint32_t at = from; at < end && machine_running(&cpu->machine); at += WORDS_A_LINE) {
        print_words(cpu, at, &cpu->memory[at], on_this_line(end - at));
    }
}

static void print_record(H400 *cpu, uint64_t number, const TapeRecord *record) {
    RowLayout layout = drive_layout(cpu->machine.devices);
    Line heading = {0};
    size_t count = record->kind == TAPE_DATA ? record_word_count(record) : 0;
    if (record->kind == TAPE_DATA) {
        const char *fault = record_fault(record, layout);
        add_text(&heading, "RECORD %" PRIu64 ", %zu WORD%s%s%s", number, count, plural(count),
                 fault ? ", WITH " : "", fault ? fault : "");
    } else {
        add_text(&heading, "RECORD %" PRIu64 ", A TAPE MARK", number);
    }
    print_line(cpu, &heading);
    for (size_t at = 0; at < count && machine_running(&cpu->machine); at += WORDS_A_LINE) {
        Word words[WORDS_A_LINE];
        for (size_t i = 0; i < on_this_line(count - at); i++) {
            words[i] = record_word(record, at + i, layout);
        }
        print_words(cpu, at + 1, words, on_this_line(count - at));
    }
}

void h400_dump_tape(H400 *cpu, unsigned unit, uint64_t count) {
    Machine *machine = &cpu->machine;
    Line heading = {0};
    add_text(&heading, "DUMP OF TAPE %u AT %04u", unit, cpu->current);
    print_line(cpu, &heading);

    uint64_t position = drive_position(machine->devices, unit).records;
    drive_rewind(machine->devices, unit);
    TapeRecord record;
    for (uint64_t done = 0; (count == 0 || done < count) && machine_running(machine) &&
                            drive_read(machine->devices, unit, &record);) {
        print_record(cpu, ++done, &record);
    }
    drive_rewind(machine->devices, unit);
    while (drive_position(machine->devices, unit).records < position &&
           drive_read(machine->devices, unit, &record)) {
    }
}
