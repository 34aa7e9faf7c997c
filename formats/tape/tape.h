// Reading and writing tape images in any container. A container is one file that defines a
// TapeFormat, and one row in the table in tape.c.
#ifndef FORMATS_TAPE_TAPE_H
#define FORMATS_TAPE_TAPE_H

#include "formats/stream/input.h"
#include "formats/stream/output.h"
#include "formats/stream/sniff.h"
#include "formats/tape/record.h"
#include "formats/tape/word.h"

// The longest record, as stored: the most that SIMH's standard framing can say.
enum { TAPE_MAX_RECORD_BYTES = 0xFFFFFF };

typedef struct TapeFormat TapeFormat;

// Zeroed options sniff the container, and read Honeywell's own order of bits.
typedef struct {
    const TapeFormat *format;
    RowLayout layout;
    bool salvage; // after broken framing, look for the next sound frame
} TapeOptions;

typedef struct {
    const TapeFormat *format;
    Input *input;
    Diag *diag;
    TapeOptions options;
    uint64_t count;   // records and marks read so far
    ReadResult ended; // READ_OK until the end
    void *state;      // the format's own
} TapeReader;

typedef struct {
    const TapeFormat *format;
    Output *output;
    Diag *diag;
    uint64_t count; // records and marks written so far
    RecordBuffer converted;
    void *state; // the format's own
} TapeWriter;

// Hooks that a format does not need are NULL.
struct TapeFormat {
    const char *name;
    const char *description;
    OutputKind kind;
    RowForm form; // of the records that `write` is given
    Bid (*sniff)(Sample sample);
    bool (*begin_reading)(TapeReader *reader);
    ReadResult (*read)(TapeReader *reader, TapeRecord *record);
    void (*end_reading)(TapeReader *reader);
    void (*begin_writing)(TapeWriter *writer);
    void (*write)(TapeWriter *writer, const TapeRecord *record);
    void (*end_writing)(TapeWriter *writer);
};

const TapeFormat *tape_format_named(const char *name);
const TapeFormat *tape_format_at(size_t index); // NULL past the last

// The best bidder for a sample, or NULL; reports nothing. `bid` may be NULL.
const TapeFormat *tape_format_sniff(Sample sample, Bid *bid);

// A reader owns its Input, and closes it even if it fails to open. Both take NULL options, and
// return NULL after reporting.
TapeReader *tape_reader_open(const char *path, const TapeOptions *options, Diag *diag);
TapeReader *tape_reader_new(Input *input, const TapeOptions *options);
void tape_reader_close(TapeReader *reader); // takes NULL

// The record is valid until the next read. Broken framing is a finding and ends the tape with
// READ_FAILED. Damage within a record is the caller's to judge.
ReadResult tape_read(TapeReader *reader, TapeRecord *record);

// A writer owns its Output. A NULL format is htap. tape_writer_open returns NULL after reporting.
TapeWriter *tape_writer_open(const char *path, const TapeFormat *format, Diag *diag);
TapeWriter *tape_writer_new(Output *output, const TapeFormat *format);

// Takes a record of any form, and reports what the container cannot hold as a loss. Returns false
// once the output has failed.
bool tape_write(TapeWriter *writer, const TapeRecord *record);
bool tape_write_mark(TapeWriter *writer);

// As output_close.
bool tape_writer_close(TapeWriter *writer);

#endif
