// A card a line. A card that would not read back from its spelling is written with SIMH's escape:
// `~raw` and four octal digits a column. A lone `~` is SIMH's end-of-file signal.
#include "formats/card/deck.h"
#include "formats/xml/xml.h"

static const char RAW[] = "~raw";

// SIMH's separator cards, punched in column 1 only.
static const struct {
    const char *line;
    Holes holes;
} SEPARATORS[] = {{"~eor", 00007}, {"~eof", 00015}, {"~eoi", 00017}, {"~78", 00006}};

// Quotation marks can be punched, so a spreadsheet's cannot be removed unasked. The first line that
// has a comma or a mark shows whether a spreadsheet may have saved the file.
typedef struct {
    TextReader *text; // NULL when writing
    bool quoting_settled;
} TextDeck;

static Bid sniff(Sample sample) {
    return text_is_markup(sample) ? BID_NONE : text_bid(sample);
}

static bool begin_reading(DeckReader *reader) {
    TextReader *text = text_reader_open(reader->input, &reader->options.text);
    reader->diag->text_options_used |= reader->options.no_fold;
    if (text) {
        TextDeck *deck = reader->state = allocate(1, sizeof *deck);
        *deck = (TextDeck){text, reader->options.text.quotes != QUOTES_UNSAID};
    }
    return text != NULL;
}

static void end_reading(DeckReader *reader) {
    TextDeck *deck = reader->state;
    text_reader_close(deck->text);
    free(deck);
}

static bool begins_with(const DeckEntry *entry, const char *word) {
    for (size_t i = 0; word[i]; i++) {
        if (i == entry->length ||
            code_point_upper(entry->code_points[i]) != code_point_upper((CodePoint)word[i])) {
            return false;
        }
    }
    return true;
}

static ReadResult read_raw(const DeckReader *reader, DeckEntry *entry) {
    char digits[CARD_OCTAL_BYTES] = "";
    for (size_t i = 0; i < entry->length - strlen(RAW) && i < sizeof digits - 1; i++) {
        CodePoint digit = entry->code_points[strlen(RAW) + i];
        digits[i] = (char)(digit > ' ' && digit < NOT_ASCII ? digit : '?');
    }
    unsigned column = card_from_octal(digits, &entry->card);
    if (column > 0) {
        diag_trouble(reader->diag, at_card(reader->input->name, entry->number, column),
                     "~raw takes four octal digits for each of up to 80 columns");
        return READ_FAILED;
    }
    return READ_OK;
}

static ReadResult read_escape(const DeckReader *reader, DeckEntry *entry) {
    if (begins_with(entry, RAW)) {
        return read_raw(reader, entry);
    }
    for (size_t i = 0; i < COUNT_OF(SEPARATORS); i++) {
        size_t length = strlen(SEPARATORS[i].line);
        if (begins_with(entry, SEPARATORS[i].line) &&
            (entry->length == length || entry->code_points[length] == ' ')) {
            if (entry->length > length) {
                diag_note(reader->diag, at_card(reader->input->name, entry->number, 0),
                          "as in SIMH, what follows %s is a remark, and is not punched",
                          SEPARATORS[i].line);
            }
            entry->card.holes[0] = SEPARATORS[i].holes;
            return READ_OK;
        }
    }
    entry->typed = true;
    return READ_OK;
}

static bool quoting_is_plain(const DeckReader *reader, const DeckEntry *entry) {
    TextDeck *deck = reader->state;
    Place place = at_card(reader->input->name, entry->number, 1);
    Quoting quoting = text_quoting(entry->code_points, entry->length);
    deck->quoting_settled = quoting != QUOTING_NO_SIGN;
    if (quoting == QUOTING_NEEDED) {
        diag_trouble(reader->diag, place,
                     "the line is in quotation marks, as a spreadsheet saves it; --quotes strip "
                     "removes them, and --quotes keep punches them");
    } else if (quoting == QUOTING_OPTIONAL) {
        diag_note(reader->diag, place,
                  "the quotation marks around the line are punched; if a spreadsheet added them, "
                  "--quotes strip removes them");
    }
    return quoting != QUOTING_NEEDED;
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    TextDeck *deck = reader->state;
    TextLine line;
    for (;;) {
        ReadResult result = text_read_line(deck->text, &line);
        if (result != READ_OK) {
            return result;
        }
        line.length = length_without_trailing_blanks(line.code_points, line.length);
        if (line.length != 1 || line.code_points[0] != '~') {
            break;
        }
        deck_signal_end_of_file(reader);
    }
    entry->code_points = line.code_points;
    entry->length = line.length;
    if (line.length > 0 && line.code_points[0] == '~') {
        return read_escape(reader, entry);
    }
    entry->typed = true;
    return deck->quoting_settled || quoting_is_plain(reader, entry) ? READ_OK : READ_FAILED;
}

static void begin_writing(DeckWriter *writer) {
    TextDeck *deck = writer->state = allocate(1, sizeof *deck);
    deck->quoting_settled = writer->keeps_quotes;
}

static void end_writing(DeckWriter *writer) {
    free(writer->state);
}

// The mirror of quoting_is_plain.
static bool would_read_back(TextDeck *deck, const char *text) {
    if (deck->quoting_settled || !strpbrk(text, ",\"")) {
        return true;
    }
    CodePoint code_points[CARD_COLUMNS];
    size_t length = 0;
    while (*text) {
        code_points[length++] = utf8_next(&text);
    }
    deck->quoting_settled = text_quoting(code_points, length) != QUOTING_NEEDED;
    return deck->quoting_settled;
}

static void write_card(DeckWriter *writer, const Card *card) {
    char text[CARD_TEXT_BYTES];
    int size = card_spell(card, writer->code, text);
    if (size >= 0 && would_read_back(writer->state, text)) {
        output_write(writer->output, text, (size_t)size);
    } else {
        char digits[CARD_OCTAL_BYTES];
        card_to_octal(card, false, digits);
        output_string(writer->output, RAW);
        output_string(writer->output, digits);
    }
    output_byte(writer->output, '\n');
}

static void write_end_of_file(DeckWriter *writer) {
    output_string(writer->output, "~\n");
}

const DeckFormat DECK_TEXT = {
    .name = "text",
    .description = "text, a card a line",
    .kind = OUTPUT_TEXT,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_card,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_card,
    .write_end_of_file = write_end_of_file,
    .end_writing = end_writing,
};
