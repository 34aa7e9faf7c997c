#include "emu/job/difference.h"

#include <inttypes.h>

#include "formats/text/escape.h"

enum { CONTEXT = 3, WINDOW = 200, MOST_SHOWN = 60, LONGEST_LINE = 512 };

// A line with its line end; a longer one counts as several.
typedef struct {
    size_t length;
    char text[LONGEST_LINE + 1];
} Line;

static bool read_line(Input *input, Line *line) {
    const uint8_t *bytes = NULL;
    size_t held = input_peek(input, LONGEST_LINE, &bytes);
    held = held < LONGEST_LINE ? held : LONGEST_LINE;
    const uint8_t *end = memchr(bytes, '\n', held);
    line->length = input_read(input, line->text, end ? (size_t)(end - bytes) + 1 : held);
    return line->length > 0;
}

static bool same_line(const Line *a, const Line *b) {
    return a->length == b->length && memcmp(a->text, b->text, a->length) == 0;
}

static void write_line(Output *output, char sign, Line *line) {
    bool ended = line->text[line->length - 1] == '\n';
    for (size_t i = 0; i < line->length; i++) {
        line->text[i] = (char)(line->text[i] ? line->text[i] : 0x7F);
    }
    line->text[line->length - ended] = '\0';
    output_byte(output, (uint8_t)sign);
    output_plain_text(output, line->text);
    output_string(output, ended || line->length == LONGEST_LINE ? "\n" : " (no line end)\n");
}

typedef struct {
    Line old[WINDOW], new[WINDOW];
    size_t old_count, new_count;
    uint8_t common[WINDOW + 1][WINDOW + 1]; // lines that old[i..] and new[j..] have in common
} Windows;

static void find_common_lines(Windows *w) {
    for (size_t i = w->old_count; i-- > 0;) {
        for (size_t j = w->new_count; j-- > 0;) {
            uint8_t without = w->common[i + 1][j] > w->common[i][j + 1] ? w->common[i + 1][j]
                                                                        : w->common[i][j + 1];
            w->common[i][j] = same_line(&w->old[i], &w->new[j])
                                  ? (uint8_t)(w->common[i + 1][j + 1] + 1)
                                  : without;
        }
    }
}

static void write_changes(Windows *w, Output *output) {
    size_t i = 0;
    size_t j = 0;
    size_t unchanged = 0;
    size_t removed = 0;
    for (size_t shown = 0; i < w->old_count || j < w->new_count; shown++) {
        bool both = i < w->old_count && j < w->new_count;
        bool same = both && same_line(&w->old[i], &w->new[j]);
        if (shown == MOST_SHOWN || (same && unchanged == CONTEXT)) {
            output_string(output, "...\n");
            return;
        }
        unchanged = same ? unchanged + 1 : 0;
        // Where everything has changed, half of what is shown is kept for the actual lines.
        bool removing =
            !same && i < w->old_count &&
            (!both || (w->common[i + 1][j] >= w->common[i][j + 1] && removed < MOST_SHOWN / 2));
        removed += removing;
        if (same) {
            write_line(output, ' ', &w->old[i++]);
            j++;
        } else if (removing) {
            write_line(output, '-', &w->old[i++]);
        } else {
            write_line(output, '+', &w->new[j++]);
        }
    }
}

static size_t fill_window(Input *input, Line *lines) {
    size_t count = lines[0].length > 0;
    while (count < WINDOW && read_line(input, &lines[count])) {
        count++;
    }
    return count;
}

bool write_text_difference(Input *expected, Input *actual, Output *output) {
    Windows *w = allocate(1, sizeof *w);
    Line recent[CONTEXT];
    uint64_t equal = 0;
    while (read_line(expected, w->old) + read_line(actual, w->new) == 2 &&
           same_line(w->old, w->new)) {
        recent[equal++ % CONTEXT] = w->old[0];
    }
    bool differ = !same_line(w->old, w->new);
    if (differ) {
        uint64_t first = equal < CONTEXT ? 0 : equal - CONTEXT;
        output_printf(output, "@@ -%" PRIu64 " +%" PRIu64 " @@\n", first + 1, first + 1);
        for (uint64_t line = first; line < equal; line++) {
            write_line(output, ' ', &recent[line % CONTEXT]);
        }
        w->old_count = fill_window(expected, w->old);
        w->new_count = fill_window(actual, w->new);
        find_common_lines(w);
        write_changes(w, output);
    }
    differ = differ || expected->failed || actual->failed;
    free(w);
    input_close(expected);
    input_close(actual);
    return differ;
}

bool write_binary_difference(Input *expected, Input *actual, Output *output) {
    const uint8_t *a = NULL;
    const uint8_t *b = NULL;
    size_t a_held = 0;
    size_t b_held = 0;
    size_t same = 0;
    do {
        a_held = input_peek(expected, 1, &a);
        b_held = input_peek(actual, 1, &b);
        for (same = 0; same < a_held && same < b_held && a[same] == b[same];) {
            same++;
        }
        input_skip(expected, same);
        input_skip(actual, same);
    } while (same > 0);
    bool differ = a_held > 0 || b_held > 0 || expected->failed || actual->failed;
    if (differ) {
        uint64_t offset = expected->offset;
        output_printf(output,
                      "first difference at offset %" PRIu64 "; %" PRIu64 " bytes expected, %" PRIu64
                      " written\n",
                      offset, offset + input_skip_rest(expected), offset + input_skip_rest(actual));
    }
    input_close(expected);
    input_close(actual);
    return differ;
}
