// A byte for the size of an item, keys that end with a blank each, and after a line end the tape.
// Whatever is sorted without complaint must then pass --check.
#include "formats/tape/tools/sort/tape_sort.h"

#include "tests/fuzz/word_tape.h"

static Status sort_image(Output *image, const TapeSortOptions *options, Output *sorted) {
    Diag diag = {0};
    TapeSort *sort = tape_sort_new(options, &diag);
    TapeReader *reel = tape_reader_new(input_of_image(image, &diag), NULL);
    if (reel) {
        tape_sort_read(sort, reel);
        tape_sort_end_input(sort);
    }
    if (sorted && !diag_in_trouble(&diag)) {
        Output *sink = output_to_sink("fuzz", (OutputSink){append_to_output, sorted}, &diag);
        TapeWriter *tape = tape_writer_new(sink, NULL);
        tape_sort_write(sort, tape, LAYOUT_INTERLEAVED);
        tape_writer_close(tape);
    }
    tape_reader_close(reel);
    tape_sort_free(sort);
    return diag.status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *end = size > 1 ? memchr(data + 1, '\n', size - 1) : NULL;
    if (!end) {
        return 0;
    }
    TapeSortOptions options = {.item_words = data[0] % 4, .memory = SORT_LEAST_MEMORY};
    char *keys = copy_text((const char *)data + 1, (size_t)(end - data) - 1);
    for (char *key = strtok(keys, " "); key; key = strtok(NULL, " ")) {
        sort_keys_add(&options.keys, key);
    }
    free(keys);

    Diag diag = {0};
    Output *image = output_to_memory(&diag);
    Output *sorted = output_to_memory(&diag);
    write_word_tape(end + 1, size - (size_t)(end + 1 - data), "", image);
    if (sort_image(image, &options, sorted) == STATUS_CLEAN) {
        options.expects_order = true;
        options.memory = 0;
        if (sort_image(sorted, &options, NULL) != STATUS_CLEAN) {
            abort();
        }
    }
    output_close(sorted);
    output_close(image);
    return 0;
}
