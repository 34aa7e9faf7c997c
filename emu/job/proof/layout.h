// The layouts of assembly listings: where a line has its card, and what was assembled from it.
#ifndef EMU_JOB_PROOF_LAYOUT_H
#define EMU_JOB_PROOF_LAYOUT_H

#include "emu/machine/machine.h"

enum { PRINTED_SIZE = 48, ANY_DIGIT = '_' };

// As printed, without blanks. Either may be empty.
typedef struct {
    char address[PRINTED_SIZE], code[PRINTED_SIZE];
    bool is_cut;    // the line had no room for all of the code
    bool is_margin; // `code` is all the digits beside the card, among which the real code stands
} Printed;

// What a layout remembers from line to line. It begins as zeros.
typedef struct {
    unsigned language_state;
    uint64_t number; // of the last card
    bool in_tables;  // that follow a program
    char card[2 * CARD_COLUMNS * UTF8_MAX_BYTES];
} LayoutState;

typedef struct ListingLayout ListingLayout;

struct ListingLayout {
    const char *family;
    const char *title; // NULL for the listing of the family's own assembler here
    bool (*recognise)(const char *line);

    // The card that a line shows, or NULL. It may cut the line short.
    const char *(*card)(const ListingLayout *layout, char *line, LayoutState *state);
    ColumnRange number; // where such a line counts the cards, if it does

    // NULL if the listing shows no code to check.
    Printed (*printed)(const ListingLayout *layout, const char *line);
    ColumnRange address, code;

    const char *language; // whose listing it is; NULL for the family's own
};

const ListingLayout *layout_of_family(const MachineFamily *family); // NULL if it makes no listing
const ListingLayout *layout_of_language(const Language *language);  // NULL for a translated one
const ListingLayout *layout_of_line(const char *line); // NULL if the line tells nothing

const Language *layout_language(const ListingLayout *layout);

// The card count of a line, or 0.
uint64_t layout_number(const ListingLayout *layout, const char *line);

// The same columns of every line hold a field; this is one without its blanks.
void squeeze_columns(const char *line, ColumnRange range, char text[PRINTED_SIZE]);
Printed printed_in_columns(const ListingLayout *layout, const char *line);

// original_layouts.c
extern const ListingLayout GMAP_LAYOUT, NUMBERED_EASYCODER_LAYOUT;

#endif
