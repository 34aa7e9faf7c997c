// What hwlib does with a master tape. The first line is a name and the second a correction.
#include "emu/h400/easy/master.h"
#include "tests/fuzz/word_tape.h"

static char *take_line(const uint8_t **data, size_t *size) {
    const uint8_t *end = memchr(*data, '\n', *size);
    size_t length = end ? (size_t)(end - *data) : 0;
    char *line = copy_text((const char *)*data, length);
    *data += length + (end != NULL);
    *size -= length + (end != NULL);
    return line;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    char *name = take_line(&data, &size);
    char *correction = take_line(&data, &size);
    Output *image = output_to_memory(&diag);
    write_word_tape(data, size, "MASTERPT", image);

    Output *listing = output_to_memory(&diag);
    Master master = h400_master_new("MASTER", &diag);
    Master other = h400_master_new("RUN", &diag);
    master.changes = other.changes = listing;
    if (h400_master_read(&master, tape_reader_new(input_of_image(image, &diag), NULL))) {
        h400_master_select(&master, name, &other);
        h400_master_add_programs(&other, &master.programs, size % 2);
        h400_master_correct(&master, name, correction);
        h400_master_list(&master, listing);
        TapeWriter *tape = tape_writer_new(output_to_memory(&diag), NULL);
        h400_master_write(&master, LAYOUT_INTERLEAVED, tape);
        tape_writer_close(tape);
        h400_master_delete(&master, name);
    }
    h400_master_free(&master);
    h400_master_free(&other);
    output_close(listing);
    output_close(image);
    free(name);
    free(correction);
    return 0;
}
