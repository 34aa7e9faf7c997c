// Captures run to gigabytes, so they are parsed in the Input's buffer and not through a TextReader.
#include "formats/tape/signal/capture.h"

#include <string.h>

#include "formats/text/transcoder.h"

enum { NAMES_SHOWN = 24 };

bool capture_has_text(Capture *capture) {
    if (capture->ended || capture->next < capture->end) {
        return !capture->ended;
    }
    const uint8_t *bytes = NULL;
    size_t held = input_peek(capture->input, CAPTURE_MAX_TEXT_LINE + 2, &bytes);
    bool more = held > CAPTURE_MAX_TEXT_LINE + 1;
    size_t size = more && bytes[held - 1] == '\r' ? held - 1 : held; // its LF may be yet to come
    while (size > 0 && !is_line_end((char)bytes[size - 1])) {
        size--;
    }
    capture->next = (const char *)bytes;
    if (size == 0 && more) {
        capture_refuse(capture, "the line is longer than %d bytes", CAPTURE_MAX_TEXT_LINE);
    } else if (size == 0 && (held == 0 || bytes[0] == CTRL_Z || capture->last_line)) {
        capture->ended = true;
    } else if (size == 0) {
        size = held + 1;
        capture->next = capture->last_line = allocate(size, 1);
        memcpy(capture->last_line, bytes, held);
        capture->last_line[held] = '\n';
    }
    capture->end = capture->next + size;
    input_skip(capture->input, size < held ? size : held);
    return !capture->ended;
}

void capture_refuse(Capture *capture, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *reason = format_string_list(format, arguments);
    va_end(arguments);
    bool cut = capture->last_line && capture->line > 2;
    diag_report(capture->input->diag, cut ? STATUS_FINDING : STATUS_TROUBLE,
                at_line(capture->input->name, capture->line, 0), "%s%s",
                cut ? "the capture is cut short: " : "", reason);
    free(reason);
    capture->ended = true;
}

static void refuse_name(Capture *capture, const char *name, const StringList *channels) {
    TextBuffer known = {0};
    for (size_t i = 0; i < channels->count && i <= NAMES_SHOWN; i++) {
        const char *shown = i < NAMES_SHOWN ? channels->items[i] : "...";
        text_buffer_append(&known, ", ", i > 0 ? 2 : 0);
        text_buffer_append(&known, shown, strlen(shown));
    }
    LIST_ADD(&known, '\0');
    diag_trouble(capture->input->diag, at_file(capture->input->name),
                 "no line is named '%s'; the capture has %s", name,
                 known.count > 1 ? known.items : "none");
    free(known.items);
}

bool capture_find_lines(Capture *capture, const StringList *channels,
                        size_t places[CAPTURE_MAX_LINES]) {
    for (size_t line = 0; line < capture->names->count; line++) {
        const char *name = capture->names->items[line];
        size_t found = 0;
        for (size_t i = 0; i < channels->count; i++) {
            if (strcmp(channels->items[i], name) == 0) {
                places[line] = i;
                found++;
            }
        }
        if (found == 0) {
            refuse_name(capture, name, channels);
        } else if (found > 1) {
            diag_trouble(capture->input->diag, at_file(capture->input->name),
                         "%zu lines of the capture are named '%s'", found, name);
        }
        if (found != 1) {
            return false;
        }
    }
    return true;
}

// A capture begins with ASCII, so a NUL in its first four bytes shows UTF-16, and which.
static Input *as_utf8(Input *stored) {
    const uint8_t *bytes = NULL;
    if (input_peek(stored, 4, &bytes) >= 4 && (bytes[2] == 0) != (bytes[3] == 0) &&
        (bytes[0] >= 0xFE || bytes[0] == 0 || bytes[1] == 0)) {
        return input_transcoded(stored, bytes[3] == 0 ? "UTF-16LE" : "UTF-16BE");
    }
    return stored;
}

static const CaptureFormat *sniff(Input *input) {
    const uint8_t *bytes = NULL;
    size_t size = input_peek(input, 1024, &bytes);
    size = size < 1024 ? size : 1024;
    if (size == 0 || memchr(bytes, 0, size)) {
        diag_trouble(input->diag, at_file(input->name), "%s",
                     size == 0
                         ? "the capture is empty"
                         : "not a capture in CSV or VCD; the analyser's program can export one");
        input_advise(input);
        return NULL;
    }
    size_t at = 0;
    if (size > 4 && memcmp(bytes, "META", 4) == 0) { // sigrok-cli's, when it converts a file
        while (at < size && !is_line_end((char)bytes[at])) {
            at++;
        }
    }
    while (at < size && bytes[at] <= ' ') {
        at++;
    }
    return at < size && bytes[at] == '$' ? &CAPTURE_VCD : &CAPTURE_CSV;
}

Capture *capture_open(Input *input, const CaptureFormat *format, const StringList *names) {
    if (!input) {
        return NULL;
    }
    Capture *capture = allocate(1, sizeof *capture);
    *capture = (Capture){.input = as_utf8(input), .stored = input, .names = names, .line = 1};
    capture->now.unknown = (uint16_t)((1U << names->count) - 1);
    const uint8_t *bytes = NULL;
    if (capture->input && input_peek(capture->input, 3, &bytes) >= 3 &&
        memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) {
        input_skip(capture->input, 3);
    }
    capture->format = format || !capture->input ? format : sniff(capture->input);
    if (!capture->input || !capture->format || !capture->format->begin(capture)) {
        capture_close(capture);
        return NULL;
    }
    return capture;
}

void capture_close(Capture *capture) {
    if (!capture) {
        return;
    }
    if (capture->input != capture->stored) {
        input_close(capture->input);
    }
    input_close(capture->stored);
    free(capture->last_line);
    free(capture->state);
    free(capture);
}

size_t capture_read(Capture *capture, Change *changes, size_t room) {
    size_t count = 0;
    while (count < room && capture_has_text(capture)) {
        count += capture->format->parse(capture, changes + count, room - count);
    }
    return count;
}
