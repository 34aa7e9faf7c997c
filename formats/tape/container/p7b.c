// P7B: a byte for each frame of a seven-track tape. Bits 5-0 are data, bit 6 is parity, and bit 7
// marks the first frame of a record.
#include "formats/tape/container/container.h"

enum {
    FIRST_FRAME = 0x80,
    PARITY = 0x40,
    TAPE_MARK_FRAME = 0x0F,
    TINY_SAMPLE = 64, // too short for statistics
};

typedef struct {
    LIST(uint8_t) frames;
    bool told_of_long_mark;
} P7bReader;

static size_t frames_before_next_record(const uint8_t *bytes, size_t size) {
    size_t count = 0;
    while (count < size && !(bytes[count] & FIRST_FRAME)) {
        count++;
    }
    return count;
}

// A record is all odd parity (binary) or all even (BCD), but for damage. Some images keep no
// parity.
static Bid sniff(Sample sample) {
    if (sample.size == 0 || !(sample.bytes[0] & FIRST_FRAME)) {
        return BID_NONE;
    }
    size_t records = 0, lone_frames = 0, dissenters = 0;
    bool parity_kept = false;
    for (size_t at = 0, length = 0; at < sample.size; at += length) {
        length = 1 + frames_before_next_record(sample.bytes + at + 1, sample.size - at - 1);
        size_t odd = 0;
        for (size_t i = at; i < at + length; i++) {
            odd += (size_t)__builtin_parity(sample.bytes[i] & ~FIRST_FRAME);
            parity_kept = parity_kept || (sample.bytes[i] & PARITY);
        }
        dissenters += odd < length - odd ? odd : length - odd;
        if (sample.bytes[at] != (FIRST_FRAME | TAPE_MARK_FRAME) || length > 1) {
            records++;
            lone_frames += length == 1;
        }
    }
    if (sample.size > TINY_SAMPLE && lone_frames * 4 > records + 4) {
        return BID_NONE;
    }
    if (dissenters * 16 <= sample.size) {
        return BID_FITS;
    }
    return !parity_kept || dissenters * 6 <= sample.size ? BID_GUESS : BID_NONE;
}

static bool begin_reading(TapeReader *reader) {
    reader->state = allocate(1, sizeof(P7bReader));
    return true;
}

static void end_reading(TapeReader *reader) {
    free(((P7bReader *)reader->state)->frames.items);
}

// As in SIMH, any number of tape-mark frames is one mark: a drive wrote a check frame after the
// first.
static bool reads_as_mark(const TapeRecord *record) {
    for (size_t i = 0; i < record->rows; i++) {
        uint8_t frame = 0;
        convert_rows(record, i, 1, ROWS_7_TRACK, &frame);
        if (frame != TAPE_MARK_FRAME) {
            return false;
        }
    }
    return true;
}

static ReadResult read_record(TapeReader *reader, TapeRecord *record) {
    P7bReader *p7b = reader->state;
    const uint8_t *bytes = NULL;
    size_t held = input_peek(reader->input, 1, &bytes);
    if (held == 0) {
        return input_end_result(reader->input);
    }
    if (!(bytes[0] & FIRST_FRAME)) {
        return framing_fault(reader, record, "the frame %02X does not begin a record", bytes[0]);
    }
    size_t rows = 0;
    for (size_t count = 1; count > 0; count = frames_before_next_record(bytes, held)) {
        if (rows + count > TAPE_MAX_RECORD_BYTES) {
            return framing_too_long(reader, record);
        }
        p7b->frames.items = reserve(p7b->frames.items, &p7b->frames.capacity, rows + count, 1);
        memcpy(p7b->frames.items + rows, bytes, count);
        rows += count;
        input_skip(reader->input, count);
        held = input_peek(reader->input, 1, &bytes);
    }
    if (held == 0 && reader->input->failed) {
        return framing_fault(reader, record, "the record may be cut short");
    }
    p7b->frames.items[0] &= (uint8_t)~FIRST_FRAME;
    record->bytes = p7b->frames.items;
    record->rows = rows;
    if (reads_as_mark(record)) {
        if (rows > 1 && !p7b->told_of_long_mark) {
            p7b->told_of_long_mark = true;
            diag_note(reader->diag, record_place(record),
                      "%zu frames of octal 17 are read as one tape mark, as are any more such",
                      rows);
        }
        record->kind = TAPE_MARK;
        record->value = (uint32_t)(rows - 1);
        record->rows = 0;
    }
    return READ_OK;
}

static bool find_frame(TapeReader *reader, uint64_t start) {
    (void)start; // the input is already within the broken record
    const uint8_t *bytes = NULL;
    for (size_t held = 0; (held = input_peek(reader->input, 1, &bytes)) > 0;) {
        size_t count = frames_before_next_record(bytes, held);
        input_skip(reader->input, count);
        if (count < held) {
            return true;
        }
    }
    return false;
}

static void write_record(TapeWriter *writer, const TapeRecord *record) {
    if (record->kind == TAPE_MARK) {
        output_byte(writer->output, FIRST_FRAME | TAPE_MARK_FRAME);
        for (uint32_t i = 0; writer->exact && i < record->value; i++) {
            output_byte(writer->output, TAPE_MARK_FRAME);
        }
    } else if (reads_as_mark(record)) {
        diag_loss(writer->diag, record_place(record),
                  "p7b cannot tell a record that is all octal 17 from a tape mark; it is left out");
        writer->diag->losses++;
    } else {
        uint8_t first = 0;
        convert_rows(record, 0, 1, ROWS_7_TRACK, &first);
        output_byte(writer->output, first | FIRST_FRAME);
        put_rows(writer, record, 1, record->rows - 1);
    }
}

const TapeFormat TAPE_P7B = {
    .name = "p7b",
    .description = "seven-track frames with parity",
    .kind = OUTPUT_BINARY,
    .form = ROWS_7_TRACK,
    .most_rows = TAPE_MAX_RECORD_BYTES,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_record,
    .find_frame = find_frame,
    .end_reading = end_reading,
    .write = write_record,
};
