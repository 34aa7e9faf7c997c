// The lines of program text. Those other than drum words are kept as properties of the object,
// named after their first word, with the numbers that follow as the value.
#ifndef EMU_MONROBOT_SYSTEM_DIRECTIVES_H
#define EMU_MONROBOT_SYSTEM_DIRECTIVES_H

#include "emu/monrobot/cpu/cpu.h"

enum { MON_ADDRESS_DIGITS = 3, MON_WORD_DIGITS = 8 };

enum { MON_MAX_LINE_NUMBERS = 1024 };

typedef struct {
    uint32_t items[MON_MAX_LINE_NUMBERS];
    size_t count;
} MonrobotNumbers;

// NULL, or what the line should have been.
const char *monrobot_parse_directive(const char *name, const char *text, MonrobotNumbers *numbers);

typedef struct {
    const char *name;
    const char *digits; // of each number; the last count repeats
    size_t least, most;
    const char *usage;
} MonrobotDirective;

extern const MonrobotDirective MON_DRUM_WORDS;

// NULL for a line with nothing but a comment. `*text` is left at the numbers.
const MonrobotDirective *monrobot_begin_line(const SourceCard *card, const char **text);

// Returns NULL, or what is wrong; `*text` is then at the error.
const char *monrobot_scan_numbers(const MonrobotDirective *directive, const char **text,
                                  MonrobotNumbers *numbers);

#endif
