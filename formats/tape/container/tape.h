// Reading and writing tape images in any container. A container is one file in this folder that
// defines a TapeFormat, and one row in the table in tape.c.
#ifndef FORMATS_TAPE_CONTAINER_TAPE_H
#define FORMATS_TAPE_CONTAINER_TAPE_H

#include "formats/card/punch_code.h"
#include "formats/stream/input.h"
#include "formats/stream/output.h"
#include "formats/stream/sniff.h"
#include "formats/tape/record.h"
#include "formats/tape/reel_watch.h"
#include "formats/tape/word.h"

// The longest record, as stored: the most that SIMH's standard framing can say.
enum { TAPE_MAX_RECORD_BYTES = 0xFFFFFF };

typedef struct TapeFormat TapeFormat;

// What a reader does with extras. Unless they are returned, gaps pass without a word, and bytes
// after the end of medium are a loss.
typedef enum {
    EXTRAS_NOTED,    // for a command that only looks
    EXTRAS_LOST,     // for one that writes a new image without them
    EXTRAS_RETURNED, // as records of kind TAPE_EXTRA
} ExtrasPolicy;

// Zeroed options sniff the container, and read Honeywell's own order of bits.
typedef struct {
    const TapeFormat *format;
    RowLayout layout;
    bool salvage; // after broken framing, look for the next sound frame
    ExtrasPolicy extras;
    bool one_of_several; // images that the same options are for
} TapeOptions;

enum { AWS_MAX_CHUNK_BYTES = 0xFFFF };

// The choices that a container leaves open. Zeroed, it is the dialect that most programs read.
typedef struct {
    bool big_endian;      // htap, tap and e11
    unsigned chunk_bytes; // aws and het; 0 for the most
    HetMethod method;     // het; zlib if unsaid
} TapeDialect;

// How an image was stored. A descriptor gives the image that it describes.
typedef struct {
    const TapeFormat *container; // NULL if unknown
    TapeDialect dialect;
    RowLayout layout;
} TapeStyle;

// Stands between a container and the caller of tape_read. `read` draws on tape_read_unfiltered.
typedef struct {
    ReadResult (*read)(void *context, TapeRecord *record);
    void (*close)(void *context);
    void *context;
} TapeFilter;

typedef struct {
    const TapeFormat *format; // a sniffed tap becomes e11 if its first odd record has no pad
    Input *input;
    Diag *diag;
    TapeOptions options;
    TapeStyle style;
    uint64_t count;         // records and marks read so far
    uint64_t faults;        // of framing; each was a finding at the record that would have come
    uint64_t skipped_bytes; // by salvage; each stretch was a finding at its offset
    ReadResult ended;       // READ_OK until the end
    void *state;            // the format's own
    TapeFilter filter;      // zeroed for none
} TapeReader;

typedef struct {
    const TapeFormat *format;
    Output *output;
    Diag *diag;
    uint64_t count; // records and marks written so far

    // The caller may set these before the first record.
    TapeStyle style;
    bool exact; // write extras and framing as they came, where the container can

    // Of the Diag's losses, those that the tape shows by itself or has made good. For any more,
    // tape_writer_close adds a sign of loss.
    uint64_t losses_shown;

    // The library's own.
    bool may_show_loss; // it was opened by path, so it is made of what the Diag has seen read
    ReelWatch reel;
    bool told_of_gaps, told_of_appended;
    void *state; // the format's own
} TapeWriter;

// Hooks that a format does not need are NULL. container/container.h has their helpers.
struct TapeFormat {
    const char *name;
    const char *description;
    OutputKind kind;
    RowForm form;     // of the rows that it stores
    bool descriptor;  // holds any record and any extra as it is
    bool keeps_flags; // has an error flag
    bool keeps_empty; // can tell an unflagged record of no rows from a tape mark
    bool last_resort; // has so little structure that it loses a tied bid
    unsigned extras;  // a bit for each ExtraKind that `write_extra` takes
    size_t most_rows; // in a record
    Bid (*sniff)(Sample sample);
    bool (*begin_reading)(TapeReader *reader);
    ReadResult (*read)(TapeReader *reader, TapeRecord *record);
    // Moves on from a broken frame that began at `start`; false if no sound one follows.
    bool (*find_frame)(TapeReader *reader, uint64_t start);
    void (*end_reading)(TapeReader *reader);
    void (*begin_writing)(TapeWriter *writer);
    void (*write)(TapeWriter *writer, const TapeRecord *record);
    void (*write_extra)(TapeWriter *writer, const TapeRecord *extra);
    void (*end_writing)(TapeWriter *writer);
};

const TapeFormat *tape_format_named(const char *name);
const TapeFormat *tape_format_at(size_t index); // NULL past the last

// Like input_sample, but longer if that is what it takes to see the whole of the first record.
Sample tape_sample(Input *input);

typedef struct {
    const TapeFormat *format; // NULL if none fits
    const TapeFormat *rival;  // one that fits as well and gives other records, or NULL
    Bid bid;
} TapeVerdict;

// Neither reports anything. tape_format_sniff gives the verdict's format; `bid` may be NULL.
TapeVerdict tape_identify(Sample sample);
const TapeFormat *tape_format_sniff(Sample sample, Bid *bid);

// A reader owns its Input, and closes it even if it fails to open. Both take NULL options, and
// return NULL after reporting.
TapeReader *tape_reader_open(const char *path, const TapeOptions *options, Diag *diag);
TapeReader *tape_reader_new(Input *input, const TapeOptions *options);
void tape_reader_close(TapeReader *reader); // takes NULL

// The record is valid until the next read. Broken framing is a finding, and ends the tape with
// READ_FAILED unless salvage finds a way on. Damage within a record is the caller's to judge.
ReadResult tape_read(TapeReader *reader, TapeRecord *record);
ReadResult tape_read_unfiltered(TapeReader *reader, TapeRecord *record);

// For an option that cannot apply to this tape: trouble, or only a note if it may be meant for
// another of several. `reason` is a clause. Returns whether to go on.
bool tape_decline_option(TapeReader *reader, const char *option, const char *reason);

// A writer owns its Output. A NULL format is htap. tape_writer_open returns NULL after reporting.
TapeWriter *tape_writer_open(const char *path, const TapeFormat *format, Diag *diag);
TapeWriter *tape_writer_new(Output *output, const TapeFormat *format);

// For a filter that keeps the medium: the reader's container and framing, unless `format` is given.
TapeWriter *tape_writer_open_like(const char *path, const TapeFormat *format,
                                  const TapeReader *reader);

// Takes a record of any form, and reports what the container cannot hold as a loss. Returns false
// once the output has failed.
bool tape_write(TapeWriter *writer, const TapeRecord *record);
bool tape_write_mark(TapeWriter *writer);

// As output_close. Unless losses are allowed, a tape that lacks records and would still pass as
// whole gets a sign of loss at its end: a flagged record of no rows, or where the container has no
// flag, a fault that it can hold.
bool tape_writer_close(TapeWriter *writer);

// The code in which the characters of such rows most likely are.
const PunchCode *usual_tape_code(RowForm form);

// Such as "a private record of 12 bytes". The caller frees it.
char *tape_extra_text(const TapeRecord *extra);

#endif
