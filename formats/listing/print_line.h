// One stroke of a line printer: the paper moves, and then a line is struck. The paper starts just
// above its first line.
#ifndef FORMATS_LISTING_PRINT_LINE_H
#define FORMATS_LISTING_PRINT_LINE_H

#include "formats/text/text_reader.h"

enum {
    HEAD_OF_FORM = 1, // the channel that starts a page
    CARRIAGE_CHANNELS = 12,
    PRINT_MAX_ADVANCE = 1000, // a longer run of blank lines takes several PrintLines
    PRINT_MAX_STRIKES = 16,   // on one position, by backspacing
};

typedef struct {
    unsigned channel; // the carriage-tape channel skipped to; 0 for none
    unsigned advance; // without a channel, the lines moved; 0 overprints
    const CodePoint *code_points;
    size_t length;
    Place place;

    // How the line was stored, so that it can be stored so again.
    bool unended;    // in text, a form feed or the end follows without a line end
    bool no_control; // in ASA, an empty line stands for a blank
} PrintLine;

static inline bool print_line_overprints(const PrintLine *line) {
    return line->channel == 0 && line->advance == 0;
}

void output_print_line(Output *output, const PrintLine *line); // its text alone

// Splits a line that has backspaces into a line and its overprints, and expands its tabs. A zeroed
// Strikes is ready for use, again and again.
typedef struct {
    PrintLine line;
    unsigned next, count;
    bool plain;
    LIST(CodePoint) code_points;
    LIST(uint8_t) depths;
} Strikes;

// Characters beyond PRINT_MAX_STRIKES on one position are a loss.
void strikes_begin(Strikes *strikes, const PrintLine *line, Diag *diag);
bool strikes_next(Strikes *strikes, PrintLine *strike);
void strikes_free(Strikes *strikes);

#endif
