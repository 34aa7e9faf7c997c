// What the containers share with each other and with the reader and writer that call them.
#ifndef FORMATS_TAPE_CONTAINER_CONTAINER_H
#define FORMATS_TAPE_CONTAINER_CONTAINER_H

#include "formats/tape/container/tape.h"

extern const TapeFormat TAPE_HTAP, TAPE_SIMH, TAPE_E11, TAPE_TPC, TAPE_P7B, TAPE_AWS, TAPE_HET,
    TAPE_MTI, TAPE_XML;

// Opens a reader of a known format, without a second opinion.
TapeReader *tape_reader_begin(Input *input, const TapeFormat *format, const TapeOptions *options);

// Each reports broken framing at `record`, and returns READ_FAILED.
ReadResult framing_fault(TapeReader *reader, const TapeRecord *record, const char *format, ...)
    PRINTF_LIKE(3, 4);
ReadResult framing_cut_short(TapeReader *reader, const TapeRecord *record, size_t promised,
                             size_t present);
ReadResult framing_too_long(TapeReader *reader, const TapeRecord *record);

// Stores `count` rows from `first` on in another form, dropping the bits that it lacks.
void convert_rows(const TapeRecord *record, size_t first, size_t count, RowForm form,
                  uint8_t *bytes);

void put_converted_rows(TapeWriter *writer, const TapeRecord *record, size_t first, size_t count);

// Writes rows in the container's own form.
static inline void put_rows(TapeWriter *writer, const TapeRecord *record, size_t first,
                            size_t count) {
    if (record->form == writer->format->form && count > 0) {
        size_t width = record->form == ROWS_9_BIT ? 2 : 1;
        output_write(writer->output, record->bytes + first * width, count * width);
    } else {
        put_converted_rows(writer, record, first, count);
    }
}

static inline void put_pad(TapeWriter *writer, const TapeRecord *record) {
    output_byte(writer->output, writer->exact ? record->framing.pad : 0);
}

#endif
