// A tape for people to read: its records in one or more views, or a table of its files.
#ifndef FORMATS_TAPE_TOOLS_DUMP_H
#define FORMATS_TAPE_TOOLS_DUMP_H

#include "formats/tape/tools/selection.h"

// In the order in which they stand on a line.
typedef enum {
    VIEW_OCTAL,
    VIEW_HEX,
    VIEW_DECIMAL, // a sign and 11 digits
    VIEW_INTEGER, // the bits as a binary number
    VIEW_CHARACTERS,
    VIEW_NINE_BIT, // the ASCII of a 36-bit word
    VIEW_INSTRUCTIONS,
    VIEW_ROWS, // has lines of its own
    VIEWS,
} View;

const char *view_name(size_t view); // NULL past the last

// Hears of an instruction, or with an empty text of a character that is none.
typedef void FoundInstruction(void *dump, size_t first, size_t length, const char *text);

typedef struct {
    unsigned views;    // a bit for each; 0 for what suits the tape
    uint64_t per_line; // words or rows; 0 for as many as fit
    bool headings_only;

    // Of the machine whose instructions are shown: 48, 36 or 32, or 0 if it has no words. That one
    // finds its instructions, and the others write them.
    unsigned word_bits;
    void (*write_instruction)(Output *output, Word word, const void *context);
    void (*find_instructions)(Characters characters, FoundInstruction *found, void *dump,
                              const void *context);
    const void *context;
} DumpOptions;

// Damage to what is shown is a finding, without a message of its own.
void tape_dump(TapeReader *tape, Selection *selection, const DumpOptions *options, Output *output);
void tape_list_files(TapeReader *tape, Selection *selection, Output *output);

#endif
