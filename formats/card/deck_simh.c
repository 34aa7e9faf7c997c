// SIMH's and the IBM 1130's column binary: two bytes a column, little-endian, with the holes in the
// high twelve bits.
#include "formats/base/bytes.h"
#include "formats/card/deck_sniff.h"

enum { CARD_BYTES = 2 * CARD_COLUMNS, HOLES_SHIFT = 4, UNUSED_BITS = 0x0F };

// From 1; 0 if there is none.
static size_t first_faulty_column(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i += 2) {
        if (bytes[i] & UNUSED_BITS) {
            return i / 2 + 1;
        }
    }
    return 0;
}

static Bid sniff(Sample sample) {
    return first_faulty_column(sample.bytes, sample.size) ? BID_NONE
                                                          : deck_bid_by_size(sample, CARD_BYTES);
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    const uint8_t *bytes = NULL;
    ReadResult result = deck_take_bytes(reader, CARD_BYTES, &bytes);
    if (result != READ_OK) {
        return result;
    }
    Holes holes[CARD_COLUMNS]; // local, so that the compiler knows it apart from `bytes`
    unsigned all = 0;
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        uint16_t stored = load_le16(bytes + 2 * i);
        holes[i] = stored >> HOLES_SHIFT;
        all |= stored;
    }
    memcpy(entry->card.holes, holes, sizeof holes);
    if (all & UNUSED_BITS) {
        unsigned column = (unsigned)first_faulty_column(bytes, CARD_BYTES);
        diag_finding(reader->diag, at_card(reader->input->name, entry->number, column),
                     "%04X has bits set that simh does not use; they are dropped",
                     load_le16(bytes + 2 * (column - 1)));
    }
    return READ_OK;
}

static void write_card(DeckWriter *writer, const Card *card) {
    uint8_t bytes[CARD_BYTES];
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        store_le16(bytes + 2 * i, (uint16_t)(card->holes[i] << HOLES_SHIFT));
    }
    output_write(writer->output, bytes, CARD_BYTES);
}

const DeckFormat DECK_SIMH = {
    .name = "simh",
    .description = "SIMH column binary, 160 bytes a card",
    .kind = OUTPUT_BINARY,
    .sniff = sniff,
    .read = read_card,
    .write = write_card,
};
