// SIMH framing, which tap and htap share: a 32-bit byte count before and after each record.
#include <inttypes.h>

#include "formats/tape/tape.h"

#define ERROR_FLAG UINT32_C(0x80000000)
#define END_OF_MEDIUM UINT32_C(0xFFFFFFFF)

static Bid sniff_rows(Sample sample, bool nine_bit) {
    size_t at = 0;
    bool framed = false;
    bool parity_seen = false;
    bool rows_fit = true;
    while (at + 4 <= sample.size) {
        uint32_t word = load_le32(sample.bytes + at);
        size_t size = word & ~ERROR_FLAG;
        size_t trailer = at + 4 + size + size % 2;
        if (word == 0) {
            at += 4;
            continue;
        }
        if (trailer + 4 > sample.size || load_le32(sample.bytes + trailer) != word) {
            break;
        }
        framed = true;
        rows_fit = rows_fit && size % 2 == 0;
        for (size_t i = 1; i < size; i += 2) {
            rows_fit = rows_fit && sample.bytes[at + 4 + i] < 4;
            parity_seen = parity_seen || sample.bytes[at + 4 + i] & 1;
        }
        at = trailer + 4;
    }
    if (nine_bit) {
        return rows_fit && parity_seen ? BID_CERTAIN : BID_NONE;
    }
    return framed || at == sample.size ? BID_FITS : BID_NONE;
}

static Bid sniff_htap(Sample sample) {
    return sniff_rows(sample, true);
}

static Bid sniff_tap(Sample sample) {
    return sniff_rows(sample, false);
}

static ReadResult read_record(TapeReader *reader, TapeRecord *record) {
    const uint8_t *bytes = NULL;
    size_t held = input_peek(reader->input, 4, &bytes);
    if (held == 0) {
        return input_end_result(reader->input);
    }
    if (held < 4) {
        diag_finding(reader->diag, record_place(record), "the image ends within a length word");
        return READ_FAILED;
    }
    uint32_t word = load_le32(bytes);
    if (word == 0 || word == END_OF_MEDIUM) {
        input_skip(reader->input, 4);
        record->kind = TAPE_MARK;
        return word == 0 ? READ_OK : READ_END;
    }
    size_t size = word & ~ERROR_FLAG;
    if (size > TAPE_MAX_RECORD_BYTES || (record->form == ROWS_9_BIT && size % 2 != 0)) {
        diag_finding(reader->diag, record_place(record), "%08" PRIX32 " is no length word", word);
        return READ_FAILED;
    }
    size_t framed = 4 + size + size % 2 + 4;
    held = input_peek(reader->input, framed, &bytes);
    if (held < framed || load_le32(bytes + framed - 4) != word) {
        diag_finding(reader->diag, record_place(record), "the record of %zu bytes %s", size,
                     held < framed ? "is cut short" : "ends with another length");
        return READ_FAILED;
    }
    record->bytes = bytes + 4;
    record->rows = record->form == ROWS_9_BIT ? size / 2 : size;
    record->flagged = (word & ERROR_FLAG) != 0;
    input_skip(reader->input, framed);
    return READ_OK;
}

static void write_record(TapeWriter *writer, const TapeRecord *record) {
    if (record->kind == TAPE_MARK) {
        store_le32(output_claim(writer->output, 4), 0);
        return;
    }
    size_t size = record_size(record);
    if (size > TAPE_MAX_RECORD_BYTES || (size == 0 && !record->flagged)) {
        diag_loss(writer->diag, record_place(record), "%s cannot hold a record of %zu rows",
                  writer->format->name, record->rows);
        return;
    }
    uint32_t word = (uint32_t)size | (record->flagged ? ERROR_FLAG : 0);
    store_le32(output_claim(writer->output, 4), word);
    output_write(writer->output, record->bytes, size);
    output_write(writer->output, "", size % 2);
    store_le32(output_claim(writer->output, 4), word);
}

const TapeFormat TAPE_HTAP = {
    .name = "htap",
    .description = "Honeywell rows with parity, in SIMH framing",
    .kind = OUTPUT_BINARY,
    .form = ROWS_9_BIT,
    .sniff = sniff_htap,
    .read = read_record,
    .write = write_record,
};

const TapeFormat TAPE_SIMH = {
    .name = "tap",
    .description = "SIMH",
    .kind = OUTPUT_BINARY,
    .form = ROWS_8_BIT,
    .sniff = sniff_tap,
    .read = read_record,
    .write = write_record,
};
