#include "formats/tape/tape.h"

extern const TapeFormat TAPE_HTAP, TAPE_SIMH;

static const TapeFormat *const FORMATS[] = {
    &TAPE_HTAP,
    &TAPE_SIMH,
};

const TapeFormat *tape_format_at(size_t index) {
    return index < COUNT_OF(FORMATS) ? FORMATS[index] : NULL;
}

const TapeFormat *tape_format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (strcmp(FORMATS[i]->name, name) == 0) {
            return FORMATS[i];
        }
    }
    return NULL;
}

const TapeFormat *tape_format_sniff(Sample sample, Bid *bid) {
    const TapeFormat *best = NULL;
    Bid best_bid = BID_NONE;
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        Bid offered = FORMATS[i]->sniff ? FORMATS[i]->sniff(sample) : BID_NONE;
        if (offered > best_bid) {
            best = FORMATS[i];
            best_bid = offered;
        }
    }
    if (bid) {
        *bid = best_bid;
    }
    return best;
}

TapeReader *tape_reader_open(const char *path, const TapeOptions *options, Diag *diag) {
    Input *input = input_open(path, diag);
    return input ? tape_reader_new(input, options) : NULL;
}

TapeReader *tape_reader_new(Input *input, const TapeOptions *options) {
    TapeReader *reader = allocate(1, sizeof *reader);
    reader->input = input;
    reader->diag = input->diag;
    if (options) {
        reader->options = *options;
    }
    const TapeFormat *format = reader->options.format;
    reader->format = format = format ? format : tape_format_sniff(input_sample(input), NULL);
    if (!format) {
        diag_trouble(input->diag, at_file(input->name),
                     "not a tape image in any known container; --from names one");
    } else if (!format->begin_reading || format->begin_reading(reader)) {
        return reader;
    }
    input_close(input);
    free(reader);
    return NULL;
}

void tape_reader_close(TapeReader *reader) {
    if (!reader) {
        return;
    }
    if (reader->format->end_reading) {
        reader->format->end_reading(reader);
    }
    input_close(reader->input);
    free(reader);
}

ReadResult tape_read(TapeReader *reader, TapeRecord *record) {
    if (reader->ended != READ_OK) {
        return reader->ended;
    }
    *record = (TapeRecord){.form = reader->format->form,
                           .file = reader->input->name,
                           .index = reader->count + 1,
                           .offset = reader->input->offset};
    reader->ended = reader->format->read(reader, record);
    reader->count += reader->ended == READ_OK;
    return reader->ended;
}

TapeWriter *tape_writer_open(const char *path, const TapeFormat *format, Diag *diag) {
    Output *output = output_open(path, (format ? format : &TAPE_HTAP)->kind, diag);
    return output ? tape_writer_new(output, format) : NULL;
}

TapeWriter *tape_writer_new(Output *output, const TapeFormat *format) {
    TapeWriter *writer = allocate(1, sizeof *writer);
    writer->format = format ? format : &TAPE_HTAP;
    writer->output = output;
    writer->diag = output->diag;
    if (writer->format->begin_writing) {
        writer->format->begin_writing(writer);
    }
    return writer;
}

static void convert_rows(TapeWriter *writer, TapeRecord *record) {
    RowForm form = writer->format->form;
    uint8_t *bytes = record_buffer_prepare(&writer->converted, form, record->rows);
    size_t suspect = 0;
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, i);
        if (form == ROWS_9_BIT) {
            store_le16(bytes + 2 * i, row);
        } else {
            bytes[i] = (uint8_t)row;
            suspect += row_is_suspect(row);
        }
    }
    if (suspect > 0) {
        diag_loss(writer->diag, record_place(record),
                  "%s cannot hold the bad parity or doubt of %zu row%s", writer->format->name,
                  suspect, plural(suspect));
    }
    record->form = form;
    record->bytes = bytes;
}

bool tape_write(TapeWriter *writer, const TapeRecord *record) {
    TapeRecord placed = *record;
    writer->count++;
    if (!placed.file) {
        placed.file = writer->output->name;
        placed.index = writer->count;
        placed.offset = output_offset(writer->output);
    }
    if (placed.kind == TAPE_DATA && placed.form != writer->format->form) {
        convert_rows(writer, &placed);
    }
    writer->format->write(writer, &placed);
    return !writer->output->failed;
}

bool tape_write_mark(TapeWriter *writer) {
    return tape_write(writer, &(TapeRecord){.kind = TAPE_MARK});
}

bool tape_writer_close(TapeWriter *writer) {
    if (!writer) {
        return false;
    }
    if (writer->format->end_writing) {
        writer->format->end_writing(writer);
    }
    bool stands = output_close(writer->output);
    record_buffer_free(&writer->converted);
    free(writer);
    return stands;
}
