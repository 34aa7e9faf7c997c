// How a reading rig's heads were connected: which channel of the image holds which channel of the
// tape. Channels are numbered from 0 here, as the bits of a Row, and from 1 in all text.
#ifndef FORMATS_TAPE_MEND_WIRING_WIRING_H
#define FORMATS_TAPE_MEND_WIRING_WIRING_H

#include "formats/tape/row_sums.h"

enum { PARITY_CHANNEL = DATA_CHANNELS, ALL_CHANNELS = ROW_DATA | ROW_PARITY };

typedef struct {
    uint8_t channel; // of the image
    int8_t rows;     // +1 if its bits come a row late in the image, -1 if early, 0 for no skew
} Skew;

typedef struct {
    uint8_t source[CHANNELS]; // for each channel of the tape, the channel of the image
    uint16_t inverted;        // channels of the image, as bits of a Row
    Skew skew;
    bool reversed;
} Wiring;

#define WIRING_AS_READ ((Wiring){.source = {0, 1, 2, 3, 4, 5, 6, 7, 8}})

bool wirings_equal(const Wiring *a, const Wiring *b);

static inline bool wiring_is_as_read(const Wiring *wiring) {
    return wirings_equal(wiring, &WIRING_AS_READ);
}

// Each reads the value of one of tapeconv's flags into its part of the wiring, or returns false.
bool wiring_parse_channels(const char *text, Wiring *wiring); // "2,1,3,4,5,6,7,8,9"
bool wiring_parse_inverted(const char *text, Wiring *wiring); // "3,9" or "all"
bool wiring_parse_skew(const char *text, Wiring *wiring);     // "3:+1"

// Those flags, such as "--invert 3 --reverse"; "as read" for none. An image in `form` may have no
// ninth channel to invert. The caller frees the text.
char *wiring_flags(const Wiring *wiring, RowForm form);

// A wiring's order and polarity, as a table.
typedef struct {
    Row low[32], high[16];
} RowMap;

RowMap wiring_row_map(const Wiring *wiring);

// Only the nine channels.
static inline Row row_mapped(const RowMap *map, Row row) {
    return map->low[row & 31] ^ map->high[row >> 5 & 15];
}

// Moves a skewed channel into line, and returns the row at the edge that is left without its bit.
// `count` is not 0.
size_t skew_remove(Skew skew, Row *rows, size_t count);

// A wiring that is ready for records.
typedef struct {
    Wiring wiring;
    RowMap map;
    LIST(Row) rows;
    RecordBuffer result;
} Rewirer;

Rewirer rewirer_for(const Wiring *wiring);
void rewirer_free(Rewirer *rewirer);

// NULL, or why the wiring has no meaning for rows of this form.
const char *wiring_objection(const Wiring *wiring, RowForm form);

// Gives a data record the rows that the tape has, valid until the next call. Rows without parity
// count as if they had a good one, which restores a channel that parity took the place of.
void rewire_record(Rewirer *rewirer, TapeRecord *record);

#endif
