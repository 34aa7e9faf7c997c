// A drawing of the cards, one below another, in thousandths of an inch. The height belongs in the
// first line but is known last, so the cards wait in a spool. Each also carries its holes in an
// attribute, from which the deck can be read back.
#include <inttypes.h>

#include "formats/card/deck.h"
#include "formats/stream/spool.h"
#include "formats/text/escape.h"
#include "formats/xml/xml_reader.h"

enum {
    CARD_WIDTH = 7375,
    CARD_HEIGHT = 3250,
    COLUMN_PITCH = 87,
    FIRST_COLUMN = 251, // to the centre of the hole
    ROW_PITCH = 250,    // row 12 is one pitch from the top
    HOLE_WIDTH = 55,
    HOLE_HEIGHT = 125,
    MARGIN = 125,
    UNITS_PER_PIXEL = 8,
    ROWS = 12,
};

static const char HOLES_ATTRIBUTE[] = "data-holes";
static const char DECK_CLASS[] = "orthotools-deck";

typedef struct {
    Spool *spool;
    Output *cards;
} Drawing;

static int column_x(size_t column) {
    return FIRST_COLUMN + COLUMN_PITCH * (int)column;
}

static int row_y(int row_from_top) {
    return ROW_PITCH * (row_from_top + 1);
}

// What the maker printed on every card: the digits of each row, and the numbers of the columns.
static void draw_blank_card(Output *output) {
    output_printf(
        output,
        "<g id=\"stock\">\n<path class=\"paper\" d=\"M185 0H%dq125 0 125 125V%dq0 125-125 "
        "125H125q-125 0-125-125V320z\"/>\n",
        CARD_WIDTH - 125, CARD_HEIGHT - 125);
    for (int digit = 0; digit <= 9; digit++) {
        output_printf(output, "<text class=\"digits\" y=\"%d\" x=\"", row_y(digit + 2) + 38);
        for (size_t column = 0; column < CARD_COLUMNS; column++) {
            output_printf(output, "%s%d", column ? " " : "", column_x(column));
        }
        output_string(output, "\">");
        memset(output_claim(output, CARD_COLUMNS), '0' + digit, CARD_COLUMNS);
        output_string(output, "</text>\n");
    }
    output_string(output, "<g id=\"numbers\" class=\"numbers\">");
    for (size_t column = 0; column < CARD_COLUMNS; column++) {
        output_printf(output, "<text x=\"%d\" y=\"%d\">%zu</text>", column_x(column),
                      row_y(2) + 145, column + 1);
    }
    output_printf(output, "</g>\n<use xlink:href=\"#numbers\" y=\"%d\"/>\n</g>\n", 9 * ROW_PITCH);
}

static void draw_heading(Output *output, uint64_t cards) {
    int width = CARD_WIDTH + 2 * MARGIN;
    uint64_t height = MARGIN + cards * (CARD_HEIGHT + MARGIN);
    output_printf(output,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" "
                  "xmlns:xlink=\"http://www.w3.org/1999/xlink\" class=\"%s\" width=\"%d\" "
                  "height=\"%" PRIu64 "\" viewBox=\"0 0 %d %" PRIu64 "\">\n",
                  DECK_CLASS, width / UNITS_PER_PIXEL, height / UNITS_PER_PIXEL, width, height);
    output_string(output,
                  "<style>\n"
                  "text{text-anchor:middle;text-rendering:geometricPrecision;"
                  "font-family:Helvetica,Arial,'Liberation Sans',sans-serif}\n"
                  ".paper{fill:#f3e6c4;stroke:#c2ae7e;stroke-width:8}\n"
                  ".digits{font-size:104px;fill:#97804f}\n"
                  ".numbers text{font-size:52px;fill:#97804f}\n"
                  ".printing{font:124px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1d2440}\n"
                  ".holes{fill:#26211c}\n"
                  "</style>\n<defs>\n");
    draw_blank_card(output);
    output_string(output, "</defs>\n");
}

// A card that does not say which columns were printed shows every character that the code knows.
static void draw_printing(Output *output, const Card *card, const PunchCode *code) {
    char text[CARD_TEXT_BYTES];
    char *end = text;
    for (size_t column = 0; column < CARD_COLUMNS; column++) {
        int character = character_of_holes(code, card->holes[column]);
        bool printed = card_is_printed(card, column) || !card_has_printing(card);
        if (card->holes[column] != 0 && character != NO_CHARACTER && printed) {
            output_printf(output, "%s%d", end == text ? "<text class=\"printing\" x=\"" : " ",
                          column_x(column));
            // Few fonts have the credit sign's own character.
            end += utf8_encode(
                code->code_points[character] == U'␍' ? U'©' : code->code_points[character], end);
        }
    }
    *end = '\0';
    if (end > text) {
        output_string(output, "\" y=\"148\">");
        output_markup_text(output, text);
        output_string(output, "</text>\n");
    }
}

static void draw_holes(Output *output, const Card *card) {
    output_string(output, "<path class=\"holes\" d=\"");
    for (size_t column = 0; column < CARD_COLUMNS; column++) {
        for (int row = 0; row < ROWS; row++) {
            if (card->holes[column] & ROW_12 >> row) {
                output_printf(output, "M%d %dh%dv%dh-%dz", column_x(column) - HOLE_WIDTH / 2,
                              row_y(row) - HOLE_HEIGHT / 2, HOLE_WIDTH, HOLE_HEIGHT, HOLE_WIDTH);
            }
        }
    }
    output_string(output, "\"/>\n");
}

static void begin_writing(DeckWriter *writer) {
    Drawing *drawing = writer->state = allocate(1, sizeof *drawing);
    drawing->spool = spool_new(writer->diag);
    drawing->cards = spool_output(drawing->spool);
}

static void write_card(DeckWriter *writer, const Card *card) {
    Output *output = ((Drawing *)writer->state)->cards;
    char octal[CARD_OCTAL_BYTES];
    card_to_octal(card, false, octal);
    output_printf(output,
                  "<g transform=\"translate(%d %" PRIu64 ")\" %s=\"%s\">\n"
                  "<title>Card %" PRIu64 "</title><use xlink:href=\"#stock\"/>\n",
                  MARGIN, MARGIN + writer->cards * (CARD_HEIGHT + MARGIN), HOLES_ATTRIBUTE, octal,
                  writer->cards + 1);
    draw_printing(output, card, writer->code);
    draw_holes(output, card);
    output_string(output, "</g>\n");
}

static void end_writing(DeckWriter *writer) {
    Drawing *drawing = writer->state;
    output_close(drawing->cards);
    draw_heading(writer->output, writer->cards);
    output_copy(writer->output, spool_input(drawing->spool, writer->output->name));
    output_string(writer->output, "</svg>\n");
    spool_free(drawing->spool);
    free(drawing);
}

// Only a drawing made here holds cards.
static Bid sniff(Sample sample) {
    char start[512] = "";
    if (!xml_sniff(sample, "svg")) {
        return BID_NONE;
    }
    memcpy(start, sample.bytes, sample.size < sizeof start ? sample.size : sizeof start - 1);
    return strstr(start, DECK_CLASS) ? BID_CERTAIN : BID_NONE;
}

static bool begin_reading(DeckReader *reader) {
    if (sniff(input_sample(reader->input)) == BID_NONE) {
        diag_trouble(reader->diag, at_file(reader->input->name),
                     "not a drawing that deckconv made, so it holds no cards");
        return false;
    }
    reader->state = xml_reader_open_foreign(reader->input, "svg");
    return reader->state != NULL;
}

static void end_reading(DeckReader *reader) {
    xml_reader_close(reader->state);
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    XmlReader *xml = reader->state;
    XmlEvent event = XML_END;
    while ((event = xml_next(xml)) == XML_START || event == XML_END) {
        const char *octal = event == XML_START ? xml_attribute(xml, HOLES_ATTRIBUTE) : NULL;
        if (octal && card_from_octal(octal, &entry->card) == 0) {
            return READ_OK;
        }
        if (octal) {
            xml_refuse(xml, "%s takes four octal digits a column", HOLES_ATTRIBUTE);
        }
    }
    return event == XML_DONE ? READ_END : READ_FAILED;
}

const DeckFormat DECK_SVG = {
    .name = "svg",
    .description = "drawing of cards",
    .kind = OUTPUT_TEXT,
    .keeps = KEEPS_PRINTING,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_card,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_card,
    .end_writing = end_writing,
};
