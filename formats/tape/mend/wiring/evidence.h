// What the first stretch of an image shows of its wiring. Only witnesses count: records that would
// pass their checks under some wiring, which can be told without knowing which.
#ifndef FORMATS_TAPE_MEND_WIRING_EVIDENCE_H
#define FORMATS_TAPE_MEND_WIRING_EVIDENCE_H

#include "formats/tape/mend/wiring/wiring.h"

enum {
    STRETCH_MAX_RECORDS = 320, // so that a record count reaches its ninth bit
    STRETCH_MAX_ROWS = 1 << 17,
    EVIDENCE_MAX_WORDS = 512,
};

// The rows of the first records, end to end. A zeroed Stretch is empty.
typedef struct {
    RowForm form;
    LIST(Row) rows;
    LIST(size_t) lengths;
    size_t passed_over; // records that cannot be Honeywell's
} Stretch;

// Returns whether there is room for more.
bool stretch_add(Stretch *stretch, const TapeRecord *record);
void stretch_free(Stretch *stretch);

typedef struct {
    Row rows[ROWS_PER_WORD]; // in the image's order
} RawWord;

// Arrays of two are for a reel read forwards, and backwards.
typedef struct {
    RawWord word;
    unsigned times[2]; // that it stands between a banner and orthowords
} SeenWord;

typedef struct {
    RawWord banner[2];
    size_t place; // among the stretch's records
} Witness;

// For each channel of the tape, the channels of the image that could be it as far as orthowords and
// end-of-record words go, as bits of a Row: upright in [0], inverted in [1].
typedef struct {
    uint16_t sources[CHANNELS][2];
} ChannelOptions;

typedef struct {
    size_t records;
    Skew skew;
    bool even_parity;             // so an odd number of channels is inverted
    ChannelOptions options[2][2]; // by direction and RowLayout
    size_t witness_count, word_count;
    Witness witnesses[STRETCH_MAX_RECORDS];
    SeenWord words[EVIDENCE_MAX_WORDS]; // each different
} Evidence;

// Returns NULL if the witnesses are too few to go by. The caller frees it.
Evidence *evidence_of(const Stretch *stretch);

#endif
