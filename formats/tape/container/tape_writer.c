// The writer that all containers sit behind. It finds what a container cannot hold, so that none
// of them can forget to say so.
#include "formats/tape/container/container.h"
#include "formats/tape/damage.h"
#include "formats/tape/frame_tally.h"

enum { ROWS_AT_A_TIME = 4096 };

TapeWriter *tape_writer_open(const char *path, const TapeFormat *format, Diag *diag) {
    Output *output = output_open_empty(path, (format ? format : &TAPE_HTAP)->kind, diag);
    TapeWriter *writer = output ? tape_writer_new(output, format) : NULL;
    if (writer) {
        writer->may_show_loss = true;
    }
    return writer;
}

TapeWriter *tape_writer_open_like(const char *path, const TapeFormat *format,
                                  const TapeReader *reader) {
    TapeWriter *writer = tape_writer_open(path, format ? format : reader->format, reader->diag);
    if (writer) {
        writer->style = reader->style;
        writer->exact = !format || format == reader->style.container;
        writer->style.dialect.big_endian &= writer->exact || writer->format->descriptor;
    }
    return writer;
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

void convert_rows(const TapeRecord *record, size_t first, size_t count, RowForm form,
                  uint8_t *bytes) {
    if (form == ROWS_9_BIT) {
        for (size_t i = 0; i < count; i++) {
            store_le16(bytes + 2 * i, record_row(record, first + i));
        }
        return;
    }
    bool add_parity = form == ROWS_7_TRACK && record->form == ROWS_6_BIT;
    uint8_t mask = row_data_mask(form);
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = record_byte(record, first + i) & mask;
        bytes[i] = add_parity && !__builtin_parity(byte) ? byte | FRAME_PARITY : byte;
    }
}

void put_converted_rows(TapeWriter *writer, const TapeRecord *record, size_t first, size_t count) {
    RowForm form = writer->format->form;
    while (count > 0) {
        size_t rows = count < ROWS_AT_A_TIME ? count : ROWS_AT_A_TIME;
        uint8_t *bytes = output_claim(writer->output, form == ROWS_9_BIT ? 2 * rows : rows);
        convert_rows(record, first, rows, form, bytes);
        first += rows;
        count -= rows;
    }
}

// The rows of a record that lose something of one kind.
typedef struct {
    size_t count, first;
} RowLoss;

static inline void count_loss(RowLoss *loss, size_t row, bool lost) {
    if (lost && loss->count++ == 0) {
        loss->first = row;
    }
}

static void report_loss(TapeWriter *writer, const TapeRecord *record, RowLoss loss,
                        const char *what) {
    if (loss.count > 0) {
        diag_loss(writer->diag, record_place(record), "%s cannot hold %s of %zu row%s, %srow %zu",
                  writer->format->name, what, loss.count, plural(loss.count),
                  loss.count > 1 ? "from " : "", loss.first + 1);
    }
}

// Nothing is lost if converting back would give the same row.
static void report_row_losses(TapeWriter *writer, const TapeRecord *record) {
    RowForm from = record->form;
    RowForm to = writer->format->form;
    uint8_t mask = row_data_mask(to);
    RowLoss parity = {0};
    RowLoss marks = {0};
    RowLoss channels = {0};
    if (from == ROWS_7_TRACK && to == ROWS_6_BIT) {
        for (size_t i = 0; i < record->rows; i++) {
            count_loss(&parity, i, !__builtin_parity(record->bytes[i]));
        }
        report_loss(writer, record, parity, "the even parity");
    } else if (from == ROWS_9_BIT || mask < row_data_mask(from)) {
        for (size_t i = 0; i < record->rows; i++) {
            Row row = record_row(record, i);
            count_loss(&parity, i, !row_holds(row, (uint8_t)row));
            count_loss(&marks, i, (row & ROW_MARKED) != 0);
            count_loss(&channels, i, (uint8_t)row > mask);
        }
        report_loss(writer, record, parity, "the bad parity or doubt");
        report_loss(writer, record, marks, "the repair mark");
        report_loss(writer, record, channels, to == ROWS_6_BIT ? "channels 7 and 8" : "channel 8");
    }
}

static bool shows_damage_unflagged(const TapeWriter *writer, TapeRecord record) {
    record.flagged = false;
    if (writer->format->form != ROWS_6_BIT && record.form == ROWS_7_TRACK) {
        FrameTally tally = {0};
        frame_tally_add(&tally, &record);
        return tally.dissenting > 0;
    }
    return writer->format->form == ROWS_8_BIT && record_fault(&record, writer->style.layout) &&
           record_has_honeywell_traces(&record, writer->style.layout);
}

static void write_data(TapeWriter *writer, const TapeRecord *record) {
    const TapeFormat *format = writer->format;
    if (record->rows > format->most_rows) {
        diag_loss(writer->diag, record_place(record),
                  "%s cannot hold a record of %zu rows, only %zu; it is left out", format->name,
                  record->rows, format->most_rows);
        writer->diag->losses++;
        return;
    }
    // Hercules stops at an empty chunk of AWS, so only an exact copy repeats one.
    bool keeps_empty =
        format->keeps_empty && (format->descriptor || (writer->exact && !record->flagged));
    if (record->rows == 0 && !keeps_empty && !(record->flagged && format->keeps_flags)) {
        diag_loss(writer->diag, record_place(record),
                  "%s cannot hold an empty record; it is left out", format->name);
        writer->diag->losses++;
        return;
    }
    if (record->flagged && !format->keeps_flags) {
        diag_loss(writer->diag, record_place(record), "%s cannot hold the record's error flag",
                  format->name);
        writer->diag->losses += !shows_damage_unflagged(writer, *record);
    }
    if (record->form != format->form && !format->descriptor) {
        report_row_losses(writer, record);
    }
    reel_watch(&writer->reel, record, writer->style.layout);
    writer->output->empty = false;
    format->write(writer, record);
}

// SIMH's way to say that a record was there, and nothing of it could be read. Returns what it is.
static const char *write_sign_of_loss(TapeWriter *writer) {
    const TapeFormat *format = writer->format;
    if (format->keeps_flags) {
        RowForm form = format->descriptor && writer->style.container ? writer->style.container->form
                                                                     : format->form;
        tape_write(writer, &(TapeRecord){.form = form, .flagged = true});
        return "a flagged record of no rows";
    }
    if (format->form == ROWS_7_TRACK) {
        static const uint8_t FRAMES[] = {FRAME_PARITY, FRAME_PARITY, 0};
        tape_write(writer,
                   &(TapeRecord){.form = ROWS_7_TRACK, .bytes = FRAMES, .rows = sizeof FRAMES});
        return "a record of three frames with bad parity";
    }
    output_byte(writer->output, 0);
    return "a stray byte, as if cut short";
}

static void show_loss(TapeWriter *writer) {
    Diag *diag = writer->diag;
    if (writer->may_show_loss && diag->losses > writer->losses_shown && !diag->allow_loss &&
        !diag_in_trouble(diag) && !writer->output->empty && !reel_shows_loss(&writer->reel)) {
        writer->losses_shown = diag->losses;
        diag_finding(
            diag, at_file(writer->output->name),
            "so that it does not pass as whole, it ends with %s; --allow-loss leaves that out",
            write_sign_of_loss(writer));
    }
}

static void write_extra(TapeWriter *writer, const TapeRecord *extra) {
    const TapeFormat *format = writer->format;
    bool can_hold = (format->extras >> extra->extra & 1U) != 0;
    if (can_hold && (writer->exact || format->descriptor)) {
        if (extra->extra == EXTRA_END_OF_MEDIUM) {
            show_loss(writer); // since no record can follow it
            writer->may_show_loss = false;
        }
        format->write_extra(writer, extra);
        return;
    }
    Place place = at_offset(extra->file, extra->offset);
    const char *remedy = can_hold ? "--exact" : "--to xml";
    if (extra->extra == EXTRA_GAP && !writer->told_of_gaps) {
        writer->told_of_gaps = true;
        diag_note(writer->diag, place, "erase gaps are left out; %s keeps them", remedy);
    } else if (extra->extra == EXTRA_APPENDED && !writer->told_of_appended) {
        writer->told_of_appended = true;
        diag_loss(writer->diag, place,
                  "the bytes after the end of medium are left out; %s keeps them", remedy);
    } else if (extra->extra == EXTRA_MARKER || extra->extra == EXTRA_RECORD) {
        char *what = tape_extra_text(extra);
        diag_loss(writer->diag, place, "%s is left out; %s keeps it", what, remedy);
        free(what);
    }
}

bool tape_write(TapeWriter *writer, const TapeRecord *record) {
    writer->count += record->kind != TAPE_EXTRA;
    TapeRecord placed;
    if (!record->file) {
        placed = *record;
        placed.file = writer->output->name;
        placed.index = writer->count;
        placed.offset = output_offset(writer->output);
        record = &placed;
    }
    switch (record->kind) {
    case TAPE_DATA: write_data(writer, record); break;
    case TAPE_MARK: writer->format->write(writer, record); break;
    case TAPE_EXTRA: write_extra(writer, record); break;
    }
    return !writer->output->failed;
}

bool tape_write_mark(TapeWriter *writer) {
    return tape_write(writer, &(TapeRecord){.kind = TAPE_MARK});
}

bool tape_writer_close(TapeWriter *writer) {
    if (!writer) {
        return false;
    }
    show_loss(writer);
    if (writer->format->end_writing) {
        writer->format->end_writing(writer);
    }
    bool stands = output_close(writer->output);
    free(writer->state);
    free(writer);
    return stands;
}
