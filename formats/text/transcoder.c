#include "formats/text/transcoder.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum { LONGEST_SEQUENCE = 16, CONVERTED_BYTES = 32 * 1024 };

// iconv writes whole characters or nothing, and a reader may ask for a single byte, so the
// converted text waits here.
typedef struct {
    Input *stored;
    iconv_t converter;
    char *encoding;
    bool flushed;
    size_t start, end;
    char converted[CONVERTED_BYTES];
} Transcoder;

// Returns 0, or why it stopped. Without bytes it gives up a character that it was holding back, as
// the code pages with combining accents do.
static int convert(Transcoder *transcoder, const uint8_t *bytes, size_t size) {
    char *from = (char *)bytes;
    char *to = transcoder->converted;
    size_t from_left = size;
    size_t to_left = sizeof transcoder->converted;
    size_t result = iconv(transcoder->converter, bytes ? &from : NULL, &from_left, &to, &to_left);
    int error = result == (size_t)-1 && from_left == size ? errno : 0;
    input_skip(transcoder->stored, size - from_left);
    transcoder->start = 0;
    transcoder->end = sizeof transcoder->converted - to_left;
    return error;
}

// Returns false after reporting. A shift sequence gives no text, so it may have to go round again.
static bool refill(Transcoder *transcoder) {
    Input *stored = transcoder->stored;
    while (transcoder->start == transcoder->end && !transcoder->flushed) {
        const uint8_t *bytes = NULL;
        size_t held = input_peek(stored, LONGEST_SEQUENCE, &bytes);
        int error = held > 0 ? convert(transcoder, bytes, held) : 0;
        bool final_ctrl_z = error == EINVAL && held == 1 && bytes[0] == CTRL_Z;
        if (held == 0 || final_ctrl_z || (error == EINVAL && stored->failed)) {
            transcoder->flushed = true;
            convert(transcoder, NULL, 0);
        } else if (error != 0 && transcoder->start == transcoder->end) {
            diag_trouble(stored->diag, at_offset(stored->name, stored->offset),
                         error == EINVAL ? "the %s text ends in the middle of a character"
                                         : "not valid %s text",
                         transcoder->encoding);
            return false;
        }
    }
    return transcoder->start < transcoder->end || !stored->failed;
}

static ssize_t read_transcoded(void *context, uint8_t *bytes, size_t size) {
    Transcoder *transcoder = context;
    if (!refill(transcoder)) {
        return -1;
    }
    size_t held = transcoder->end - transcoder->start;
    size_t count = size < held ? size : held;
    memcpy(bytes, transcoder->converted + transcoder->start, count);
    transcoder->start += count;
    return (ssize_t)count;
}

static void close_transcoder(void *context) {
    Transcoder *transcoder = context;
    iconv_close(transcoder->converter);
    free(transcoder->encoding);
    free(transcoder);
}

Input *input_transcoded(Input *stored, const char *encoding) {
    // To iconv an empty name is the locale's, and //IGNORE is leave to drop characters.
    bool plain_name = *encoding && !strstr(encoding, "//");
    iconv_t converter = plain_name ? iconv_open("UTF-8", encoding) : NULL;
    if (!plain_name || (intptr_t)converter == -1) {
        diag_trouble(stored->diag, at_file(stored->name),
                     "no text encoding is named '%s'; `iconv -l` lists them", encoding);
        return NULL;
    }
    Transcoder *transcoder = allocate(1, sizeof *transcoder);
    transcoder->stored = stored;
    transcoder->converter = converter;
    transcoder->encoding = copy_string(encoding);
    InputSource source = {read_transcoded, close_transcoder, transcoder};
    return input_from_source(stored->name, source, stored->diag);
}
