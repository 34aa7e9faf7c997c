// The tape descriptor: schemas/tape.xsd. It holds whatever any container can, and says how the
// image was stored, so that the image can be made again byte for byte.
#include <inttypes.h>

#include "formats/tape/container/container.h"
#include "formats/tape/container/simh_frame.h"
#include "formats/tape/container/xml_rows.h"

static const char *const FORMS[] = {[ROWS_8_BIT] = "8-bit",
                                    [ROWS_9_BIT] = "9-bit",
                                    [ROWS_7_TRACK] = "7-track",
                                    [ROWS_6_BIT] = "6-bit"};
static const char *const METHODS[] = {
    [HET_PLAIN] = "none", [HET_ZLIB] = "zlib", [HET_BZIP2] = "bzip2"};
static const char *const EXTRAS[] = {[EXTRA_GAP] = "gap",
                                     [EXTRA_END_OF_MEDIUM] = "end-of-medium",
                                     [EXTRA_MARKER] = "marker",
                                     [EXTRA_RECORD] = "private",
                                     [EXTRA_APPENDED] = "appended"};

static Bid sniff(Sample sample) {
    return xml_sniff(sample, "tape") ? BID_CERTAIN : BID_NONE;
}

typedef struct {
    XmlReader *xml;
    RowSpelling spelling;
    RowForm form;
    RecordBuffer rows;
    uint64_t offset; // as in SIMH framing; the line would not do for a place on a tape
} DescriptorReader;

// The schema has checked the values of all attributes.
static unsigned choice(XmlReader *xml, const char *attribute, const char *const *names,
                       size_t count, unsigned absent) {
    const char *value = xml_attribute(xml, attribute);
    for (unsigned i = 0; value && i < count; i++) {
        if (names[i] && strcmp(names[i], value) == 0) {
            return i;
        }
    }
    return absent;
}

static uint32_t hexadecimal(XmlReader *xml, const char *attribute) {
    const char *text = xml_attribute(xml, attribute);
    uint64_t value = 0;
    return text && parse_number(text, 16, UINT32_MAX, &value) ? (uint32_t)value : 0;
}

static bool begin_reading(TapeReader *reader) {
    DescriptorReader *tape = reader->state = allocate(1, sizeof *tape);
    XmlReader *xml = tape->xml = xml_reader_open(reader->input, "tape");
    if (!xml) {
        return false;
    }
    const char *name = xml_attribute(xml, "container");
    const TapeFormat *container = name ? tape_format_named(name) : NULL;
    reader->style.container = container ? container : &TAPE_HTAP;
    reader->style.dialect.big_endian = xml_flag(xml, "big-endian");
    RowLayout spelled = reader->options.layout;
    if ((name = xml_attribute(xml, "layout"))) {
        spelled = strcmp(name, "straight") == 0 ? LAYOUT_STRAIGHT : LAYOUT_INTERLEAVED;
    }
    if (spelled == LAYOUT_STRAIGHT) {
        reader->options.layout = reader->style.layout = spelled;
    }
    const PunchCode *code = (name = xml_attribute(xml, "code")) ? punch_code_named(name) : NULL;
    tape->form = reader->style.container->form;
    tape->spelling = (RowSpelling){spelled, code ? code : usual_tape_code(tape->form)};
    return true;
}

static void end_reading(TapeReader *reader) {
    DescriptorReader *tape = reader->state;
    xml_reader_close(tape->xml);
    record_buffer_free(&tape->rows);
}

static void read_attributes(const DescriptorReader *tape, TapeRecord *record) {
    XmlReader *xml = tape->xml;
    if (xml_is(xml, "mark")) {
        record->kind = TAPE_MARK;
        record->form = tape->form;
        record->value = (uint32_t)xml_number(xml, "frames", 1) - 1;
        record->framing.pad = (uint8_t)hexadecimal(xml, "pad");
        return;
    }
    record->form = (RowForm)choice(xml, "form", FORMS, COUNT_OF(FORMS), tape->form);
    record->flagged = xml_flag(xml, "flagged");
    record->framing = (Framing){
        .pad = (uint8_t)hexadecimal(xml, "pad"),
        .level = (uint8_t)xml_number(xml, "level", 0),
        .chunk_bytes = (uint16_t)xml_number(xml, "chunk", 0),
        .method = (HetMethod)choice(xml, "compression", METHODS, COUNT_OF(METHODS), HET_UNSAID)};
}

static void read_extra(XmlReader *xml, ExtraKind extra, TapeRecord *record) {
    record->kind = TAPE_EXTRA;
    record->form = ROWS_8_BIT;
    record->extra = extra;
    record->framing.pad = (uint8_t)hexadecimal(xml, "pad");
    record->value = extra == EXTRA_GAP ? (uint32_t)xml_number(xml, "bytes", 0)
                                       : hexadecimal(xml, extra == EXTRA_MARKER ? "word" : "class");
    if (extra == EXTRA_GAP && record->value % 2 != 0) {
        xml_refuse(xml, "a gap is an even number of bytes");
    } else if (extra == EXTRA_MARKER && record->value >= SIMH_HALF_GAP) {
        xml_refuse(xml, "%08" PRIX32 " belongs to gaps and the end of medium", record->value);
    }
}

static uint64_t framed_size(const TapeRecord *record) {
    if (record->kind == TAPE_DATA ||
        (record->kind == TAPE_EXTRA && record->extra == EXTRA_RECORD)) {
        return 2 * SIMH_WORD_BYTES + record_size(record) + record_size(record) % 2;
    }
    return record->kind == TAPE_MARK         ? SIMH_WORD_BYTES
           : record->extra == EXTRA_GAP      ? record->value
           : record->extra == EXTRA_APPENDED ? record->rows
                                             : SIMH_WORD_BYTES;
}

static ReadResult read_object(TapeReader *reader, TapeRecord *record) {
    DescriptorReader *tape = reader->state;
    XmlEvent event = xml_next(tape->xml);
    event = event == XML_END ? xml_next(tape->xml) : event;
    if (event != XML_START) {
        return event == XML_DONE ? input_end_result(reader->input) : READ_FAILED;
    }
    for (unsigned extra = 0; extra < COUNT_OF(EXTRAS); extra++) {
        if (xml_is(tape->xml, EXTRAS[extra])) {
            read_extra(tape->xml, (ExtraKind)extra, record);
        }
    }
    if (record->kind != TAPE_EXTRA) {
        read_attributes(tape, record);
    }
    record_buffer_prepare(&tape->rows, record->form, 0);
    if (!xml_read_rows(tape->xml, &tape->rows, tape->spelling)) {
        return READ_FAILED;
    }
    record->bytes = tape->rows.bytes;
    record->rows = tape->rows.record.rows;
    record->offset = tape->offset;
    tape->offset += framed_size(record);
    return READ_OK;
}

typedef struct {
    XmlWriter *xml;
    RowSpelling spelling;
    RowForm form;
} DescriptorWriter;

// The root element waits for the first record, by when the writer's style has been set.
static DescriptorWriter *descriptor_of(TapeWriter *writer) {
    if (writer->state) {
        return writer->state;
    }
    const TapeStyle *style = &writer->style;
    const TapeFormat *container = style->container ? style->container : &TAPE_HTAP;
    DescriptorWriter *tape = writer->state = allocate(1, sizeof *tape);
    *tape = (DescriptorWriter){xml_writer_open(writer->output, "tape"),
                               {style->layout, usual_tape_code(container->form)},
                               container->form};
    xml_put_attribute(tape->xml, "container", container->name);
    xml_put_flag(tape->xml, "big-endian", style->dialect.big_endian);
    xml_put_attribute(tape->xml, "layout",
                      style->layout == LAYOUT_STRAIGHT ? "straight" : "interleaved");
    xml_put_attribute(tape->xml, "code", tape->spelling.code->name);
    return tape;
}

static void put_hexadecimal(XmlWriter *xml, const char *name, uint32_t value, int digits) {
    char text[sizeof "FFFFFFFF"];
    snprintf(text, sizeof text, "%0*" PRIX32, digits, value);
    xml_put_attribute(xml, name, value ? text : NULL);
}

static void put_framing(XmlWriter *xml, Framing framing) {
    put_hexadecimal(xml, "pad", framing.pad, 2);
    if (framing.chunk_bytes) {
        xml_put_number(xml, "chunk", framing.chunk_bytes);
    }
    xml_put_attribute(xml, "compression", METHODS[framing.method]);
    if (framing.level) {
        xml_put_number(xml, "level", framing.level);
    }
}

static void write_record(TapeWriter *writer, const TapeRecord *record) {
    const DescriptorWriter *tape = descriptor_of(writer);
    xml_start(tape->xml, record->kind == TAPE_MARK ? "mark" : "record");
    xml_put_number(tape->xml, "n", writer->count);
    if (record->kind == TAPE_MARK) {
        put_hexadecimal(tape->xml, "pad", record->framing.pad, 2);
        if (record->value > 0) {
            xml_put_number(tape->xml, "frames", record->value + 1);
        }
    } else {
        xml_put_attribute(tape->xml, "form",
                          record->form == tape->form ? NULL : FORMS[record->form]);
        xml_put_flag(tape->xml, "flagged", record->flagged);
        put_framing(tape->xml, record->framing);
        xml_write_rows(tape->xml, record, tape->spelling);
    }
    xml_end(tape->xml);
}

static void write_extra(TapeWriter *writer, const TapeRecord *extra) {
    const DescriptorWriter *tape = descriptor_of(writer);
    xml_start(tape->xml, EXTRAS[extra->extra]);
    if (extra->extra == EXTRA_GAP) {
        xml_put_number(tape->xml, "bytes", extra->value);
    } else if (extra->extra == EXTRA_MARKER) {
        put_hexadecimal(tape->xml, "word", extra->value, 8);
    } else if (extra->extra == EXTRA_RECORD) {
        put_hexadecimal(tape->xml, "class", extra->value, 1);
        put_hexadecimal(tape->xml, "pad", extra->framing.pad, 2);
    }
    xml_write_rows(tape->xml, extra, tape->spelling);
    xml_end(tape->xml);
}

static void end_writing(TapeWriter *writer) {
    xml_writer_close(descriptor_of(writer)->xml);
}

const TapeFormat TAPE_XML = {
    .name = "xml",
    .description = "tape descriptor",
    .kind = OUTPUT_TEXT,
    .form = ROWS_9_BIT, // unless a record says otherwise
    .descriptor = true,
    .keeps_flags = true,
    .keeps_empty = true,
    .extras = ~0U,
    .most_rows = TAPE_MAX_RECORD_BYTES,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_object,
    .end_reading = end_reading,
    .write = write_record,
    .write_extra = write_extra,
    .end_writing = end_writing,
};
