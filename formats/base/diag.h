// Diagnostics. The library never prints on its own account: it reports to the Diag that its caller
// lent it. A Diag writes `tool: file:place: what is wrong` and keeps the exit status earned so far.
#ifndef FORMATS_BASE_DIAG_H
#define FORMATS_BASE_DIAG_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "formats/base/memory.h"

typedef enum {
    STATUS_CLEAN = 0,
    STATUS_FINDING = 1, // damage, a difference, assembly errors, a machine fault, a failed job
    STATUS_TROUBLE = 2, // usage, unreadable or unrecognised input, a failed write
    STATUS_LIMIT = 3,   // a run limit was reached
} Status;

// What every reader of records, cards or lines returns. A failure has already been reported.
typedef enum { READ_OK, READ_END, READ_FAILED } ReadResult;

typedef enum { PLACE_FILE, PLACE_LINE, PLACE_CARD, PLACE_RECORD, PLACE_OFFSET } PlaceKind;

typedef struct {
    const char *file; // NULL for no place at all
    PlaceKind kind;
    uint64_t number; // of the line, card or record, from 1
    uint64_t offset; // in bytes, for a record or a bare offset
    unsigned column; // from 1; 0 for none
} Place;

#define NOWHERE ((Place){.file = NULL})

static inline Place at_file(const char *file) {
    return (Place){.file = file};
}

static inline Place at_line(const char *file, uint64_t line, unsigned column) {
    return (Place){.file = file, .kind = PLACE_LINE, .number = line, .column = column};
}

static inline Place at_card(const char *file, uint64_t card, unsigned column) {
    return (Place){.file = file, .kind = PLACE_CARD, .number = card, .column = column};
}

static inline Place at_record(const char *file, uint64_t record, uint64_t offset) {
    return (Place){.file = file, .kind = PLACE_RECORD, .number = record, .offset = offset};
}

static inline Place at_offset(const char *file, uint64_t offset) {
    return (Place){.file = file, .kind = PLACE_OFFSET, .offset = offset};
}

typedef struct Diag {
    const char *tool; // NULL leaves the name out
    FILE *sink;       // NULL drops the messages
    Status status;
    bool allow_loss;        // losses are still told, but are no finding
    uint64_t losses;        // times that an input broke off, or that whole records were left behind
    bool text_options_used; // some input was text, to which --encoding and the like applied

    // If set, it receives each message in place of the sink.
    void (*listener)(void *context, Status severity, Place place, const char *message);
    void *listener_context;

    // If set, it gives a phrase that says what some bytes are and which commands take them; or
    // NULL.
    const char *(*advise)(const uint8_t *bytes, size_t size, bool whole);

    struct Flood *flood; // if set, it keeps floods from the sink; a listener still hears all

    bool progress_wanted; // see progress.h
    bool progress_showing;
    double progress_due;
} Diag;

void diag_report(Diag *diag, Status severity, Place place, const char *format, ...)
    PRINTF_LIKE(4, 5);
void diag_report_list(Diag *diag, Status severity, Place place, const char *format,
                      va_list arguments) PRINTF_LIKE(4, 0);

#define diag_note(diag, ...) diag_report(diag, STATUS_CLEAN, __VA_ARGS__)
#define diag_finding(diag, ...) diag_report(diag, STATUS_FINDING, __VA_ARGS__)
#define diag_trouble(diag, ...) diag_report(diag, STATUS_TROUBLE, __VA_ARGS__)

// The target format cannot hold something.
#define diag_loss(diag, ...)                                                                       \
    diag_report(diag, (diag)->allow_loss ? STATUS_CLEAN : STATUS_FINDING, __VA_ARGS__)

// Raises the status without a message. Trouble outranks a limit, and a limit a finding.
void diag_raise(Diag *diag, Status severity);

static inline bool diag_in_trouble(const Diag *diag) {
    return diag->status == STATUS_TROUBLE;
}

// The place as messages spell it, such as "reel.htap:record 4, offset 412". The caller frees it.
char *place_text(Place place);

#endif
