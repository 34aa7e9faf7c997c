// .mti, from the Series 200 simulator: a six-bit character in each byte. A byte with both top bits
// set ends a record, and an empty record is a tape mark.
#include "formats/tape/container/container.h"

enum { LAST_CHARACTER = 0x3F, TERMINATOR = 0xC0 };

static size_t leading_characters(const uint8_t *bytes, size_t size) {
    size_t count = 0;
    while (count < size && bytes[count] <= LAST_CHARACTER) {
        count++;
    }
    return count;
}

static Bid sniff(Sample sample) {
    size_t usual_ends = 0, other_ends = 0, strays = 0;
    for (size_t i = 0; i < sample.size; i++) {
        usual_ends += sample.bytes[i] == TERMINATOR;
        other_ends += sample.bytes[i] > TERMINATOR;
        strays += sample.bytes[i] > LAST_CHARACTER && sample.bytes[i] < TERMINATOR;
    }
    if (strays > 0) {
        return strays * 256 <= sample.size && usual_ends > strays + other_ends ? BID_GUESS
                                                                               : BID_NONE;
    }
    if (usual_ends + other_ends == 0) {
        return BID_NONE;
    }
    // Another container with six-bit data has such bytes too, in its lengths.
    bool ends_well =
        sample.whole ? sample.bytes[sample.size - 1] >= TERMINATOR : usual_ends > other_ends;
    return ends_well ? BID_FITS : BID_GUESS;
}

static ReadResult read_record(TapeReader *reader, TapeRecord *record) {
    const uint8_t *bytes = NULL;
    size_t rows = 0;
    size_t held = 0;
    while (rows == held && rows <= TAPE_MAX_RECORD_BYTES &&
           (held = input_peek(reader->input, rows + 1, &bytes)) > rows) {
        rows += leading_characters(bytes + rows, held - rows);
    }
    if (held == 0) {
        return input_end_result(reader->input);
    }
    if (rows > TAPE_MAX_RECORD_BYTES) {
        return framing_too_long(reader, record);
    }
    if (rows == held) {
        return framing_fault(reader, record, "the record is cut short after %zu character%s", rows,
                             plural(rows));
    }
    if (bytes[rows] < TERMINATOR) {
        return framing_fault(reader, record, "character %zu is %02X, which is more than six bits",
                             rows + 1, bytes[rows]);
    }
    record->kind = rows == 0 ? TAPE_MARK : TAPE_DATA;
    record->bytes = bytes;
    record->rows = rows;
    record->framing.pad = bytes[rows] & LAST_CHARACTER;
    input_skip(reader->input, rows + 1);
    return READ_OK;
}

static bool find_frame(TapeReader *reader, uint64_t start) {
    (void)start; // a record is consumed only when it is sound
    const uint8_t *bytes = NULL;
    while (input_peek(reader->input, 2, &bytes) >= 2) {
        input_skip(reader->input, 1);
        if (bytes[0] >= TERMINATOR) {
            return true;
        }
    }
    return false;
}

static void write_record(TapeWriter *writer, const TapeRecord *record) {
    put_rows(writer, record, 0, record->kind == TAPE_MARK ? 0 : record->rows);
    output_byte(writer->output, TERMINATOR | (writer->exact ? record->framing.pad : 0));
}

const TapeFormat TAPE_MTI = {
    .name = "mti",
    .description = "Series 200 six-bit characters",
    .kind = OUTPUT_BINARY,
    .form = ROWS_6_BIT,
    .most_rows = TAPE_MAX_RECORD_BYTES,
    .sniff = sniff,
    .read = read_record,
    .find_frame = find_frame,
    .write = write_record,
};
