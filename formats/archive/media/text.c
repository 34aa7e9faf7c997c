#include "formats/archive/media/text.h"

#include "formats/archive/deck_open.h"
#include "formats/card/deck_sniff.h"
#include "formats/listing/listing.h"
#include "formats/xml/xml.h"

enum { SEQUENCE_COLUMN = 72, WIDEST_PRINT = 160, LEAST_CARDS = 3, LEAST_CARD_VALUES = 12 };

static Medium count_cards(Input *input, const DeckFormat *format, bool guessed) {
    Medium medium = {"deck", format->name, guessed, .unit = "cards"};
    Diag quiet = {0};
    input->diag = guessed ? &quiet : input->diag;
    DeckReader *deck = deck_reader_as(input, format, &(DeckOptions){.text.quotes = QUOTES_KEEP});
    for (DeckEntry entry; deck && deck_read_entry(deck, &entry) == READ_OK;) {
        medium.count++;
    }
    deck_reader_close(deck);
    return medium;
}

static Medium count_lines(Input *input, const ListingFormat *format, bool guessed) {
    Medium medium = {"listing", format->name, guessed, .unit = "lines"};
    Diag quiet = {0};
    input->diag = guessed ? &quiet : input->diag;
    ListingReader *listing =
        listing_reader_new(input, &(ListingOptions){.format = format, .text.quotes = QUOTES_KEEP});
    for (PrintLine line; listing && listing_read(listing, &line) == READ_OK;) {
        medium.count++;
    }
    listing_reader_close(listing);
    return medium;
}

// Whatever is odd in prose is no damage to a medium.
static Medium count_prose(Input *input) {
    Medium medium = {"text", .unit = "lines"};
    Diag quiet = {0};
    input->diag = &quiet;
    TextReader *text = text_reader_open(input, NULL);
    ReadResult result = READ_FAILED;
    for (TextLine line; text && (result = text_read_line(text, &line)) == READ_OK;) {
        medium.count++;
    }
    medium.unit = result == READ_END ? medium.unit : NULL;
    text_reader_close(text);
    input_close(input);
    return medium;
}

// Plain text.

typedef struct {
    size_t lines;
    size_t upper, lower;
    size_t modern;    // braces and tabs, which no keypunch or line printer had
    size_t width;     // without trailing blanks
    size_t full;      // lines of just 80 columns
    size_t sequenced; // those that end in a higher sequence number than the one before
    bool paged, escaped, broken;
} TextLook;

static bool sequence_rises(const TextLine *line, CodePoint before[CARD_COLUMNS - SEQUENCE_COLUMN]) {
    int order = 0;
    for (size_t i = SEQUENCE_COLUMN; i < CARD_COLUMNS; i++) {
        CodePoint *old = &before[i - SEQUENCE_COLUMN];
        order = order != 0 ? order : (line->code_points[i] > *old) - (line->code_points[i] < *old);
        *old = line->code_points[i];
    }
    CodePoint last = line->code_points[CARD_COLUMNS - 1];
    return order > 0 && last >= '0' && last <= '9';
}

static void look_at_line(TextLook *look, const TextLine *line) {
    static const CodePoint RAW[] = {'~', 'r', 'a', 'w'};
    look->lines++;
    if (line->length > 0 && line->code_points[0] == '~') {
        look->escaped |= line->length > 4 && memcmp(line->code_points, RAW, sizeof RAW) == 0;
        return;
    }
    for (size_t i = 0; i < line->length; i++) {
        CodePoint code_point = line->code_points[i];
        look->upper += code_point >= 'A' && code_point <= 'Z';
        look->lower += code_point != code_point_upper(code_point);
        look->modern += code_point == '{' || code_point == '}' || code_point == '\t';
        look->paged |= code_point == '\f';
        look->width = code_point > ' ' && i >= look->width ? i + 1 : look->width;
    }
}

static TextLook look_of_text(Sample sample) {
    Diag quiet = {0};
    Input *input = input_from_memory("sample", sample.bytes, sample.size, &quiet);
    TextReader *text = text_reader_open(input, &(TextOptions){.keep_tabs = true});
    TextLook look = {0};
    CodePoint sequence[CARD_COLUMNS - SEQUENCE_COLUMN] = {0};
    TextLine line;
    ReadResult result = READ_FAILED;
    while (text && (result = text_read_line(text, &line)) == READ_OK) {
        look_at_line(&look, &line);
        look.full += line.length == CARD_COLUMNS;
        look.sequenced += line.length == CARD_COLUMNS && sequence_rises(&line, sequence);
    }
    text_reader_close(text);
    input_close(input);
    look.broken = result == READ_FAILED && sample.whole;
    return look;
}

// A table of numbers has no letters to go by, and a program of today has some in lower case.
static bool is_of_the_period(const TextLook *look) {
    return !look->broken && look->upper > 4 * look->lower && look->modern <= look->lines / 20 &&
           look->width <= WIDEST_PRINT;
}

Medium examine_plain_text(Input *input) {
    TextLook look = look_of_text(input_sample(input));
    if (!is_of_the_period(&look) && !(look.escaped && look.lower == 0)) {
        return count_prose(input);
    }
    if (look.paged || look.width > CARD_COLUMNS) {
        return count_lines(input, listing_format_named("text"), true);
    }
    bool numbered =
        look.lines >= LEAST_CARDS && look.lower == 0 && 10 * look.sequenced >= 9 * look.lines;
    return count_cards(input, deck_format_named("text"), !numbered && !look.escaped);
}

// Decks and listings with a structure of their own.

// The formats that are only a size and a pattern of bits need cards that are mostly characters.
static bool holds_characters(Sample sample, const DeckFormat *format) {
    Diag quiet = {0};
    DeckReader *deck = deck_reader_as(
        input_from_memory("sample", sample.bytes, sample.size, &quiet), format, NULL);
    const PunchCode *keypunch = punch_code_named("029");
    size_t punched = 0;
    size_t characters = 0;
    size_t blanks = 0;
    for (Card card = {0}; deck && deck_read(deck, &card) == READ_OK;) {
        for (size_t i = 0; i < CARD_COLUMNS; i++) {
            blanks += card.holes[i] == 0;
            punched += card.holes[i] != 0;
            characters +=
                card.holes[i] != 0 && character_of_holes(keypunch, card.holes[i]) != NO_CHARACTER;
        }
    }
    deck_reader_close(deck);
    return punched >= LEAST_CARD_VALUES && blanks > punched / 16 && 10 * characters >= 9 * punched;
}

static Bid bid_for_deck(Sample sample) {
    Bid bid = BID_NONE;
    const DeckFormat *format = deck_format_sniff(sample, &bid);
    if (!format || format == deck_format_named("text")) {
        return BID_NONE;
    }
    return bid == BID_CERTAIN                                    ? bid
           : bid == BID_FITS && holds_characters(sample, format) ? BID_FITS
                                                                 : BID_GUESS;
}

static Medium examine_deck(Input *input, bool verify) {
    (void)verify;
    Sample sample = input_sample(input);
    const DeckFormat *format = deck_format_sniff(sample, NULL);
    const DeckFormat *rival = deck_format_rival(sample);
    if (rival) {
        diag_note(
            input->diag, at_file(input->name),
            "fits both %s and %s, which give different cards; `deckconv --from` reads it as either",
            format->name, rival->name);
    }
    return count_cards(input, format, rival || bid_for_deck(sample) == BID_GUESS);
}

const MediumKind MEDIUM_DECK = {bid_for_deck, examine_deck};

// Indented text in which some lines begin with a sign or a digit passes for ASA too.
static Bid bid_for_listing(Sample sample) {
    Bid bid = BID_NONE;
    const ListingFormat *format = listing_format_sniff(sample, &bid);
    if (bid != BID_CERTAIN || xml_sniff(sample, "html")) {
        return BID_NONE;
    }
    TextLook look = look_of_text(sample);
    return format != listing_format_named("asa") || is_of_the_period(&look) ? BID_CERTAIN
                                                                            : BID_NONE;
}

static Medium examine_listing(Input *input, bool verify) {
    (void)verify;
    return count_lines(input, listing_format_sniff(input_sample(input), NULL), false);
}

const MediumKind MEDIUM_LISTING = {bid_for_listing, examine_listing};
