// The first half of the bytes becomes a labelled tape, and the second half damages up to three
// reads of it. They are checked and mended, and whatever is written unflagged must pass every
// check.
#include "formats/tape/tools/report/check_report.h"
#include "formats/tape/tools/report/mend_log.h"
#include "tests/fuzz/word_tape.h"

enum { MOST_READS = 3, EDIT_BYTES = 4 };

typedef enum { FLIP, DOUBT, LOSE, GAIN, CUT, DROP, FLAG, MARK, EDITS } Edit;

static TapeReader *open_image(Output *image, Diag *diag) {
    TapeOptions options = {.format = tape_format_named("htap")};
    return tape_reader_new(input_of_image(image, diag), &options);
}

static TapeWriter *write_into(Output *image) {
    return tape_writer_new(
        output_to_sink("fuzz", (OutputSink){append_to_output, image}, image->diag), NULL);
}

// `bytes` has room for one more row. Returns false if the record is dropped.
static bool apply(Edit edit, uint8_t place, uint8_t value, TapeRecord *record, uint8_t *bytes) {
    uint8_t *row = bytes + 2 * (place % record->rows);
    size_t rest = (size_t)(bytes + 2 * record->rows - row);
    switch (edit) {
    case FLIP: row[0] ^= value; break;
    case DOUBT: row[1] = value & 3; break;
    case LOSE: memmove(row, row + 2, rest - 2), record->rows--; break;
    case GAIN: memmove(row + 2, row, rest), record->rows++; break;
    case CUT: record->rows = 1 + place % record->rows; break;
    case FLAG: record->flagged = true; break;
    case MARK: record->kind = TAPE_MARK; break;
    default: return false;
    }
    return true;
}

// An edit is a byte for its read and kind, and one each for the record, the row and a value.
static Output *damaged_read(Output *sound, unsigned read, const uint8_t *edits, size_t size) {
    Output *image = output_to_memory(sound->diag);
    TapeReader *reader = open_image(sound, sound->diag);
    TapeWriter *writer = write_into(image);
    TapeRecord record;
    while (tape_read(reader, &record) == READ_OK) {
        uint8_t *bytes = allocate(record.rows + size / EDIT_BYTES, 2);
        record.bytes = memcpy(bytes, record.bytes, record_size(&record));
        bool kept = true;
        for (const uint8_t *edit = edits; edit + EDIT_BYTES <= edits + size; edit += EDIT_BYTES) {
            if (edit[0] / EDITS % MOST_READS == read && edit[1] == record.index &&
                record.rows > 0) {
                kept &= apply((Edit)(edit[0] % EDITS), edit[2], edit[3], &record, bytes);
            }
        }
        if (kept) {
            tape_write(writer, &record);
        }
        free(bytes);
    }
    tape_writer_close(writer);
    tape_reader_close(reader);
    return image;
}

static void check(Output *image, const ReportFormat *format, Diag *diag) {
    Output *output = output_to_memory(diag);
    TapeReader *tape = open_image(image, diag);
    CheckReport report;
    check_report_begin(&report, format, output, true);
    check_report_tape(&report, tape, NULL);
    check_report_end(&report);
    tape_reader_close(tape);
    output_close(output);
}

static void mend(Output *const *reads, size_t count, bool guess, Output *mended) {
    Diag *diag = mended->diag;
    TapeReader *readers[MOST_READS];
    for (size_t i = 0; i < count; i++) {
        readers[i] = open_image(reads[i], diag);
    }
    Output *log_output = output_to_memory(diag);
    TapeWriter *writer = write_into(mended);
    MendLog log = {.diag = diag};
    mend_log_begin(&log, log_output, readers, count);
    ReelOptions options = {.mend.guess = guess, .insist = true};
    MendSummary summary = reel_mend(readers, count, writer, &options, mend_log_observer(&log));
    mend_log_end(&log, &summary);
    tape_writer_close(writer);
    output_close(log_output);
    for (size_t i = 0; i < count; i++) {
        tape_reader_close(readers[i]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum { REPORT_FORMATS = 5, MOST_BYTES = 2048 };
    if (size < 2 || size > MOST_BYTES) {
        return 0;
    }
    Diag diag = {0};
    Output *sound = output_to_memory(&diag);
    write_word_tape(data + 2, size / 2 - 1, "", sound);
    size_t count = 1 + data[0] % MOST_READS;
    Output *reads[MOST_READS] = {NULL};
    for (unsigned i = 0; i < count; i++) {
        reads[i] = damaged_read(sound, i, data + size / 2, size - size / 2);
    }
    check(reads[0], report_format_at(data[1] % REPORT_FORMATS), &diag);
    Output *mended = output_to_memory(&diag);
    mend(reads, count, data[0] & 0x80, mended);

    TapeReader *result = open_image(mended, &diag);
    TapeRecord record;
    while (tape_read(result, &record) == READ_OK) {
        if (record.kind == TAPE_DATA && !record.flagged &&
            record_fault(&record, LAYOUT_INTERLEAVED)) {
            abort();
        }
    }
    tape_reader_close(result);
    for (size_t i = 0; i < count; i++) {
        output_close(reads[i]);
    }
    output_close(mended);
    output_close(sound);
    return 0;
}
