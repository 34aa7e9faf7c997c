// Two bytes a column, little-endian: the holes in bits 0-11, and bit 12 set if the character is
// printed along the top of the card.
#include "formats/base/bytes.h"
#include "formats/card/deck_sniff.h"

enum { CARD_BYTES = 2 * CARD_COLUMNS, PRINTED = 0x1000, UNUSED_BITS = 0xE000 };

static Bid sniff(Sample sample) {
    for (size_t i = 0; i + 1 < sample.size; i += 2) {
        if (load_le16(sample.bytes + i) & UNUSED_BITS) {
            return BID_NONE;
        }
    }
    return deck_bid_by_size(sample, CARD_BYTES);
}

static void read_high_bits(const DeckReader *reader, const uint8_t *bytes, DeckEntry *entry) {
    bool told = false;
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        unsigned stored = load_le16(bytes + 2 * i);
        card_set_printed(&entry->card, i, stored & PRINTED);
        if ((stored & UNUSED_BITS) && !told) {
            told = true;
            diag_finding(reader->diag, at_card(reader->input->name, entry->number, i + 1),
                         "%04X has bits set that pcd does not use; they are dropped", stored);
        }
    }
}

static ReadResult read_card(DeckReader *reader, DeckEntry *entry) {
    const uint8_t *bytes = NULL;
    ReadResult result = deck_take_bytes(reader, CARD_BYTES, &bytes);
    if (result != READ_OK) {
        return result;
    }
    unsigned all = 0;
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        uint16_t stored = load_le16(bytes + 2 * i);
        entry->card.holes[i] = stored & HOLES_MASK;
        all |= stored;
    }
    if (all > HOLES_MASK) {
        read_high_bits(reader, bytes, entry);
    }
    return READ_OK;
}

static void write_card(DeckWriter *writer, const Card *card) {
    uint8_t bytes[CARD_BYTES];
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        store_le16(bytes + 2 * i, card->holes[i]);
    }
    if (card_has_printing(card)) {
        for (size_t i = 0; i < CARD_COLUMNS; i++) {
            bytes[2 * i + 1] |= card_is_printed(card, i) ? PRINTED >> 8 : 0;
        }
    }
    output_write(writer->output, bytes, CARD_BYTES);
}

const DeckFormat DECK_PCD = {
    .name = "pcd",
    .description = "column binary with printing, 160 bytes a card",
    .kind = OUTPUT_BINARY,
    .keeps = KEEPS_PRINTING,
    .sniff = sniff,
    .read = read_card,
    .write = write_card,
};
