// Column binary as a seven-track tape: two frames a column, rows 12-3 and then 4-9, with odd parity
// in bit 6 and bit 7 set on a card's first frame. A short record is a short card.
#include "formats/card/deck.h"

enum {
    CARD_FRAMES = 2 * CARD_COLUMNS,
    FRAME_DATA = 077,
    FRAME_PARITY = 0x40,
    FIRST_FRAME = 0x80,
    END_OF_FILE = 0x8F, // alone in its record
};

static bool parity_is_good(uint8_t frame) {
    return __builtin_parity(frame & (FRAME_DATA | FRAME_PARITY));
}

// Counts no further than one frame too many.
static size_t record_length(const uint8_t *bytes, size_t size) {
    size_t length = 1;
    while (length < size && length <= CARD_FRAMES && bytes[length] < FIRST_FRAME) {
        length++;
    }
    return length;
}

static bool is_end_of_file(const uint8_t *bytes, size_t length) {
    return length == 1 && bytes[0] == END_OF_FILE;
}

static Bid sniff(Sample sample) {
    size_t bad_frames = 0;
    size_t full_cards = 0;
    for (size_t at = 0, length = 0; at < sample.size; at += length) {
        const uint8_t *bytes = sample.bytes + at;
        length = record_length(bytes, sample.size - at);
        if (bytes[0] < FIRST_FRAME || length > CARD_FRAMES) {
            return BID_NONE;
        }
        full_cards += length == CARD_FRAMES;
        for (size_t i = 0; i < length && !is_end_of_file(bytes, length); i++) {
            bad_frames += !parity_is_good(bytes[i]);
        }
    }
    return full_cards > 0 && bad_frames <= sample.size / 100 ? BID_CERTAIN : BID_NONE;
}

static void decode(const DeckReader *reader, const uint8_t *bytes, size_t length,
                   DeckEntry *entry) {
    bool told = false;
    for (unsigned i = 0; i < length; i++) {
        entry->card.holes[i / 2] |= (Holes)((bytes[i] & FRAME_DATA) << (i % 2 ? 0 : 6));
        if (!parity_is_good(bytes[i]) && !told) {
            told = true;
            diag_finding(reader->diag, at_card(reader->input->name, entry->number, i / 2 + 1),
                         "the column has bad parity, so its holes may be wrong");
        }
    }
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    Input *input = reader->input;
    const uint8_t *bytes = NULL;
    size_t held = 0;
    size_t length = 0;
    while ((held = input_peek(input, CARD_FRAMES + 1, &bytes)) > 0 &&
           is_end_of_file(bytes, length = record_length(bytes, held))) {
        input_skip(input, 1);
        deck_signal_end_of_file(reader);
    }
    if (held == 0) {
        return input_end_result(input);
    }
    if (bytes[0] < FIRST_FRAME || length > CARD_FRAMES) {
        diag_finding(reader->diag, at_card(input->name, entry->number, 0),
                     "the framing is lost: cbn marks the start of each card, 160 bytes at most");
        return READ_FAILED;
    }
    // A short record that ends the file cannot be told from a cut one.
    ReadResult result = deck_take_bytes(reader, length == held ? CARD_FRAMES : length, &bytes);
    if (result == READ_OK) {
        decode(reader, bytes, length, entry);
    }
    return result;
}

static uint8_t frame_of(unsigned data) {
    return (uint8_t)(__builtin_parity(data) ? data : data | FRAME_PARITY);
}

static void write_card(DeckWriter *writer, const Card *card) {
    uint8_t *bytes = output_claim(writer->output, CARD_FRAMES);
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        bytes[2 * i] = frame_of(card->holes[i] >> 6 & FRAME_DATA);
        bytes[2 * i + 1] = frame_of(card->holes[i] & FRAME_DATA);
    }
    bytes[0] |= FIRST_FRAME;
}

static void write_end_of_file(DeckWriter *writer) {
    output_byte(writer->output, END_OF_FILE);
}

const DeckFormat DECK_CBN = {
    .name = "cbn",
    .description = "column binary as seven-track frames, 160 bytes a card",
    .kind = OUTPUT_BINARY,
    .sniff = sniff,
    .read = read_card,
    .write = write_card,
    .write_end_of_file = write_end_of_file,
};
