// Green-bar paper: a <pre> for each sheet, with overprints laid over their lines. The document
// needs no other file and has no script.
#include "formats/base/embedded.h"
#include "formats/listing/html_text.h"
#include "formats/listing/listing.h"
#include "formats/stream/spool.h"
#include "formats/text/escape.h"
#include "formats/xml/xml.h"

typedef struct {
    bool sheet_open;
    bool feed_pending; // the paper has been ejected, but nothing is on the new sheet yet
    unsigned lines;    // begun on this sheet
} Paper;

static void begin_writing(ListingWriter *writer) {
    Output *output = writer->output;
    writer->state = allocate(1, sizeof(Paper));
    output_string(output, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                          "<meta name=\"viewport\" content=\"width=device-width\">\n<title>");
    output_markup_text(output, writer->options.title ? writer->options.title : "Listing");
    output_printf(output, "</title>\n<style>\n:root { --lines: %u; }\n",
                  writer->options.form.page_length);
    output_string(output, embedded_file("formats/listing/assets/listing.css")->text);
    output_string(output, "</style>\n</head>\n<body>\n");
}

static void close_sheet(ListingWriter *writer) {
    Paper *paper = writer->state;
    if (paper->sheet_open) {
        output_string(writer->output, paper->lines > 0 ? "\n</pre>\n" : "</pre>\n");
    }
    paper->sheet_open = false;
}

static void open_sheet(ListingWriter *writer) {
    Paper *paper = writer->state;
    close_sheet(writer);
    output_printf(writer->output, "<pre class=\"%s\">\n",
                  paper->feed_pending ? CLASS_AFTER_FORM_FEED : "sheet");
    *paper = (Paper){.sheet_open = true};
}

static void begin_line(ListingWriter *writer) {
    Paper *paper = writer->state;
    if (!paper->sheet_open || paper->feed_pending ||
        paper->lines == writer->options.form.page_length) {
        open_sheet(writer);
    }
    if (paper->lines++ > 0) {
        output_byte(writer->output, '\n');
    }
}

static void write_text(ListingWriter *writer, const PrintLine *line) {
    bool told = false;
    for (size_t i = 0; i < line->length; i++) {
        CodePoint code_point = line->code_points[i];
        if (code_point == '&' || code_point == '<' || code_point == '>') {
            output_string(writer->output, code_point == '&'   ? "&amp;"
                                          : code_point == '<' ? "&lt;"
                                                              : "&gt;");
        } else if (code_point >= ' ' && code_point < 0x7F) {
            output_byte(writer->output, (uint8_t)code_point);
        } else {
            CodePoint shown = code_point >= ' ' && code_point_is_control(code_point)
                                  ? CODE_POINT_REPLACEMENT
                                  : code_point_for_markup(code_point);
            output_code_point(writer->output, shown);
            if (shown != code_point && !told) {
                told = true;
                diag_loss(writer->diag, line->place,
                          "html cannot hold %s, and shows a picture of it",
                          code_point_name(code_point).text);
            }
        }
    }
}

static void write_line(ListingWriter *writer, const PrintLine *line) {
    Paper *paper = writer->state;
    bool overprint = print_line_overprints(line) && paper->sheet_open && !paper->feed_pending;
    if (line->channel == HEAD_OF_FORM) {
        if (paper->feed_pending) {
            open_sheet(writer);
        }
        paper->feed_pending = true;
        if (line->unended && line->length == 0) {
            return;
        }
    }
    unsigned lines = line->channel == 0 && line->advance > 0 ? line->advance : !overprint;
    for (unsigned i = 0; i < lines; i++) {
        begin_line(writer);
    }
    output_string(writer->output, overprint ? "<span class=\"" CLASS_OVERPRINT "\">" : "");
    write_text(writer, line);
    output_string(writer->output, overprint ? "</span>" : "");
}

static void end_writing(ListingWriter *writer) {
    Paper *paper = writer->state;
    if (writer->count == 0) {
        open_sheet(writer);
    }
    close_sheet(writer);
    if (paper->feed_pending) {
        output_string(writer->output, "<pre class=\"" CLASS_AFTER_FORM_FEED "\" hidden></pre>\n");
    }
    output_string(writer->output, "</body>\n</html>\n");
    free(paper);
}

// The parser pushes and a reader pulls, so the text waits in a spool.
typedef struct {
    Spool *spool;
    ListingReader *text;
} Extract;

// A first line that merely reads <HTML> is print.
static Bid sniff(Sample sample) {
    return xml_sniff(sample, "html") && text_is_markup(sample) ? BID_CERTAIN : BID_NONE;
}

static void end_reading(ListingReader *reader) {
    Extract *extract = reader->state;
    listing_reader_close(extract->text);
    spool_free(extract->spool);
    free(extract);
}

static bool begin_reading(ListingReader *reader) {
    Extract *extract = reader->state = allocate(1, sizeof *extract);
    extract->spool = spool_new(reader->diag);
    Output *text = spool_output(extract->spool);
    bool sound = html_to_text(reader->input, text);
    if (output_close(text) && sound) {
        ListingOptions options = {.format = listing_format_named("text"),
                                  .text = {.encoding = "UTF-8",
                                           .tab_width = reader->options.text.tab_width,
                                           .quotes = QUOTES_KEEP}};
        extract->text =
            listing_reader_new(spool_input(extract->spool, reader->input->name), &options);
    }
    if (!extract->text) {
        end_reading(reader);
        return false;
    }
    return true;
}

static ReadResult read_line(ListingReader *reader, PrintLine *line) {
    return listing_read(((Extract *)reader->state)->text, line);
}

const ListingFormat LISTING_HTML = {
    .name = "html",
    .description = "listing on green-bar pages",
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_line,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_line,
    .end_writing = end_writing,
};
