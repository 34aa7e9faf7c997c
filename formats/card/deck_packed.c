// Two columns in three bytes, big-endian. Bare packed cards have no mark to know them by. Douglas
// Jones's H80 files put a magic number before the deck and three bytes about the stock before each
// card; his H82 adds columns 0 and 81.
#include "formats/card/deck.h"

enum { MAGIC_BYTES = 3, PREFIX_MARK = 0x80, H82_COLUMNS = CARD_COLUMNS + 2 };

// Cream, round corners, cut at the left, with nothing printed.
static const uint8_t PLAIN_STOCK[CARD_STOCK_BYTES] = {0x82, 0x80, 0x80};

static size_t packed_size(size_t columns) {
    return columns / 2 * 3;
}

static void unpack(const uint8_t *bytes, Holes *holes, size_t columns) {
    for (size_t i = 0; i < columns; i += 2, bytes += 3) {
        holes[i] = (Holes)(bytes[0] << 4 | bytes[1] >> 4);
        holes[i + 1] = (Holes)((bytes[1] & 15) << 8 | bytes[2]);
    }
}

static void pack(Output *output, const Holes *holes, size_t columns) {
    uint8_t *bytes = output_claim(output, packed_size(columns));
    for (size_t i = 0; i < columns; i += 2, bytes += 3) {
        bytes[0] = (uint8_t)(holes[i] >> 4);
        bytes[1] = (uint8_t)(holes[i] << 4 | holes[i + 1] >> 8);
        bytes[2] = (uint8_t)holes[i + 1];
    }
}

static ReadResult read_bare(DeckReader *reader, DeckEntry *entry) {
    const uint8_t *bytes = NULL;
    ReadResult result = deck_take_bytes(reader, packed_size(CARD_COLUMNS), &bytes);
    if (result == READ_OK) {
        unpack(bytes, entry->card.holes, CARD_COLUMNS);
    }
    return result;
}

static void write_bare(DeckWriter *writer, const Card *card) {
    pack(writer->output, card->holes, CARD_COLUMNS);
}

const DeckFormat DECK_PACKED = {
    .name = "packed",
    .description = "packed column binary, 120 bytes a card",
    .kind = OUTPUT_BINARY,
    .read = read_bare,
    .write = write_bare,
};

// The number of columns that a magic number announces; 0 for anything else.
static size_t columns_of_magic(const uint8_t *bytes, size_t size) {
    if (size < MAGIC_BYTES || bytes[0] != 'H' || bytes[1] != '8') {
        return 0;
    }
    return bytes[2] == '0' ? CARD_COLUMNS : bytes[2] == '2' ? H82_COLUMNS : 0;
}

static bool is_prefix(const uint8_t *bytes) {
    return bytes[0] & bytes[1] & bytes[2] & PREFIX_MARK;
}

static Bid bid_for_columns(Sample sample, size_t columns) {
    if (columns_of_magic(sample.bytes, sample.size) != columns) {
        return BID_NONE;
    }
    if (sample.size == MAGIC_BYTES) {
        return BID_FITS;
    }
    bool has_card = sample.size >= MAGIC_BYTES + CARD_STOCK_BYTES + packed_size(columns);
    return has_card && is_prefix(sample.bytes + MAGIC_BYTES) ? BID_CERTAIN : BID_NONE;
}

static Bid sniff_h80(Sample sample) {
    return bid_for_columns(sample, CARD_COLUMNS);
}

static Bid sniff_h82(Sample sample) {
    return bid_for_columns(sample, H82_COLUMNS);
}

// The state is the number of columns that the latest magic number announced.
static bool begin_reading(DeckReader *reader) {
    const uint8_t *bytes = NULL;
    size_t held = input_peek(reader->input, MAGIC_BYTES, &bytes);
    if (columns_of_magic(bytes, held) == 0) {
        diag_trouble(reader->diag, at_file(reader->input->name),
                     "the deck does not begin with H80 or H82");
        return false;
    }
    reader->state = allocate(1, sizeof(size_t));
    return true;
}

static void end_reading(DeckReader *reader) {
    free(reader->state);
}

static ReadResult read_prefixed(DeckReader *reader, DeckEntry *entry) {
    size_t *columns = reader->state;
    const uint8_t *bytes = NULL;
    // Files joined with cat have a magic number between two cards.
    for (size_t held = 0; (held = input_peek(reader->input, MAGIC_BYTES, &bytes)) > 0 &&
                          columns_of_magic(bytes, held) > 0;) {
        *columns = columns_of_magic(bytes, held);
        input_skip(reader->input, MAGIC_BYTES);
    }
    ReadResult result = deck_take_bytes(reader, CARD_STOCK_BYTES + packed_size(*columns), &bytes);
    if (result != READ_OK) {
        return result;
    }
    if (!is_prefix(bytes)) {
        diag_finding(reader->diag, at_card(reader->input->name, entry->number, 0),
                     "the framing is lost: %02X %02X %02X is no card's prefix", bytes[0], bytes[1],
                     bytes[2]);
        return READ_FAILED;
    }
    Card *card = &entry->card;
    if (memcmp(bytes, PLAIN_STOCK, CARD_STOCK_BYTES) != 0) {
        memcpy(card->stock, bytes, CARD_STOCK_BYTES);
    }
    Holes holes[H82_COLUMNS] = {0};
    unpack(bytes + CARD_STOCK_BYTES, holes + (*columns == CARD_COLUMNS), *columns);
    memcpy(card->holes, holes + 1, sizeof card->holes);
    card->edges[0] = holes[0];
    card->edges[1] = holes[H82_COLUMNS - 1];
    return READ_OK;
}

static void begin_h80(DeckWriter *writer) {
    output_string(writer->output, "H80");
}

static void begin_h82(DeckWriter *writer) {
    output_string(writer->output, "H82");
}

static void write_prefix(DeckWriter *writer, const Card *card) {
    output_write(writer->output, card->stock[0] ? card->stock : PLAIN_STOCK, CARD_STOCK_BYTES);
}

static void write_h80(DeckWriter *writer, const Card *card) {
    write_prefix(writer, card);
    write_bare(writer, card);
}

static void write_h82(DeckWriter *writer, const Card *card) {
    Holes holes[H82_COLUMNS] = {card->edges[0], [H82_COLUMNS - 1] = card->edges[1]};
    memcpy(holes + 1, card->holes, sizeof card->holes);
    write_prefix(writer, card);
    pack(writer->output, holes, H82_COLUMNS);
}

const DeckFormat DECK_H80 = {
    .name = "h80",
    .description = "Jones's card images, 123 bytes a card",
    .kind = OUTPUT_BINARY,
    .keeps = KEEPS_STOCK,
    .sniff = sniff_h80,
    .begin_reading = begin_reading,
    .read = read_prefixed,
    .end_reading = end_reading,
    .begin_writing = begin_h80,
    .write = write_h80,
};

const DeckFormat DECK_H82 = {
    .name = "h82",
    .description = "Jones's card images with columns 0 and 81, 126 bytes a card",
    .kind = OUTPUT_BINARY,
    .keeps = KEEPS_STOCK | KEEPS_EDGES,
    .sniff = sniff_h82,
    .begin_reading = begin_reading,
    .read = read_prefixed,
    .end_reading = end_reading,
    .begin_writing = begin_h82,
    .write = write_h82,
};
