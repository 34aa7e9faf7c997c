// A GE compressed source deck, read and written as the cards that it stands for. The file holds the
// binary cards in SIMH's column binary: two bytes a column, little-endian, holes in bits 4-15.
// Cards that are not compressed, such as control cards, are read as they are.
#include "formats/base/bytes.h"
#include "formats/card/comdk.h"
#include "formats/card/deck.h"

enum { IMAGE_BYTES = 2 * CARD_COLUMNS, HOLES_SHIFT = 4 };

typedef struct {
    ComdkDecoder decoder;
    uint64_t images; // read so far
} Reading;

// False if the bits below the holes are used.
static bool unpack(const uint8_t *image, Card *card) {
    unsigned stray = 0;
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        uint16_t column = load_le16(image + 2 * i);
        card->holes[i] = column >> HOLES_SHIFT;
        stray |= column % (1U << HOLES_SHIFT);
    }
    return stray == 0;
}

// A damaged first card should still be named as such, so a low sequence number does as well as a
// good checksum.
static Bid sniff(Sample sample) {
    Card card = {0};
    if (sample.size < IMAGE_BYTES || !unpack(sample.bytes, &card) || !comdk_card_is(&card)) {
        return BID_NONE;
    }
    GeWord words[GE_CARD_WORDS];
    ge_card_words(&card, words, GE_CARD_WORDS);
    bool first = words[0] == (ge_control_word(GE_CARD_COMDK) | 1);
    return first || ge_checksum(words) == words[GE_CHECKSUM_WORD] ? BID_CERTAIN : BID_NONE;
}

static bool begin_reading(DeckReader *reader) {
    Reading *reading = allocate(1, sizeof *reading);
    reading->decoder.diag = reader->diag;
    reader->state = reading;
    return true;
}

static void end_reading(DeckReader *reader) {
    free(reader->state);
}

static ReadResult read_image(DeckReader *reader, Card *card, Place place) {
    const uint8_t *image = NULL;
    size_t size = input_peek(reader->input, IMAGE_BYTES, &image);
    if (size < IMAGE_BYTES) {
        if (size > 0) {
            diag_finding(reader->diag, place,
                         "the file is cut short: this card has %zu of %d bytes", size, IMAGE_BYTES);
            input_skip(reader->input, size);
        }
        return input_end_result(reader->input);
    }
    input_skip(reader->input, IMAGE_BYTES);
    if (!unpack(image, card)) {
        diag_trouble(reader->diag, place, "not a column-binary card: its unused bits are set");
        return READ_FAILED;
    }
    return READ_OK;
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    Reading *reading = reader->state;
    while (!comdk_take(&reading->decoder, &entry->card)) {
        Card card = {0};
        Place place = at_card(reader->input->name, ++reading->images, 0);
        ReadResult result = read_image(reader, &card, place);
        if (result != READ_OK || !comdk_card_is(&card)) {
            comdk_decode_end(&reading->decoder);
            entry->card = card;
            return result;
        }
        comdk_offer(&reading->decoder, &card, place);
    }
    return READ_OK;
}

static void write_image(void *output, const Card *card) {
    uint8_t *image = output_claim(output, IMAGE_BYTES);
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        store_le16(image + 2 * i, (uint16_t)(card->holes[i] << HOLES_SHIFT));
    }
}

static void begin_writing(DeckWriter *writer) {
    ComdkEncoder *encoder = allocate(1, sizeof *encoder);
    encoder->emit = write_image;
    encoder->context = writer->output;
    writer->state = encoder;
}

static void write_card(DeckWriter *writer, const Card *card) {
    comdk_encode(writer->state, card, writer->origin, writer->diag);
}

static void end_writing(DeckWriter *writer) {
    comdk_encode_end(writer->state);
    free(writer->state);
}

const DeckFormat DECK_COMDK = {
    .name = "comdk",
    .description = "GE compressed source deck, on column-binary cards",
    .kind = OUTPUT_BINARY,
    .code = "ge",
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_card,
    .end_reading = end_reading,
    .begin_writing = begin_writing,
    .write = write_card,
    .end_writing = end_writing,
};
