// The deck descriptor: schemas/deck.xsd. The state of a reader is an XmlDeck, and of a writer its
// XmlWriter.
#include "formats/base/bytes.h"
#include "formats/card/deck.h"
#include "formats/xml/xml_reader.h"
#include "formats/xml/xml_writer.h"

static const char *const EDGE_NAMES[] = {"column-0", "column-81"};

typedef struct {
    XmlReader *xml;
    const PunchCode *code;
    CardDoubts doubts;
} XmlDeck;

static Bid sniff(Sample sample) {
    return xml_sniff(sample, "deck") ? BID_CERTAIN : BID_NONE;
}

static bool begin_reading(DeckReader *reader) {
    XmlReader *xml = xml_reader_open(reader->input, "deck");
    if (!xml) {
        return false;
    }
    const char *name = xml_attribute(xml, "code");
    const PunchCode *code = name ? punch_code_named(name) : NULL;
    XmlDeck *deck = reader->state = allocate(1, sizeof *deck);
    *deck = (XmlDeck){.xml = xml, .code = code ? code : reader->options.code};
    if (!reader->code_given) {
        reader->options.code = deck->code;
    }
    return true;
}

static void end_reading(DeckReader *reader) {
    XmlDeck *deck = reader->state;
    xml_reader_close(deck->xml);
    free(deck);
}

static bool parse_printed(const char *text, Card *card) {
    while (*(text += strspn(text, " "))) {
        ColumnRange range;
        if (!scan_columns(&text, &range)) {
            return false;
        }
        for (size_t i = 0; i < range.count; i++) {
            card_set_printed(card, range.first + i, true);
        }
    }
    return true;
}

// The schema has checked the digits of the stock and the edges.
static void read_marks(XmlReader *xml, Card *card) {
    const char *text = xml_attribute(xml, "printed");
    if (text && !parse_printed(text, card)) {
        xml_refuse(xml, "printed=\"%s\" is no list of columns from 1 to 80, such as 1-6 9", text);
    }
    uint64_t value = 0;
    if ((text = xml_attribute(xml, "stock")) && parse_number(text, 16, 0xFFFFFF, &value)) {
        for (size_t i = 0; i < CARD_STOCK_BYTES; i++) {
            card->stock[i] = (uint8_t)(value >> 8 * (CARD_STOCK_BYTES - 1 - i));
        }
    }
    for (size_t i = 0; i < COUNT_OF(EDGE_NAMES); i++) {
        if ((text = xml_attribute(xml, EDGE_NAMES[i])) &&
            parse_number(text, 8, HOLES_MASK, &value)) {
            card->edges[i] = (Holes)value;
        }
    }
}

static bool punch_text(const XmlDeck *deck, const char *text, Card *card) {
    for (size_t column = 1; *text; column++) {
        CodePoint code_point = utf8_next(&text);
        int character = character_of_code_point(deck->code, code_point);
        if (column > CARD_COLUMNS && code_point != ' ') {
            xml_refuse(deck->xml, "%s lies past column 80", code_point_name(code_point).text);
            return false;
        }
        if (character == NO_CHARACTER) {
            xml_refuse(deck->xml, "%s in column %zu has no punch in the %s code",
                       code_point_name(code_point).text, column, deck->code->name);
            return false;
        }
        if (column <= CARD_COLUMNS) {
            card->holes[column - 1] = deck->code->holes[character];
        }
    }
    return true;
}

static bool punch_octal(const XmlDeck *deck, const char *text, Card *card) {
    unsigned column = card_from_octal(text, card);
    if (column > 0) {
        xml_refuse(deck->xml,
                   "column %u: holes take four octal digits for each of up to 80 columns", column);
    }
    return column == 0;
}

static const CardDoubts *read_doubts(XmlDeck *deck) {
    const char *text = xml_attribute(deck->xml, "doubt");
    if (text && !card_doubts_parse(text, &deck->doubts)) {
        xml_refuse(deck->xml,
                   "doubt=\"%s\" is no list of columns with their rows, such as 17:12 18:3", text);
    }
    return text ? &deck->doubts : NULL;
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    XmlDeck *deck = reader->state;
    XmlEvent event = XML_END;
    while ((event = xml_next(deck->xml)) == XML_END ||
           (event == XML_START && xml_is(deck->xml, "end-of-file"))) {
        if (event == XML_START) {
            deck_signal_end_of_file(reader);
        }
    }
    if (event != XML_START) {
        return event == XML_DONE ? READ_END : READ_FAILED;
    }
    bool spelled = xml_is(deck->xml, "card");
    read_marks(deck->xml, &entry->card);
    reader->doubts = read_doubts(deck);
    const char *text = xml_content(deck->xml);
    if (!text || !(spelled ? punch_text : punch_octal)(deck, text, &entry->card)) {
        return READ_FAILED;
    }
    if (reader->doubts) {
        card_doubts_report(reader->doubts, &entry->card, reader->diag,
                           at_card(reader->input->name, entry->number, 0));
    }
    return READ_OK;
}

static void begin_writing(DeckWriter *writer) {
    writer->state = xml_writer_open(writer->output, "deck");
    xml_put_attribute(writer->state, "code", writer->code->name);
}

static void end_writing(DeckWriter *writer) {
    xml_writer_close(writer->state);
}

static void write_printed(XmlWriter *xml, const Card *card) {
    char text[4 * CARD_COLUMNS];
    size_t size = 0;
    for (unsigned first = 0, end = 0; first < CARD_COLUMNS; first = end + 1) {
        for (end = first; end < CARD_COLUMNS && card_is_printed(card, end);) {
            end++;
        }
        if (end > first) {
            size += (size_t)snprintf(text + size, sizeof text - size, " %u", first + 1);
        }
        if (end > first + 1) {
            size += (size_t)snprintf(text + size, sizeof text - size, "-%u", end);
        }
    }
    xml_put_attribute(xml, "printed", size > 0 ? text + 1 : NULL);
}

static void write_marks(XmlWriter *xml, const Card *card) {
    char text[8];
    if (card_has_printing(card)) {
        write_printed(xml, card);
    }
    if (card->stock[0]) {
        snprintf(text, sizeof text, "%02X%02X%02X", card->stock[0], card->stock[1], card->stock[2]);
        xml_put_attribute(xml, "stock", text);
    }
    for (size_t i = 0; i < COUNT_OF(EDGE_NAMES); i++) {
        if (card->edges[i]) {
            snprintf(text, sizeof text, "%04o", card->edges[i]);
            xml_put_attribute(xml, EDGE_NAMES[i], text);
        }
    }
}

static void write_card(DeckWriter *writer, const Card *card) {
    char text[CARD_OCTAL_BYTES];
    _Static_assert((int)CARD_OCTAL_BYTES >= (int)CARD_TEXT_BYTES, "one buffer serves for both");
    bool spelled = card_spell(card, writer->code, text) >= 0;
    if (!spelled) {
        card_to_octal(card, true, text);
    }
    xml_start(writer->state, spelled ? "card" : "holes");
    write_marks(writer->state, card);
    if (writer->doubts && card_has_doubts(writer->doubts)) {
        char *doubts = card_doubts_text(writer->doubts);
        xml_put_attribute(writer->state, "doubt", doubts);
        free(doubts);
    }
    xml_put_text(writer->state, text);
    xml_end(writer->state);
}

static void write_end_of_file(DeckWriter *writer) {
    xml_put_element(writer->state, "end-of-file", "");
}

const DeckFormat DECK_XML = {
    .name = "xml",
    .description = "deck descriptor",
    .kind = OUTPUT_TEXT,
    .keeps = KEEPS_PRINTING | KEEPS_STOCK | KEEPS_EDGES,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_card,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_card,
    .write_end_of_file = write_end_of_file,
    .end_writing = end_writing,
};
