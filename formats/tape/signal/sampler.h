// Turns the changes of a drive's lines into rows and records. Time is reckoned in periods, the
// usual time from one strobe to the next, which is learnt from the capture and followed as it
// drifts.
#ifndef FORMATS_TAPE_SIGNAL_SAMPLER_H
#define FORMATS_TAPE_SIGNAL_SAMPLER_H

#include "formats/tape/record.h"
#include "formats/tape/signal/capture.h"

enum {
    SIGNAL_MAX_ROWS = 1 << 21,
    SIGNAL_DEFAULT_GAP = 50,
    SIGNAL_MAX_GAP = 1000,
    SIGNAL_DEFAULT_MARGIN = 10
};

typedef enum { EDGE_RISING, EDGE_FALLING, EDGE_BOTH } StrobeEdge;

typedef struct {
    StrobeEdge edge;
    bool inverted;   // a low data line is a one
    uint64_t gap;    // periods without a strobe that end a record
    uint64_t margin; // hundredths of a period on each side of a strobe, in which no line may change
} SamplerOptions;

typedef enum {
    ROW_UNSTEADY,
    STROBE_MISSING,
    STROBE_DOUBLED,
    STROBE_ASTRAY,
    DOUBT_CAUSES
} DoubtCause;

// A bit for each data line, and ROW_DOUBT.
typedef struct {
    LIST(Row) rows;
    double time; // of its first strobe
    size_t causes[DOUBT_CAUSES];
    size_t last_silence;   // the rows without a strobe that come just before the last
    bool at_start, at_end; // it touches that end of the capture
} SampledRecord;

// It may change the record. Returns whether to go on.
typedef bool RecordTaker(void *context, SampledRecord *record);

// The capture's last line is the strobe. Reports what belongs to no record.
void sample_capture(Capture *capture, const SamplerOptions *options, RecordTaker *take,
                    void *context);

#endif
