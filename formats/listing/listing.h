// Reading and writing listings in any format. A format is one file that defines a ListingFormat,
// and one row in the table in listing.c.
#ifndef FORMATS_LISTING_LISTING_H
#define FORMATS_LISTING_LISTING_H

#include "formats/listing/print_line.h"

enum { DEFAULT_PAGE_LENGTH = 66, MAX_PAGE_LENGTH = PRINT_MAX_ADVANCE };

typedef struct ListingFormat ListingFormat;

// What a listing does not record: the length of the paper and the punches in the carriage tape.
typedef struct {
    unsigned page_length;                  // 0 for the default
    unsigned stops[CARRIAGE_CHANNELS + 1]; // by channel, the line from 1; 0 if unknown
} Form;

// Zeroed options sniff the format on reading, and write text.
typedef struct {
    const ListingFormat *format;
    TextOptions text;
    bool verbatim; // reading: keep tabs, and the lack of a last line end
    Form form;
    const char *title;
} ListingOptions;

typedef struct {
    const ListingFormat *format;
    Input *input;
    Diag *diag;
    ListingOptions options;
    void *state; // the format's own
} ListingReader;

typedef struct {
    const ListingFormat *format;
    Output *output;
    Diag *diag;
    ListingOptions options;
    uint64_t count;        // PrintLines written so far
    unsigned line_on_page; // of the latest, from 1
    unsigned told_of_channels;
    Strikes strikes;
    void *state; // the format's own
} ListingWriter;

// The movements that a format can write. Others are turned into these first.
enum { TAKES_CHANNELS = 1, TAKES_TABS_AND_BACKSPACES = 2 };

// Hooks that a format does not need are NULL.
struct ListingFormat {
    const char *name;
    const char *description;
    unsigned takes;
    Bid (*sniff)(Sample sample);
    bool (*begin_reading)(ListingReader *reader);
    ReadResult (*read)(ListingReader *reader, PrintLine *line);
    void (*end_reading)(ListingReader *reader);
    void (*begin_writing)(ListingWriter *writer);
    void (*write)(ListingWriter *writer, const PrintLine *line);
    void (*end_writing)(ListingWriter *writer);
};

const ListingFormat *listing_format_named(const char *name);
const ListingFormat *listing_format_at(size_t index); // NULL past the last

// The best bidder for a sample, or NULL; reports nothing. `bid` may be NULL.
const ListingFormat *listing_format_sniff(Sample sample, Bid *bid);

// A reader owns its Input, and closes it even if it fails to open. Both return NULL after
// reporting.
ListingReader *listing_reader_open(const char *path, const ListingOptions *options, Diag *diag);
ListingReader *listing_reader_new(Input *input, const ListingOptions *options);
void listing_reader_close(ListingReader *reader); // takes NULL

// The line is valid until the next read.
ReadResult listing_read(ListingReader *reader, PrintLine *line);

// A writer owns its Output. listing_writer_open returns NULL after reporting.
ListingWriter *listing_writer_open(const char *path, const ListingOptions *options, Diag *diag);
ListingWriter *listing_writer_new(Output *output, const ListingOptions *options);

// Writes to a format outside the table, whose state stays the caller's. There is no Output.
ListingWriter *listing_writer_for(const ListingOptions *options, void *state, Diag *diag);

// Returns false once the run is in trouble.
bool listing_write(ListingWriter *writer, const PrintLine *line);

// As output_close.
bool listing_writer_close(ListingWriter *writer);

#endif
