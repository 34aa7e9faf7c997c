// The three containers in SIMH framing: htap, whose data is rows of two bytes; tap; and e11, which
// is tap without the pad after a record of odd length.
#include <inttypes.h>

#include "formats/tape/container/container.h"
#include "formats/tape/container/simh_frame.h"

enum { LONGEST_GAP = 1 << 30, APPENDED_PIECE = 64 * 1024 };

typedef struct {
    SimhFraming framing;
    bool may_be_unpadded; // tap and e11 are the same until a record of odd length
    bool past_end;
} SimhReader;

static Bid sniff_htap(Sample sample) {
    SimhSurvey survey = simh_survey(sample);
    return survey.may_be_rows ? survey.bid : BID_NONE;
}

static Bid sniff_tap(Sample sample) {
    SimhSurvey survey = simh_survey(sample);
    return survey.may_be_bytes && !survey.framing.unpadded ? survey.bid : BID_NONE;
}

static Bid sniff_e11(Sample sample) {
    SimhSurvey survey = simh_survey(sample);
    return survey.framing.unpadded ? survey.bid : BID_NONE;
}

static bool begin_reading(TapeReader *reader) {
    SimhSurvey survey = simh_survey(tape_sample(reader->input));
    SimhReader *simh = reader->state = allocate(1, sizeof *simh);
    simh->framing = (SimhFraming){survey.framing.big_endian, reader->format == &TAPE_E11};
    simh->may_be_unpadded =
        reader->format == &TAPE_SIMH && !reader->options.format && !survey.padding_known;
    reader->style.dialect.big_endian = simh->framing.big_endian;
    if (simh->framing.big_endian) {
        diag_note(reader->diag, at_file(reader->input->name), "the record lengths are big-endian");
    }
    return true;
}

static ReadResult make_extra(TapeRecord *record, ExtraKind extra, uint32_t value) {
    record->kind = TAPE_EXTRA;
    record->form = ROWS_8_BIT;
    record->extra = extra;
    record->value = value;
    return READ_OK;
}

static ReadResult read_appended(Input *input, TapeRecord *record) {
    size_t held = input_peek(input, APPENDED_PIECE, &record->bytes);
    record->rows = held < APPENDED_PIECE ? held : APPENDED_PIECE;
    input_skip(input, record->rows);
    return held > 0 ? make_extra(record, EXTRA_APPENDED, 0) : input_end_result(input);
}

// A run of gap words is one gap. A half gap can only begin one.
static ReadResult read_gap(Input *input, SimhFraming framing, SimhFrame first, TapeRecord *record) {
    uint32_t size = (uint32_t)first.extent;
    input_skip(input, first.extent);
    const uint8_t *bytes = NULL;
    while (size < LONGEST_GAP && input_peek(input, SIMH_WORD_BYTES, &bytes) >= SIMH_WORD_BYTES &&
           simh_word(bytes, framing) == SIMH_GAP) {
        input_skip(input, SIMH_WORD_BYTES);
        size += SIMH_WORD_BYTES;
    }
    return make_extra(record, EXTRA_GAP, size);
}

static ReadResult report_unsound(TapeReader *reader, const TapeRecord *record,
                                 SimhFraming framing) {
    const uint8_t *bytes = NULL;
    input_peek(reader->input, SIMH_WORD_BYTES, &bytes);
    SimhFrame frame = simh_frame(bytes, framing);
    size_t held = input_peek(reader->input, frame.extent + 1, &bytes);
    SimhFrame other = simh_frame(bytes, (SimhFraming){framing.big_endian, !framing.unpadded});
    if (simh_frame_is_sound(other, bytes, held)) {
        return framing_fault(reader, record, "the record of %zu bytes %s, as in %s", frame.size,
                             framing.unpadded ? "has a pad byte" : "has no pad byte",
                             framing.unpadded ? "tap" : "e11");
    }
    if (held < frame.extent) {
        return framing_cut_short(reader, record, frame.size, held - SIMH_WORD_BYTES);
    }
    return framing_fault(reader, record,
                         "the record of %zu bytes begins with the length word %08" PRIX32
                         " and ends with %08" PRIX32,
                         frame.size, frame.word,
                         simh_word(bytes + frame.extent - SIMH_WORD_BYTES, framing));
}

// The first sound record of odd length tells tap from e11.
static SimhFrame settle_padding(TapeReader *reader, SimhFrame frame, const uint8_t *bytes,
                                size_t held) {
    SimhReader *simh = reader->state;
    SimhFraming unpadded = {simh->framing.big_endian, true};
    if (simh_frame_is_sound(simh_frame(bytes, unpadded), bytes, held)) {
        simh->framing = unpadded;
        reader->format = reader->style.container = &TAPE_E11;
        frame = simh_frame(bytes, unpadded);
    }
    simh->may_be_unpadded = !simh_frame_is_sound(frame, bytes, held);
    return frame;
}

static inline ReadResult read_framed(TapeReader *reader, SimhFrame frame, TapeRecord *record) {
    SimhReader *simh = reader->state;
    const uint8_t *bytes = NULL;
    size_t held = input_peek(reader->input, frame.extent, &bytes);
    bool odd = frame.size % 2 != 0;
    if (odd && simh->may_be_unpadded) {
        frame = settle_padding(reader, frame, bytes, held);
    }
    if (!simh_frame_is_sound(frame, bytes, held)) {
        return report_unsound(reader, record, simh->framing);
    }
    uint32_t class = frame.word >> SIMH_CLASS_SHIFT;
    if (!simh_is_data(frame)) {
        make_extra(record, EXTRA_RECORD, class);
    } else if (odd && record->form == ROWS_9_BIT) {
        return framing_fault(reader, record,
                             "a record of %zu bytes is no whole number of htap rows", frame.size);
    }
    record->bytes = bytes + SIMH_WORD_BYTES;
    record->rows = record->form == ROWS_9_BIT ? frame.size / 2 : frame.size;
    record->flagged = class == SIMH_CLASS_BAD;
    record->framing.pad = odd && !simh->framing.unpadded ? record->bytes[frame.size] : 0;
    input_skip(reader->input, frame.extent);
    return READ_OK;
}

static ReadResult read_object(TapeReader *reader, TapeRecord *record) {
    SimhReader *simh = reader->state;
    Input *input = reader->input;
    if (simh->past_end) {
        return read_appended(input, record);
    }
    const uint8_t *bytes = NULL;
    size_t held = input_peek(input, SIMH_WORD_BYTES, &bytes);
    if (held < SIMH_WORD_BYTES) {
        return held == 0 ? input_end_result(input)
                         : framing_fault(reader, record, "the image is cut short in a length word");
    }
    SimhFrame frame = simh_frame(bytes, simh->framing);
    switch (frame.kind) {
    case FRAME_RECORD: return read_framed(reader, frame, record);
    case FRAME_GAP: return read_gap(input, simh->framing, frame, record);
    case FRAME_MARK: record->kind = TAPE_MARK; break;
    case FRAME_MARKER: make_extra(record, EXTRA_MARKER, frame.word); break;
    case FRAME_END:
        simh->past_end = true;
        make_extra(record, EXTRA_END_OF_MEDIUM, 0);
        break;
    case FRAME_INVALID:
        return framing_fault(reader, record,
                             "%08" PRIX32
                             " is no length word for a record within the limit of %d bytes",
                             frame.word, TAPE_MAX_RECORD_BYTES);
    }
    input_skip(input, SIMH_WORD_BYTES);
    return READ_OK;
}

static bool find_frame(TapeReader *reader, uint64_t start) {
    (void)start; // a frame is consumed only when it is sound
    const SimhReader *simh = reader->state;
    return simh_find_frame(reader->input, simh->framing, simh->may_be_unpadded);
}

static void put_word(TapeWriter *writer, uint32_t word) {
    store_le32(output_claim(writer->output, SIMH_WORD_BYTES),
               writer->style.dialect.big_endian ? __builtin_bswap32(word) : word);
}

static void end_record(TapeWriter *writer, const TapeRecord *record, uint32_t word) {
    if (word % 2 != 0 && writer->format != &TAPE_E11) {
        put_pad(writer, record);
    }
    put_word(writer, word);
}

static void write_record(TapeWriter *writer, const TapeRecord *record) {
    if (record->kind == TAPE_MARK) {
        put_word(writer, 0);
        return;
    }
    uint32_t class = record->flagged ? SIMH_CLASS_BAD : SIMH_CLASS_GOOD;
    size_t size = writer->format->form == ROWS_9_BIT ? 2 * record->rows : record->rows;
    uint32_t word = class << SIMH_CLASS_SHIFT | (uint32_t)size;
    put_word(writer, word);
    put_rows(writer, record, 0, record->rows);
    end_record(writer, record, word);
}

static void write_gap(TapeWriter *writer, uint32_t size) {
    // The half gap is two bytes that overlap the gap word after them.
    if (size % SIMH_WORD_BYTES != 0) {
        output_write(writer->output, writer->style.dialect.big_endian ? "\xFF\xFE" : "\xFF\xFF", 2);
    }
    for (uint32_t i = 0; i < size / SIMH_WORD_BYTES && !writer->output->failed; i++) {
        put_word(writer, SIMH_GAP);
    }
}

static void write_extra(TapeWriter *writer, const TapeRecord *extra) {
    uint32_t word = extra->value << SIMH_CLASS_SHIFT | (uint32_t)extra->rows;
    switch (extra->extra) {
    case EXTRA_GAP: write_gap(writer, extra->value); break;
    case EXTRA_END_OF_MEDIUM: put_word(writer, SIMH_END_OF_MEDIUM); break;
    case EXTRA_MARKER: put_word(writer, extra->value); break;
    case EXTRA_APPENDED: output_write(writer->output, extra->bytes, extra->rows); break;
    case EXTRA_RECORD:
        put_word(writer, word);
        output_write(writer->output, extra->bytes, extra->rows);
        end_record(writer, extra, word);
        break;
    }
}

#define SIMH_FRAMED                                                                                \
    .kind = OUTPUT_BINARY, .keeps_flags = true, .begin_reading = begin_reading,                    \
    .read = read_object, .find_frame = find_frame, .write = write_record, .extras = ~0U,           \
    .write_extra = write_extra

const TapeFormat TAPE_HTAP = {
    .name = "htap",
    .description = "Honeywell rows with parity, in SIMH framing",
    .form = ROWS_9_BIT,
    .most_rows = TAPE_MAX_RECORD_BYTES / 2,
    .sniff = sniff_htap,
    SIMH_FRAMED,
};

const TapeFormat TAPE_SIMH = {
    .name = "tap",
    .description = "SIMH",
    .form = ROWS_8_BIT,
    .most_rows = TAPE_MAX_RECORD_BYTES,
    .sniff = sniff_tap,
    SIMH_FRAMED,
};

const TapeFormat TAPE_E11 = {
    .name = "e11",
    .description = "Ersatz-11: SIMH framing without pad bytes",
    .form = ROWS_8_BIT,
    .most_rows = TAPE_MAX_RECORD_BYTES,
    .sniff = sniff_e11,
    SIMH_FRAMED,
};
