// TPC: a 16-bit length, the data, and a pad byte if the length is odd. Nothing confirms a length,
// so almost any bytes can be read as TPC, and broken framing cannot be found again.
#include "formats/tape/container/container.h"
#include "formats/tape/container/simh_frame.h"

enum {
    LENGTH_BYTES = 2,
    LONGEST = 0xFFFF, // as the last two bytes of an image, the end of medium
    MOST_MARKS_IN_A_ROW = 16,
    CHANCE_RECORD_BYTES = 4096, // arbitrary bytes make records far longer than this on average
};

static bool is_text(Sample sample) {
    for (size_t i = 0; i < sample.size; i++) {
        if (sample.bytes[i] < '\t') {
            return false;
        }
    }
    return true;
}

static Bid sniff(Sample sample) {
    size_t at = 0, records = 0, repeats = 0, marks_in_a_row = 0, previous = 0;
    bool pads_clear = true;
    while (at + LENGTH_BYTES <= sample.size && marks_in_a_row <= MOST_MARKS_IN_A_ROW) {
        size_t size = load_le16(sample.bytes + at);
        size_t next = at + LENGTH_BYTES + size + size % 2;
        if (next > sample.size) {
            at += sample.whole && size == LONGEST && at + LENGTH_BYTES == sample.size ? LENGTH_BYTES
                                                                                      : 0;
            repeats += size == previous;
            break;
        }
        marks_in_a_row = size == 0 ? marks_in_a_row + 1 : 0;
        records += size > 0;
        repeats += size > 0 && size == previous;
        previous = size > 0 ? size : previous;
        pads_clear = pads_clear && (size % 2 == 0 || sample.bytes[next - 1] == 0);
        at = next;
    }
    if (marks_in_a_row > MOST_MARKS_IN_A_ROW) {
        return BID_NONE;
    }
    if (sample.whole && at == sample.size) {
        // Small numbers, such as the rows of a damaged htap, end a walk there by chance now and
        // then.
        SimhSurvey rival = simh_survey(sample);
        bool rivalled = rival.bid > BID_NONE && !rival.may_be_bytes;
        return records > 0 && pads_clear && !rivalled ? BID_FITS : BID_GUESS;
    }
    bool regular = repeats * 4 > records || records > 2 + sample.size / CHANCE_RECORD_BYTES;
    return records > 0 && regular && pads_clear && !is_text(sample) ? BID_GUESS : BID_NONE;
}

static ReadResult read_record(TapeReader *reader, TapeRecord *record) {
    Input *input = reader->input;
    const uint8_t *bytes = NULL;
    size_t held = input_peek(input, LENGTH_BYTES, &bytes);
    if (held < LENGTH_BYTES) {
        return held == 0 ? input_end_result(input)
                         : framing_fault(reader, record, "the image is cut short in a length");
    }
    size_t size = load_le16(bytes);
    size_t extent = LENGTH_BYTES + size + size % 2;
    held = input_peek(input, extent, &bytes);
    if (size == LONGEST && held == LENGTH_BYTES) {
        input_skip(input, LENGTH_BYTES);
        record->kind = TAPE_EXTRA;
        record->extra = EXTRA_END_OF_MEDIUM;
        return READ_OK;
    }
    if (held < extent) {
        return framing_cut_short(reader, record, size, held - LENGTH_BYTES);
    }
    record->kind = size == 0 ? TAPE_MARK : TAPE_DATA;
    record->bytes = bytes + LENGTH_BYTES;
    record->rows = size;
    record->framing.pad = size % 2 != 0 ? record->bytes[size] : 0;
    input_skip(input, extent);
    return READ_OK;
}

static void write_record(TapeWriter *writer, const TapeRecord *record) {
    size_t size = record->kind == TAPE_MARK ? 0 : record->rows;
    store_le16(output_claim(writer->output, LENGTH_BYTES), (uint16_t)size);
    put_rows(writer, record, 0, size);
    if (size % 2 != 0) {
        put_pad(writer, record);
    }
}

static void write_extra(TapeWriter *writer, const TapeRecord *extra) {
    (void)extra;
    store_le16(output_claim(writer->output, LENGTH_BYTES), LONGEST);
}

const TapeFormat TAPE_TPC = {
    .name = "tpc",
    .description = "TPC: 16-bit lengths and no trailers",
    .kind = OUTPUT_BINARY,
    .form = ROWS_8_BIT,
    .last_resort = true,
    .extras = 1U << EXTRA_END_OF_MEDIUM,
    .most_rows = LONGEST,
    .sniff = sniff,
    .read = read_record,
    .write = write_record,
    .write_extra = write_extra,
};
