// Logic captures. The first byte picks the number of lines, the edge and the gap. What is written
// must be a tape whose framing holds.
#include "formats/tape/signal/transcriber.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_framing(Output *output, const TapeFormat *format) {
    Diag diag = {0};
    size_t size = 0;
    const char *bytes = output_contents(output, &size);
    TapeReader *reader = tape_reader_new(input_from_memory("back", bytes, size, &diag),
                                         &(TapeOptions){.format = format});
    for (TapeRecord record; reader && tape_read(reader, &record) == READ_OK;) {
    }
    if (reader && reader->faults > 0) {
        abort();
    }
    tape_reader_close(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *NAMES[] = {"D8", "D7", "D6", "D5", "D4", "D3", "D2", "D1", "D0", "S"};
    if (size < 1) {
        return 0;
    }
    Diag diag = {0};
    size_t unused = data[0] & 1 ? 2 : 0;
    StringList names = {NAMES + unused, COUNT_OF(NAMES) - unused, 0};
    SamplerOptions options = {(StrobeEdge)(data[0] / 2 % 3), false, 2 + data[0] / 4,
                              SIGNAL_DEFAULT_MARGIN};
    Capture *capture =
        capture_open(input_from_memory("fuzz", data + 1, size - 1, &diag), NULL, &names);
    if (capture) {
        TapeWriter *writer =
            tape_writer_new(output_to_memory(&diag), tape_format_named(unused ? "p7b" : "htap"));
        transcribe_capture(capture, &options, writer);
        check_framing(writer->output, writer->format);
        tape_writer_close(writer);
    }
    capture_close(capture);
    return 0;
}
