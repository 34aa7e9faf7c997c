// The listing descriptor: schemas/listing.xsd.
#include "formats/base/bytes.h"
#include "formats/listing/listing.h"
#include "formats/xml/xml_reader.h"
#include "formats/xml/xml_writer.h"

enum { ESCAPE_DIGITS = 4 };

typedef struct {
    XmlReader *xml;
    uint64_t pages;
    bool feed_pending; // a page has begun, and no line has been given for it
    bool line_waiting; // behind the blank line that took the feed
    PrintLine line;
    LIST(CodePoint) code_points;
} XmlListing;

static Bid sniff(Sample sample) {
    return xml_sniff(sample, "listing") ? BID_CERTAIN : BID_NONE;
}

static bool begin_reading(ListingReader *reader) {
    XmlReader *xml = xml_reader_open(reader->input, "listing");
    if (xml) {
        XmlListing *listing = reader->state = allocate(1, sizeof *listing);
        listing->xml = xml;
    }
    return xml != NULL;
}

static void end_reading(ListingReader *reader) {
    XmlListing *listing = reader->state;
    xml_reader_close(listing->xml);
    free(listing->code_points.items);
    free(listing);
}

// `*text` follows a backslash.
static bool take_escape(const char **text, CodePoint *code_point) {
    if (**text == '\\') {
        *code_point = utf8_next(text);
        return true;
    }
    char digits[ESCAPE_DIGITS + 1] = "";
    uint64_t value = 0;
    if (**text != 'u' || strnlen(*text + 1, ESCAPE_DIGITS) < ESCAPE_DIGITS) {
        return false;
    }
    memcpy(digits, *text + 1, ESCAPE_DIGITS);
    *text += 1 + ESCAPE_DIGITS;
    bool sound = parse_number(digits, 16, UINT16_MAX, &value);
    *code_point = (CodePoint)value;
    return sound && (value < 0xD800 || value > 0xDFFF);
}

static bool read_text(XmlListing *listing, bool escaped) {
    const char *text = xml_content(listing->xml);
    listing->code_points.count = 0;
    while (text && *text) {
        CodePoint code_point = utf8_next(&text);
        const char *fault = NULL;
        if (escaped && code_point == '\\' && !take_escape(&text, &code_point)) {
            fault = "a backslash in an escaped line starts \\\\ or \\u and four hexadecimal digits";
        } else if (code_point == '\n' || code_point == '\r') {
            fault = "a line holds a line end; each line is an element of its own";
        } else if (listing->code_points.count == TEXT_MAX_COLUMNS) {
            fault = "the line is longer than 65536 characters";
        }
        if (fault) {
            xml_refuse(listing->xml, "%s", fault);
            return false;
        }
        LIST_ADD(&listing->code_points, code_point);
    }
    listing->line.code_points = listing->code_points.items;
    listing->line.length = listing->code_points.count;
    return text != NULL;
}

static bool read_element(XmlListing *listing) {
    XmlReader *xml = listing->xml;
    uint64_t channel = xml_number(xml, "channel", 0);
    uint64_t skip = xml_number(xml, "skip", 0);
    // The schema says as much, but a streaming validator may not have spoken yet.
    if (channel > CARRIAGE_CHANNELS || skip >= PRINT_MAX_ADVANCE || (channel > 0 && skip > 0)) {
        xml_refuse(xml, "a line has a channel up to %d or a skip below %d, and not both",
                   CARRIAGE_CHANNELS, PRINT_MAX_ADVANCE);
    }
    listing->line = (PrintLine){
        .channel = (unsigned)channel,
        .advance = channel == 0 && xml_is(xml, "line") ? (unsigned)skip + 1 : 0,
        .place = xml_place(xml),
        .unended = xml_flag(xml, "unended"),
        .no_control = xml_flag(xml, "no-control"),
    };
    return read_text(listing, xml_flag(xml, "escaped"));
}

// A page's feed goes with its first line. If that has a movement of its own, a blank line takes it.
static void give_line(XmlListing *listing, PrintLine *line) {
    *line = listing->line;
    if (listing->feed_pending && line->advance != 1) {
        *line = (PrintLine){.place = line->place};
        listing->line.advance -= listing->line.advance > 0;
        listing->line_waiting = true;
    }
    if (listing->feed_pending) {
        line->channel = HEAD_OF_FORM;
        line->advance = 0;
    }
    listing->feed_pending = false;
}

static ReadResult read_line(ListingReader *reader, PrintLine *line) {
    XmlListing *listing = reader->state;
    if (listing->line_waiting) {
        listing->line_waiting = false;
        *line = listing->line;
        return READ_OK;
    }
    XmlEvent event = XML_END;
    while ((event = xml_next(listing->xml)) == XML_START || event == XML_END) {
        if (event == XML_START && xml_is(listing->xml, "page")) {
            listing->feed_pending = listing->pages++ > 0 || xml_flag(listing->xml, "feed");
        } else if (event == XML_START) {
            if (!read_element(listing)) {
                return READ_FAILED;
            }
            give_line(listing, line);
            return READ_OK;
        } else if (listing->feed_pending) {
            listing->feed_pending = false;
            *line = (PrintLine){.channel = HEAD_OF_FORM, .place = xml_place(listing->xml)};
            return READ_OK;
        }
    }
    return event == XML_DONE ? READ_END : READ_FAILED;
}

typedef struct {
    XmlWriter *xml;
    char *text;
    size_t capacity;
} XmlPrinter;

static void begin_writing(ListingWriter *writer) {
    XmlPrinter *printer = writer->state = allocate(1, sizeof *printer);
    printer->xml = xml_writer_open(writer->output, "listing");
}

static void end_writing(ListingWriter *writer) {
    XmlPrinter *printer = writer->state;
    xml_writer_close(printer->xml);
    free(printer->text);
    free(printer);
}

static bool needs_escape(CodePoint code_point) {
    return (code_point_is_control(code_point) && code_point != '\t') || code_point == 0xFFFE ||
           code_point == 0xFFFF;
}

static const char *spell(XmlPrinter *printer, const PrintLine *line, bool escaped) {
    size_t most = (2 + ESCAPE_DIGITS) * line->length + 1;
    char *end = printer->text = reserve(printer->text, &printer->capacity, most, 1);
    for (size_t i = 0; i < line->length; i++) {
        CodePoint code_point = line->code_points[i];
        if (escaped && needs_escape(code_point)) {
            end += snprintf(end, 3 + ESCAPE_DIGITS, "\\u%04X", (unsigned)code_point);
            continue;
        }
        if (escaped && code_point == '\\') {
            *end++ = '\\';
        }
        end += utf8_encode(code_point, end);
    }
    *end = '\0';
    return printer->text;
}

static void write_line(ListingWriter *writer, const PrintLine *line) {
    XmlPrinter *printer = writer->state;
    XmlWriter *xml = printer->xml;
    if (writer->count > 0 && line->channel == HEAD_OF_FORM) {
        xml_end(xml);
    }
    if (writer->count == 0 || line->channel == HEAD_OF_FORM) {
        xml_start(xml, "page");
        xml_put_flag(xml, "feed", writer->count == 0 && line->channel == HEAD_OF_FORM);
    }
    xml_start(xml, print_line_overprints(line) ? "overprint" : "line");
    if (line->channel > HEAD_OF_FORM) {
        xml_put_number(xml, "channel", line->channel);
    } else if (line->channel == 0 && line->advance > 1) {
        xml_put_number(xml, "skip", line->advance - 1);
    }
    bool escaped = false;
    for (size_t i = 0; i < line->length && !escaped; i++) {
        escaped = needs_escape(line->code_points[i]);
    }
    xml_put_flag(xml, "escaped", escaped);
    xml_put_flag(xml, "unended", line->unended);
    xml_put_flag(xml, "no-control", line->no_control);
    xml_put_text(xml, spell(printer, line, escaped));
    xml_end(xml);
}

const ListingFormat LISTING_XML = {
    .name = "xml",
    .description = "listing descriptor",
    .takes = TAKES_CHANNELS | TAKES_TABS_AND_BACKSPACES,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_line,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_line,
    .end_writing = end_writing,
};
