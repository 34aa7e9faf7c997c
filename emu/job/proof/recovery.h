// Taking the cards out of a listing, line by line.
#ifndef EMU_JOB_PROOF_RECOVERY_H
#define EMU_JOB_PROOF_RECOVERY_H

#include "emu/job/proof/layout.h"

// Lines held while no heading has yet named the assembler.
enum { MOST_LINES_UNRECOGNISED = 2000, MOST_BYTES_UNRECOGNISED = 4 * 1024 * 1024 };

// A line that shows a card, code or both.
typedef struct {
    uint64_t line;
    size_t card;      // its own or else the last before it, from 1; 0 before the first
    const char *text; // of its own card, or NULL
    Printed printed;
} ListedLine;

typedef struct {
    LIST(ListedLine) rows;
    size_t cards;
    Arena arena;
} ListedLines;

void rows_free(ListedLines *rows);

// Set the public members and leave the rest zero.
typedef struct {
    const char *name; // of the listing
    Diag *diag;
    const ListingLayout *layout; // NULL to have it told from the lines
    const MachineFamily *family; // if the user has named one
    ColumnRange columns;         // if not empty, the cards stand here, in any layout
    Output *deck;                // may be NULL
    ListedLines *rows;           // likewise

    // Private.
    uint64_t lines, cards;
    uint64_t last_number, highest_number;
    uint64_t first_absent; // the number at which the count first jumped; 0 if it never did
    LayoutState state;
    LIST(char *) held;
    size_t held_bytes;
} Recovery;

// A line in UTF-8, without its end. False once too much has passed unrecognised.
bool recovery_take_line(Recovery *recovery, const char *line);

// Reports what is amiss with the listing as a whole.
void recovery_finish(Recovery *recovery);

// For columns.c: a line has been understood. `card` may be NULL.
void recovery_add(Recovery *recovery, uint64_t line, const char *card, Printed printed);
void recovery_note_slip(Recovery *recovery, uint64_t line, int places);

// The line moved one place to the right or, for -1, to the left. NULL if that would lose text. The
// caller frees it.
char *line_shifted(const char *line, int places);

// columns.c: takes the cards from the held lines.
void recover_from_columns(Recovery *recovery);

#endif
