// A stream: a line feed advances, a form feed starts a page, and a bare carriage return overprints.
#include "formats/listing/listing.h"
#include "formats/xml/xml.h"

typedef enum { MOVE_LINE, MOVE_PAGE, MOVE_NONE } Movement;

// On the printers of DEC, DLE to DC4 and VT move the paper, DC3 by one line.
enum { DLE = 020, DC3 = 023, DC4 = 024 };

typedef struct {
    TextReader *text;
    bool return_ends_line; // as the old Macintosh saved text
    bool quoting_settled;
    TextLine rest; // what remains of the line being taken apart at its form feeds
    bool has_rest;
    Movement movement; // before the next piece
    unsigned blank_lines;
    bool told_of_motion;
} TextListing;

static Bid sniff(Sample sample) {
    Bid bid = text_is_markup(sample) ? BID_NONE : text_bid(sample);
    return bid == BID_NONE ? BID_NONE : BID_FITS;
}

static bool begin_reading(ListingReader *reader) {
    TextOptions options = reader->options.text;
    options.keep_tabs = reader->options.verbatim && options.tab_width == 0;
    TextReader *text = text_reader_open(reader->input, &options);
    if (text) {
        Sample sample = text_reader_sample(text);
        bool return_ends_line = sample.size > 0 && !memchr(sample.bytes, '\n', sample.size);
        TextListing *listing = reader->state = allocate(1, sizeof *listing);
        *listing = (TextListing){.text = text,
                                 .return_ends_line = return_ends_line,
                                 .quoting_settled = options.quotes != QUOTES_UNSAID};
    }
    return text != NULL;
}

static void end_reading(ListingReader *reader) {
    TextListing *listing = reader->state;
    text_reader_close(listing->text);
    free(listing);
}

static void follow_paper_motion(const ListingReader *reader, TextListing *listing) {
    TextLine *line = &listing->rest;
    if (line->length > 0 && line->code_points[0] == DC3 && line->number > 1 &&
        (listing->movement == MOVE_NONE || listing->return_ends_line)) {
        listing->movement = MOVE_LINE;
        line->code_points++;
        line->length--;
    }
    for (size_t i = 0; i < line->length && !listing->told_of_motion; i++) {
        CodePoint code_point = line->code_points[i];
        if (code_point == '\v' || (code_point >= DLE && code_point <= DC4)) {
            listing->told_of_motion = true;
            diag_note(reader->diag, at_line(reader->input->name, line->number, (unsigned)i + 1),
                      "%s may have moved the paper; it and any more such are kept as characters",
                      code_point_name(code_point).text);
        }
    }
}

static ReadResult fetch_line(const ListingReader *reader, TextListing *listing) {
    TextLine *line = &listing->rest;
    ReadResult result = text_read_line(listing->text, line);
    listing->has_rest = result == READ_OK;
    if (listing->has_rest && line->end == LINE_END_CR && listing->return_ends_line) {
        line->end = LINE_END_LF;
    }
    if (listing->has_rest && !reader->options.verbatim) {
        follow_paper_motion(reader, listing);
    }
    if (listing->has_rest && !listing->quoting_settled) {
        Quoting quoting = text_quoting(line->code_points, line->length);
        listing->quoting_settled = quoting != QUOTING_NO_SIGN;
        if (quoting >= QUOTING_OPTIONAL) {
            diag_note(reader->diag, at_line(reader->input->name, line->number, 0),
                      "the quotation marks around the line are printed; if a spreadsheet added "
                      "them, --quotes strip removes them");
        }
    }
    return result;
}

// Blank lines are held back, to become the advance of the line after them. Where none follows on
// the page, the last of them is that line.
static bool release_blank_lines(TextListing *listing, PrintLine *line) {
    line->length = 0;
    line->advance = listing->blank_lines;
    listing->blank_lines = 0;
    return line->advance > 0;
}

// Takes the text up to the next form feed or line end. Returns whether that gave a line.
static bool take_piece(const ListingReader *reader, TextListing *listing, PrintLine *line) {
    TextLine *rest = &listing->rest;
    size_t length = 0;
    while (length < rest->length && rest->code_points[length] != '\f') {
        length++;
    }
    bool fed = length < rest->length;
    bool returned = !fed && rest->end == LINE_END_CR;
    Movement before = listing->movement;
    line->code_points = rest->code_points;
    line->length = length;
    line->place = at_line(reader->input->name, rest->number, 0);
    rest->code_points += length + fed;
    rest->length -= length + fed;
    listing->has_rest = fed;
    listing->movement = fed ? MOVE_PAGE : returned ? MOVE_NONE : MOVE_LINE;

    if (length == 0 && before == MOVE_LINE && !returned) {
        listing->blank_lines += !fed;
        bool must_release = fed || listing->blank_lines == PRINT_MAX_ADVANCE;
        return must_release && release_blank_lines(listing, line);
    }
    line->channel = before == MOVE_PAGE ? HEAD_OF_FORM : 0;
    line->advance = before == MOVE_LINE ? listing->blank_lines + 1 : 0;
    line->unended =
        fed || (rest->end == LINE_END_NONE && (length == 0 || reader->options.verbatim));
    listing->blank_lines = 0;
    return true;
}

static ReadResult read_line(ListingReader *reader, PrintLine *line) {
    TextListing *listing = reader->state;
    for (;;) {
        ReadResult result = listing->has_rest ? READ_OK : fetch_line(reader, listing);
        if (result == READ_END && listing->movement == MOVE_NONE && reader->options.verbatim) {
            listing->movement = MOVE_LINE;
            *line = (PrintLine){.unended = true};
            return READ_OK;
        }
        if (result != READ_OK) {
            return result == READ_END && release_blank_lines(listing, line) ? READ_OK : result;
        }
        if (take_piece(reader, listing, line)) {
            return READ_OK;
        }
    }
}

// The state is whether the latest line was unended. Its end waits for the next line's movement.
static void begin_writing(ListingWriter *writer) {
    writer->state = allocate(1, sizeof(bool));
}

static void write_line(ListingWriter *writer, const PrintLine *line) {
    bool *unended = writer->state;
    if (writer->count > 0 && !(*unended && line->channel == HEAD_OF_FORM)) {
        output_byte(writer->output, print_line_overprints(line) ? '\r' : '\n');
    }
    if (line->channel == HEAD_OF_FORM) {
        output_byte(writer->output, '\f');
    }
    for (unsigned i = 1; line->channel == 0 && i < line->advance; i++) {
        output_byte(writer->output, '\n');
    }
    output_print_line(writer->output, line);
    *unended = line->unended;
}

static void end_writing(ListingWriter *writer) {
    if (writer->count > 0 && !*(bool *)writer->state) {
        output_byte(writer->output, '\n');
    }
    free(writer->state);
}

const ListingFormat LISTING_TEXT = {
    .name = "text",
    .description = "listing with form feeds",
    .takes = TAKES_TABS_AND_BACKSPACES,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_line,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_line,
    .end_writing = end_writing,
};
