// Lines of text as people save them. This is the one place that knows about byte-order marks,
// UTF-16 and UTF-32, Latin-1, line ends, a final Ctrl-Z, no-break spaces, tabs and the quotation
// marks of spreadsheets.
#ifndef FORMATS_TEXT_TEXT_READER_H
#define FORMATS_TEXT_TEXT_READER_H

#include "formats/stream/input.h"
#include "formats/stream/sniff.h"
#include "formats/text/utf8.h"

enum { TEXT_MAX_COLUMNS = 65536, TEXT_DEFAULT_TAB_WIDTH = 8 };

// A spreadsheet puts a line in quotation marks, and doubles those inside it.
typedef enum { QUOTES_UNSAID, QUOTES_KEEP, QUOTES_STRIP } QuoteRule;

typedef struct {
    const char *encoding; // a name that iconv knows; NULL to tell it from the content
    unsigned tab_width;   // 0 for the default
    bool keep_tabs;       // deliver tabs instead of expanding them
    QuoteRule quotes;     // the reader keeps them unless told to strip them
} TextOptions;

typedef enum { LINE_END_NONE, LINE_END_LF, LINE_END_CRLF, LINE_END_CR } LineEnd;

typedef struct {
    const CodePoint *code_points; // valid until the next read
    size_t length;
    uint64_t number; // from 1
    LineEnd end;     // a bare CR ends a card, but overprints in a listing
} TextLine;

typedef struct TextReader TextReader;

// Whether the sample is text in some encoding that is told from content.
bool text_sniff(Sample sample);

// The same, graded: certain if it has line ends and no stray control characters.
Bid text_bid(Sample sample);

// The Input stays the caller's; `options` may be NULL. Returns NULL after reporting.
TextReader *text_reader_open(Input *input, const TextOptions *options);
ReadResult text_read_line(TextReader *reader, TextLine *line);
void text_reader_close(TextReader *reader); // takes NULL

// The start of the text, as UTF-8 or Latin-1. Only before the first line is read.
Sample text_reader_sample(TextReader *reader);

// Whether the line read last was the last. It stays valid.
bool text_reader_at_end(TextReader *reader);

// What a line says about whether a spreadsheet saved the file.
typedef enum {
    QUOTING_NO_SIGN,  // it has no comma and no quotation mark
    QUOTING_ABSENT,   // a spreadsheet would have quoted it
    QUOTING_OPTIONAL, // it is quoted, as some spreadsheets quote every line
    QUOTING_NEEDED,   // it is quoted, around a comma or a doubled mark
} Quoting;

Quoting text_quoting(const CodePoint *code_points, size_t length);

#endif
