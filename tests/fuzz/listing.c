// Listings in any format. The first byte picks the format to insist on, and the second the format
// to write, or a print tape. What is written must be readable, and hold every printed character.
#include "formats/stream/spool.h"
#include "formats/tape/tools/print_tape.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_LINES = 300 }; // each can move the paper a thousand

// Returns the number of letters in the lines. `writer` may be NULL.
static size_t copy_lines(ListingReader *reader, ListingWriter *writer) {
    size_t letters = 0;
    PrintLine line;
    while (reader && (!writer || writer->count < MOST_LINES) &&
           listing_read(reader, &line) == READ_OK) {
        for (size_t i = 0; i < line.length; i++) {
            letters += line.code_points[i] >= 'A' && line.code_points[i] <= 'Z';
        }
        if (writer) {
            listing_write(writer, &line);
        }
    }
    return letters;
}

static void convert(ListingReader *reader, const ListingFormat *format) {
    Diag diag = {0};
    ListingOptions options = {
        .format = format, .verbatim = true, .form = {.page_length = 5, .stops[2] = 3}};
    Spool *spool = spool_new(&diag);
    ListingWriter *writer = listing_writer_new(spool_output(spool), &options);
    size_t letters = copy_lines(reader, writer);
    listing_writer_close(writer);
    bool lossless = diag.status == STATUS_CLEAN;
    options.text.encoding = "UTF-8";
    ListingReader *back = listing_reader_new(spool_input(spool, "back"), &options);
    // Tabs can make a line longer than a reader takes.
    bool may_be_too_long = spool_size(spool) > TEXT_MAX_COLUMNS / TEXT_DEFAULT_TAB_WIDTH;
    if (copy_lines(back, NULL) != letters && lossless && !may_be_too_long) {
        abort();
    }
    listing_reader_close(back);
    spool_free(spool);
}

static void print_to_tape(ListingReader *reader) {
    TapeWriter *writer = tape_writer_new(output_to_memory(reader->diag), NULL);
    LabelledWriter tape;
    labelled_begin(&tape, writer, LAYOUT_INTERLEAVED, 0);
    print_tape_write(reader, &(Form){0}, punch_code_default(), &tape);
    labelled_end(&tape);
    tape_writer_close(writer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) {
        return 0;
    }
    Diag diag = {0};
    ListingOptions options = {.format = listing_format_at(data[0]), .verbatim = data[1] >= 128};
    ListingReader *reader =
        listing_reader_new(input_from_memory("fuzz", data + 2, size - 2, &diag), &options);
    const ListingFormat *format = listing_format_at(data[1] % 5);
    if (reader && format) {
        convert(reader, format);
    } else if (reader) {
        print_to_tape(reader);
    }
    listing_reader_close(reader);
    return 0;
}
