// Text in any encoding; the first byte picks the options. Read a byte at a time, it must give the
// same lines as when read at once.
#include "formats/text/text_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static ssize_t read_one_byte(void *whole, uint8_t *bytes, size_t size) {
    (void)size;
    return (ssize_t)input_read(whole, bytes, 1);
}

static bool same_line(const TextLine *one, const TextLine *other) {
    return one->length == other->length && one->end == other->end &&
           memcmp(one->code_points, other->code_points, one->length * sizeof(CodePoint)) == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const ENCODINGS[] = {NULL,     NULL,     NULL,          "UTF-16",
                                            "IBM037", "CP1258", "ISO-2022-JP", "SHIFT_JIS"};
    if (size == 0) {
        return 0;
    }
    Diag diag = {0};
    TextOptions options = {.encoding = ENCODINGS[data[0] % COUNT_OF(ENCODINGS)],
                           .tab_width = data[0] >> 5,
                           .keep_tabs = data[0] & 8,
                           .quotes = data[0] & 16 ? QUOTES_STRIP : QUOTES_KEEP};
    Input *whole = input_from_memory("fuzz", data + 1, size - 1, &diag);
    Input *source = input_from_memory("fuzz", data + 1, size - 1, &diag);
    Input *trickled = input_from_source("fuzz", (InputSource){read_one_byte, NULL, source}, &diag);
    text_bid(input_sample(whole));
    TextReader *first = text_reader_open(whole, &options);
    TextReader *second = text_reader_open(trickled, &options);
    for (ReadResult result = READ_OK; first && second && result == READ_OK;) {
        TextLine lines[2];
        result = text_read_line(first, &lines[0]);
        if (text_read_line(second, &lines[1]) != result ||
            (result == READ_OK && !same_line(&lines[0], &lines[1]))) {
            abort();
        }
    }
    text_reader_close(first);
    text_reader_close(second);
    input_close(trickled);
    input_close(source);
    input_close(whole);
    return 0;
}
