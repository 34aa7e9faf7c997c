// The first bytes are tried as the values of tapeconv's wiring flags, and the rest become a tape
// that is read with that wiring. Its wiring is then searched for, which must lose no record.
#include "formats/tape/mend/wiring/rewire.h"
#include "tests/fuzz/word_tape.h"

enum { FLAG_BYTES = 18, FLAGS = 3, HEAD_BYTES = FLAGS * FLAG_BYTES + 1, MOST_BYTES = 4096 };

static Wiring wiring_from(const uint8_t *data) {
    static bool (*const PARSERS[FLAGS])(const char *, Wiring *) = {
        wiring_parse_channels, wiring_parse_inverted, wiring_parse_skew};
    Wiring wiring = WIRING_AS_READ;
    for (size_t i = 0; i < FLAGS; i++) {
        char *text = copy_text((const char *)data + i * FLAG_BYTES, FLAG_BYTES);
        Wiring parsed = wiring;
        wiring = PARSERS[i](text, &parsed) ? parsed : wiring;
        free(text);
    }
    wiring.reversed = data[HEAD_BYTES - 1] & 1;
    return wiring;
}

// A NULL wiring is searched for. Returns the number of records.
static uint64_t copy(Output *from, const Wiring *wiring, Output *to) {
    TapeOptions options = {.format = tape_format_named("htap")};
    TapeReader *reader = tape_reader_new(input_of_image(from, to->diag), &options);
    TapeWriter *writer =
        tape_writer_new(output_to_sink("fuzz", (OutputSink){append_to_output, to}, to->diag), NULL);
    if (wiring) {
        rewire_as(reader, wiring);
    } else {
        rewire(reader);
    }
    for (TapeRecord record; tape_read(reader, &record) == READ_OK;) {
        tape_write(writer, &record);
    }
    uint64_t count = writer->count;
    tape_writer_close(writer);
    tape_reader_close(reader);
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < HEAD_BYTES || size > MOST_BYTES) {
        return 0;
    }
    Diag diag = {0};
    Output *sound = output_to_memory(&diag);
    Output *miswired = output_to_memory(&diag);
    Output *rewired = output_to_memory(&diag);
    write_word_tape(data + HEAD_BYTES, size - HEAD_BYTES, "", sound);
    Wiring wiring = wiring_from(data);
    uint64_t count = copy(sound, &wiring, miswired);
    if (copy(miswired, NULL, rewired) != count) {
        abort();
    }
    output_close(rewired);
    output_close(miswired);
    output_close(sound);
    return 0;
}
