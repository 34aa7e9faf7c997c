// A byte of options, and then a tape of any convention. Its files are taken off in every way, and
// whatever is sorted without complaint must then pass tapecheck.
#include "formats/tape/tools/check.h"
#include "formats/tape/tools/dump.h"
#include "formats/tape/tools/files/file_cards.h"
#include "formats/tape/tools/files/file_print.h"
#include "formats/tape/tools/sort/tape_sort.h"
#include "tests/fuzz/tapes.h"

typedef struct {
    TextWriter text;
    CardPunch punch;
    FilePrinter printer;
} Takers;

static void take_record(void *context, const LogicalRecord *record) {
    Takers *takers = context;
    text_writer_record(&takers->text, record);
    card_punch_record(&takers->punch, record);
    file_printer_record(&takers->printer, record);
}

static TapeReader *open_image(const void *data, size_t size, Diag *diag) {
    return tape_reader_new(input_from_memory("image", data, size, diag),
                           &(TapeOptions){.format = tape_format_named("tpc")});
}

static void extract(const uint8_t *data, size_t size, const ExtractOptions *options) {
    Diag diag = {0};
    Extractor extractor;
    Takers takers = {
        {&extractor, .output = output_to_memory(&diag)},
        {&extractor, .deck = deck_writer_new(output_to_memory(&diag), &(DeckOptions){0})},
        {&extractor, .listing = listing_writer_new(output_to_memory(&diag), &(ListingOptions){0})}};
    extractor_begin(&extractor, options, (FileVisitor){.record = take_record, .context = &takers},
                    &diag);
    for (int volume = 0; volume < 2; volume++) {
        TapeReader *tape = open_image(data, size, &diag);
        extract_tape(&extractor, tape);
        tape_reader_close(tape);
    }
    extractor_end(&extractor);
    TapeReader *tape = open_image(data, size, &diag);
    Selection selection = {.start_key = "A"};
    tape_dump(tape, &selection, &(DumpOptions){.word_bits = 48}, takers.text.output);
    tape_reader_close(tape);
    output_close(takers.text.output);
    deck_writer_close(takers.punch.deck);
    listing_writer_close(takers.printer.listing);
    file_printer_free(&takers.printer);
}

static Status check(const void *data, size_t size) {
    Diag diag = {0};
    TapeReader *tape = open_image(data, size, &diag);
    tape_check(tape, NULL, NULL);
    tape_reader_close(tape);
    return diag.status;
}

static void sort(const uint8_t *data, size_t size) {
    Diag diag = {0};
    TapeSortOptions options = {.memory = SORT_LEAST_MEMORY, .file = "1"};
    TapeSort *sort = tape_sort_new(&options, &diag);
    TapeReader *tape = open_image(data, size, &diag);
    tape_sort_read(sort, tape);
    tape_sort_end_input(sort);
    Output *sorted = output_to_memory(&diag);
    if (diag.status == STATUS_CLEAN) {
        TapeWriter *writer = tape_writer_new(
            output_to_sink("sorted", (OutputSink){fuzz_keep, sorted}, &diag), tape->format);
        tape_sort_write(sort, writer, LAYOUT_INTERLEAVED);
        tape_writer_close(writer);
        size_t length = 0;
        const char *image = output_contents(sorted, &length);
        bool has_ibm_label = size > 6 && memcmp(data, "\x50\x00\xE5\xD6\xD3\xF1", 6) == 0;
        if (diag.status == STATUS_CLEAN && has_ibm_label && check(image, length) != STATUS_CLEAN) {
            abort();
        }
    }
    output_close(sorted);
    tape_reader_close(tape);
    tape_sort_free(sort);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 1) {
        const char *code = tape_code_name(data[0] % 16);
        ExtractOptions options = {.code = code ? tape_code_named(code) : NULL,
                                  .code_option = "code",
                                  .record_length = data[0] / 16 % 4 * 3,
                                  .has_packing = data[0] >= 128,
                                  .packing = data[0] >= 192 ? PACKING_STREAM : PACKING_CORE_DUMP};
        extract(data + 1, size - 1, &options);
        check(data + 1, size - 1);
        sort(data + 1, size - 1);
    }
    return 0;
}
