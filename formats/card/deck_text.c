// A card a line. A card with no spelling in the code is written with SIMH's escape: `~raw` and four
// octal digits a column.
#include "formats/card/deck.h"

static const char RAW[] = "~raw";

// SIMH's separator cards, punched in column 1 only.
static const struct {
    const char *line;
    Holes holes;
} SEPARATORS[] = {{"~eor", 00007}, {"~eof", 00015}, {"~eoi", 00017}, {"~78", 00006}};

static Bid sniff(Sample sample) {
    return text_sniff(sample) ? BID_FITS : BID_NONE;
}

static bool begin_reading(DeckReader *reader) {
    reader->state = text_reader_open(reader->input, &reader->options.text);
    return reader->state != NULL;
}

static void end_reading(DeckReader *reader) {
    text_reader_close(reader->state);
}

static bool begins_with(const DeckEntry *entry, const char *word) {
    for (size_t i = 0; word[i]; i++) {
        if (i == entry->length || glyph_upper(entry->glyphs[i]) != glyph_upper((Glyph)word[i])) {
            return false;
        }
    }
    return true;
}

static ReadResult read_raw(const DeckReader *reader, DeckEntry *entry) {
    size_t digits = entry->length - strlen(RAW);
    for (size_t i = 0; i < (digits + 3) / 4 * 4; i++) {
        Glyph digit = i < digits ? entry->glyphs[strlen(RAW) + i] : 0;
        if (i / 4 >= CARD_COLUMNS || digit < '0' || digit > '7') {
            diag_trouble(reader->diag,
                         at_card(reader->input->name, entry->number, (unsigned)(i / 4 + 1)),
                         "~raw takes four octal digits for each of up to 80 columns");
            return READ_FAILED;
        }
        entry->card.holes[i / 4] = (Holes)(entry->card.holes[i / 4] << 3 | (digit - '0'));
    }
    return READ_OK;
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    TextLine line;
    ReadResult result = text_read_line(reader->state, &line);
    if (result != READ_OK) {
        return result;
    }
    entry->glyphs = line.glyphs;
    entry->length = line.length;
    while (entry->length > 0 && line.glyphs[entry->length - 1] == ' ') {
        entry->length--;
    }
    if (begins_with(entry, RAW)) {
        return read_raw(reader, entry);
    }
    for (size_t i = 0; i < COUNT_OF(SEPARATORS); i++) {
        if (begins_with(entry, SEPARATORS[i].line) && entry->length == strlen(SEPARATORS[i].line)) {
            entry->card.holes[0] = SEPARATORS[i].holes;
            return READ_OK;
        }
    }
    entry->typed = true;
    return READ_OK;
}

static void write_card(DeckWriter *writer, const Card *card) {
    size_t length = CARD_COLUMNS;
    while (length > 0 && card->holes[length - 1] == 0) {
        length--;
    }
    bool spelled = true;
    for (size_t i = 0; i < length && spelled; i++) {
        spelled = character_of_holes(writer->code, card->holes[i]) != NO_CHARACTER;
    }
    if (!spelled) {
        output_string(writer->output, RAW);
    }
    for (size_t i = 0; i < length; i++) {
        if (spelled) {
            output_glyph(writer->output,
                         writer->code->glyphs[character_of_holes(writer->code, card->holes[i])]);
        } else {
            output_printf(writer->output, "%04o", card->holes[i]);
        }
    }
    output_byte(writer->output, '\n');
}

const DeckFormat DECK_TEXT = {
    .name = "text",
    .description = "text, a card a line",
    .kind = OUTPUT_TEXT,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_card,
    .end_reading = end_reading,
    .write = write_card,
};
