// What a logic analyser recorded, as the moments at which the lines of interest changed.
#ifndef FORMATS_TAPE_SIGNAL_CAPTURE_H
#define FORMATS_TAPE_SIGNAL_CAPTURE_H

#include "formats/stream/input.h"

enum { CAPTURE_MAX_LINES = 10, CAPTURE_MAX_CHANNELS = 1024, CAPTURE_MAX_TEXT_LINE = 65536 };

// A bit for each line, in the order in which they were named.
typedef struct {
    double time; // in the capture's own unit
    uint16_t levels;
    uint16_t unknown; // VCD's x and z
} Change;

typedef struct CaptureFormat CaptureFormat;

typedef struct {
    Input *input, *stored; // the same, unless the text is transcoded
    const CaptureFormat *format;
    const StringList *names;
    Change now;    // after all that has been read
    uint64_t line; // of the text, from 1
    bool ended;

    // Whole lines that are yet to be parsed. The last ends with CR or LF.
    const char *next, *end;
    char *last_line; // a copy of one that had no line end
    void *state;     // the format's own
} Capture;

struct CaptureFormat {
    const char *name;
    bool (*begin)(Capture *capture); // reads the heading; false after reporting
    // Parses from `next` until `end`, or until `room` is full. Returns the number of changes.
    size_t (*parse)(Capture *capture, Change *changes, size_t room);
};

extern const CaptureFormat CAPTURE_CSV, CAPTURE_VCD;

// Owns the Input, which may be NULL. A NULL format is told from the content. The names must
// outlast the Capture. Returns NULL after reporting.
Capture *capture_open(Input *input, const CaptureFormat *format, const StringList *names);
void capture_close(Capture *capture); // takes NULL

// Fills `changes` unless the capture ends first. The first gives the levels at its start.
size_t capture_read(Capture *capture, Change *changes, size_t room);

// The rest is for formats.

// Makes sure that there is text between `next` and `end`. False at the end.
bool capture_has_text(Capture *capture);

// Ends the capture at the present line. That is trouble, unless the line is the last and has no
// line end: then the file was cut short, and what came before stands.
void capture_refuse(Capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);

// Finds each name among the capture's channels. False after reporting.
bool capture_find_lines(Capture *capture, const StringList *channels,
                        size_t places[CAPTURE_MAX_LINES]);

static inline bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

// Whether a new line begins after this character, which lies before `end`.
static inline bool counts_as_line(const char *at, const char *end) {
    return *at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'));
}

#endif
