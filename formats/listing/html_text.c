#include "formats/listing/html_text.h"

#include <libxml/HTMLparser.h>

#include "formats/xml/xml_reader.h"

typedef struct {
    Input *html;
    htmlParserCtxtPtr parser;
    uint64_t offset_at_event;
    bool refused;
    Output *text;
    unsigned depth; // of <pre> elements
    bool found;
    bool at_start; // a line end straight after <pre> is no part of the text
    bool line_open;
    bool after_return; // a browser takes CR and CRLF for LF, but libxml2 passes them on
} Extraction;

static bool is(const xmlChar *text, const char *expected) {
    return xmlStrEqual(text, (const xmlChar *)expected);
}

static bool has_class(const xmlChar **attributes, const char *name) {
    for (; attributes && attributes[0]; attributes += 2) {
        if (is(attributes[0], "class")) {
            return is(attributes[1], name);
        }
    }
    return false;
}

static Extraction *begin_event(void *parser) {
    Extraction *extraction = ((htmlParserCtxtPtr)parser)->_private;
    extraction->offset_at_event = extraction->html->offset;
    return extraction;
}

static void on_start(void *parser, const xmlChar *name, const xmlChar **attributes) {
    Extraction *extraction = begin_event(parser);
    extraction->after_return = false;
    if (is(name, "pre")) {
        extraction->depth++;
        extraction->found = extraction->at_start = true;
        output_string(extraction->text, has_class(attributes, CLASS_AFTER_FORM_FEED) ? "\f" : "");
    } else if (extraction->depth > 0 && has_class(attributes, CLASS_OVERPRINT)) {
        output_byte(extraction->text, '\r');
    } else if (extraction->depth > 0 && is(name, "br")) {
        output_byte(extraction->text, '\n');
        extraction->line_open = false;
    }
}

static void on_end(void *parser, const xmlChar *name) {
    Extraction *extraction = begin_event(parser);
    if (is(name, "pre") && extraction->depth > 0) {
        extraction->depth--;
        output_string(extraction->text, extraction->line_open ? "\n" : "");
        extraction->line_open = false;
    }
}

static void on_text(void *parser, const xmlChar *bytes, int size) {
    Extraction *extraction = begin_event(parser);
    for (int i = 0; extraction->depth > 0 && i < size; i++) {
        bool completes_crlf = extraction->after_return && bytes[i] == '\n';
        extraction->after_return = bytes[i] == '\r';
        if (completes_crlf) {
            continue;
        }
        uint8_t byte = extraction->after_return ? '\n' : bytes[i];
        if (!extraction->at_start || byte != '\n') {
            output_byte(extraction->text, byte);
            extraction->line_open = byte != '\n';
        }
        extraction->at_start = false;
    }
}

// The parser has no limits of its own, and takes time with the square of a tag's length or depth.
static int read_bytes(void *context, char *bytes, int size) {
    Extraction *extraction = context;
    Input *html = extraction->html;
    bool too_long = html->offset - extraction->offset_at_event > XML_MAX_MARKUP_BYTES;
    if (!extraction->refused && (too_long || extraction->parser->nameNr > HTML_MAX_DEPTH)) {
        extraction->refused = true;
        diag_trouble(html->diag, at_offset(html->name, extraction->offset_at_event),
                     too_long ? "a tag or comment is longer than %d bytes"
                              : "elements are nested more than %d deep",
                     too_long ? (int)XML_MAX_MARKUP_BYTES : (int)HTML_MAX_DEPTH);
    }
    return extraction->refused ? 0 : (int)input_read(html, bytes, (size_t)size);
}

bool html_to_text(Input *html, Output *text) {
    htmlParserCtxtPtr parser = htmlNewParserCtxt();
    if (!parser) {
        memory_exhausted();
    }
    Extraction extraction = {
        .html = html, .parser = parser, .offset_at_event = html->offset, .text = text};
    // With only these handlers the parser builds no tree, and so needs little memory.
    *parser->sax = (xmlSAXHandler){.startElement = on_start,
                                   .endElement = on_end,
                                   .characters = on_text,
                                   .ignorableWhitespace = on_text};
    parser->_private = &extraction;
    xmlFreeDoc(htmlCtxtReadIO(parser, read_bytes, NULL, &extraction, NULL, NULL,
                              HTML_PARSE_NONET | HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING));
    htmlFreeParserCtxt(parser);
    if (extraction.refused) {
        return false;
    }
    if (input_skip_rest(html) > 0) {
        diag_trouble(html->diag, at_file(html->name), "the HTML cannot be read to its end");
    } else if (!extraction.found) {
        diag_trouble(html->diag, at_file(html->name),
                     "the HTML has no <pre> element, so no listing");
    }
    return !diag_in_trouble(html->diag);
}
