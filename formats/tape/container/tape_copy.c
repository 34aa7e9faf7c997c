#include "formats/tape/container/tape_copy.h"

#include <inttypes.h>

// Stripping loses nothing from a record whose parity is all of one sense, and adding nothing from
// one that has no parity or the same already.
static void change_parity(TapeRecord *record, FrameParity parity, RecordBuffer *buffer,
                          Diag *diag) {
    uint8_t *frames = record_buffer_prepare(buffer, ROWS_7_TRACK, record->rows);
    size_t odd = 0, changed = 0;
    bool parity_kept = false, wide = false;
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, i);
        uint8_t data = row & FRAME_DATA;
        bool set = parity != FRAMES_STRIP && __builtin_parity(data) == (parity == FRAMES_EVEN);
        frames[i] = set ? data | FRAME_PARITY : data;
        odd += (size_t)__builtin_parity(row & ROW_DATA);
        changed += frames[i] != (row & ROW_DATA);
        parity_kept = parity_kept || (row & FRAME_PARITY);
        wide = wide || (row & ROW_DATA) > (FRAME_DATA | FRAME_PARITY) || row_is_suspect(row);
    }
    bool recoverable = parity == FRAMES_STRIP ? odd == 0 || odd == record->rows : changed == 0;
    if (wide || (parity_kept && !recoverable)) {
        diag_loss(diag, record_place(record), "--parity discards %s",
                  wide ? "bits that no seven-track frame has"
                       : "parity bits that disagree with it");
    }
    record->form = parity == FRAMES_STRIP ? ROWS_6_BIT : ROWS_7_TRACK;
    record->bytes = frames;
}

// Tells what an early stop leaves behind. The user asked for it, so it is no finding.
static void read_past_the_stop(TapeReader *reader) {
    TapeRecord record;
    Place place = at_offset(reader->input->name, reader->input->offset);
    uint64_t records = 0;
    while (tape_read(reader, &record) == READ_OK) {
        records += record.kind == TAPE_DATA;
    }
    if (records > 0) {
        diag_note(reader->diag, place, "%" PRIu64 " record%s after two tape marks left out",
                  records, plural(records));
    }
}

// Returns false if it must stay out of the copy.
static bool keeps_extra(const TapeRecord *extra, TapeReader *reader, const TapeWriter *writer,
                        bool last) {
    bool is_kept = writer->format->descriptor || (writer->exact && writer->format->keeps_flags);
    if (extra->extra == EXTRA_END_OF_MEDIUM && !(last && is_kept)) {
        // The reader then tells of whatever follows, as a loss and with its size.
        reader->options.extras = EXTRAS_LOST;
        return last;
    }
    if (extra->extra == EXTRA_END_OF_MEDIUM) {
        const uint8_t *bytes = NULL;
        if (!reader->format->descriptor && input_peek(reader->input, 1, &bytes) > 0) {
            diag_note(reader->diag, at_offset(extra->file, reader->input->offset),
                      "bytes follow the end of medium, and are kept");
        }
    }
    return true;
}

void tape_copy(TapeReader *reader, TapeWriter *writer, CopyOptions options) {
    RecordBuffer buffer = {0};
    TapeRecord record;
    unsigned marks_in_a_row = 0;
    while (tape_read(reader, &record) == READ_OK) {
        if (record.kind == TAPE_DATA) {
            marks_in_a_row = 0;
            if (record.flagged && writer->format->keeps_flags) {
                diag_loss(reader->diag, record_place(&record),
                          "the record is flagged as read with an error");
            }
            if (options.parity != FRAMES_KEEP) {
                change_parity(&record, options.parity, &buffer, reader->diag);
            }
        } else if (record.kind == TAPE_EXTRA &&
                   !keeps_extra(&record, reader, writer, options.last)) {
            continue;
        }
        if (!tape_write(writer, &record)) {
            break;
        }
        if (record.kind == TAPE_MARK && ++marks_in_a_row == 2 && options.stop_at_double_mark) {
            read_past_the_stop(reader);
        }
    }
    record_buffer_free(&buffer);
}
