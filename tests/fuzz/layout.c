// Any bytes as a layout descriptor; one that is accepted is applied to a tape of those bytes.
#include "formats/tape/tools/csv/table.h"
#include "tests/fuzz/word_tape.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum { TAPE_BYTES = 256 };
    Diag diag = {0};
    ItemLayout layout;
    Input *input = input_from_memory("fuzz", data, size, &diag);
    if (item_layout_read(&layout, input)) {
        Output *image = output_to_memory(&diag);
        write_word_tape(data, size < TAPE_BYTES ? size : TAPE_BYTES, "", image);
        TapeReader *tape = tape_reader_new(input_of_image(image, &diag), NULL);
        Output *output = output_to_memory(&diag);
        CsvTable table;
        csv_table_begin(&table, output, &layout, (CsvOptions){.places = size % 2},
                        (ExtractOptions){.code_option = "code"});
        csv_table_add_tape(&table, tape);
        csv_table_end(&table);
        output_close(output);
        tape_reader_close(tape);
        output_close(image);
    }
    input_close(input);
    item_layout_free(&layout);
    return 0;
}
