#include "formats/base/diag.h"

#include <inttypes.h>

#include "formats/base/flood.h"
#include "formats/base/progress.h"

static int rank(Status status) {
    return status == STATUS_TROUBLE ? STATUS_LIMIT + 1 : (int)status;
}

void diag_raise(Diag *diag, Status severity) {
    if (rank(severity) > rank(diag->status)) {
        diag->status = severity;
    }
}

char *place_text(Place place) {
    const char *file = place.file ? place.file : "";
    char column[32] = "";
    switch (place.kind) {
    case PLACE_LINE:
        if (place.column) {
            snprintf(column, sizeof column, ":%u", place.column);
        }
        return format_string("%s:%" PRIu64 "%s", file, place.number, column);
    case PLACE_CARD:
        if (place.column) {
            snprintf(column, sizeof column, ", column %u", place.column);
        }
        return format_string("%s:card %" PRIu64 "%s", file, place.number, column);
    case PLACE_RECORD:
        return format_string("%s:record %" PRIu64 ", offset %" PRIu64, file, place.number,
                             place.offset);
    case PLACE_OFFSET: return format_string("%s:offset %" PRIu64, file, place.offset);
    case PLACE_FILE: break;
    }
    return copy_string(file);
}

// Messages quote names and cards from strangers' media, which must not steer the terminal.
static void mask_controls(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at; at++) {
        if (*at < ' ' || *at == 0x7F) {
            *at = '?';
        } else if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0) {
            at[0] = at[1] = '?';
        }
    }
}

static void print_message(Diag *diag, Status severity, Place place, const char *message) {
    char *where = place_text(place);
    char *line = format_string("%s%s%s%s%s", diag->tool ? diag->tool : "", diag->tool ? ": " : "",
                               where, place.file ? ": " : "", message);
    mask_controls(line);
    if (!diag->flood || flood_admits(diag->flood, (int)severity, message, line)) {
        progress_clear(diag);
        fprintf(diag->sink, "%s\n", line);
    }
    free(line);
    free(where);
}

void diag_report_list(Diag *diag, Status severity, Place place, const char *format,
                      va_list arguments) {
    diag_raise(diag, severity);
    char *message = format_string_list(format, arguments);
    if (diag->listener) {
        diag->listener(diag->listener_context, severity, place, message);
    } else if (diag->sink) {
        print_message(diag, severity, place, message);
    }
    free(message);
}

void diag_report(Diag *diag, Status severity, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report_list(diag, severity, place, format, arguments);
    va_end(arguments);
}
