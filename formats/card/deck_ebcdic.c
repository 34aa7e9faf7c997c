// 80 bytes a card, as a System/360 reads it. Each byte stands for holes, so no code page comes into
// it: the punch code decides what the holes spell.
#include "formats/card/deck_sniff.h"
#include "formats/card/ebcdic.h"

// Text is nearly all characters of the 029 keypunch. An object deck has only its blanks to show.
static Bid sniff(Sample sample) {
    size_t counts[EBCDIC_BYTES] = {0};
    for (size_t i = 0; i < sample.size; i++) {
        counts[sample.bytes[i]]++;
    }
    const PunchCode *keypunch = punch_code_named("029");
    size_t characters = 0;
    size_t beyond_ascii = 0;
    for (unsigned byte = 0; byte < EBCDIC_BYTES; byte++) {
        bool lower_case = byte > 0x80 && byte < 0xB0 && byte % 16 >= 1 && byte % 16 <= 9;
        if (lower_case ||
            character_of_holes(keypunch, holes_of_ebcdic((uint8_t)byte)) != NO_CHARACTER) {
            characters += counts[byte];
            beyond_ascii += byte >= NOT_ASCII ? counts[byte] : 0;
        }
    }
    Bid bid = deck_bid_by_size(sample, CARD_COLUMNS);
    bool many_blanks = counts[EBCDIC_BLANK] >= sample.size / 8;
    if (bid != BID_NONE && characters >= sample.size - sample.size / 20) {
        return beyond_ascii > 0 ? BID_FITS : many_blanks ? bid : BID_NONE;
    }
    return bid == BID_FITS && many_blanks ? BID_GUESS : BID_NONE;
}

static bool begin_reading(DeckReader *reader) {
    Holes *holes = reader->state = allocate(EBCDIC_BYTES, sizeof *holes);
    for (unsigned byte = 0; byte < EBCDIC_BYTES; byte++) {
        holes[byte] = holes_of_ebcdic((uint8_t)byte);
    }
    return true;
}

static void end_reading(DeckReader *reader) {
    free(reader->state);
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    const Holes *holes = reader->state;
    const uint8_t *bytes = NULL;
    ReadResult result = deck_take_bytes(reader, CARD_COLUMNS, &bytes);
    for (size_t i = 0; result == READ_OK && i < CARD_COLUMNS; i++) {
        entry->card.holes[i] = holes[bytes[i]];
    }
    return result;
}

// Patterns without a byte are written as blanks.
static void begin_writing(DeckWriter *writer) {
    uint8_t *bytes = writer->state = allocate(HOLE_PATTERNS, 1);
    memset(bytes, EBCDIC_BLANK, HOLE_PATTERNS);
    for (unsigned byte = 0; byte < EBCDIC_BYTES; byte++) {
        bytes[holes_of_ebcdic((uint8_t)byte)] = (uint8_t)byte;
    }
}

static void end_writing(DeckWriter *writer) {
    free(writer->state);
}

static void write_card(DeckWriter *writer, const Card *card) {
    const uint8_t *by_holes = writer->state;
    uint8_t *bytes = output_claim(writer->output, CARD_COLUMNS);
    Place place = writer->origin;
    place.column = 0;
    unsigned lost = 0;
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        bytes[i] = by_holes[card->holes[i] & HOLES_MASK];
        if (bytes[i] == EBCDIC_BLANK && card->holes[i] != 0 && lost++ == 0) {
            place.column = i + 1;
        }
    }
    if (lost > 0) {
        diag_loss(writer->diag, place,
                  "holes %s have no byte in ebcdic; the card has %u such, written as blanks",
                  holes_name(card->holes[place.column - 1]).text, lost);
    }
}

const DeckFormat DECK_EBCDIC = {
    .name = "ebcdic",
    .description = "EBCDIC, 80 bytes a card",
    .kind = OUTPUT_BINARY,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_card,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_card,
    .end_writing = end_writing,
};
