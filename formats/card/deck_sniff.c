#include "formats/card/deck_sniff.h"

#include "formats/tape/tape.h"

Bid deck_bid_by_size(Sample sample, size_t size) {
    if (sample.size < size) {
        return BID_NONE;
    }
    return !sample.whole || sample.size % size == 0 ? BID_FITS : BID_GUESS;
}

static Bid bid_of(const DeckFormat *format, Sample sample) {
    return format->sniff ? format->sniff(sample) : BID_NONE;
}

const DeckFormat *deck_format_sniff(Sample sample, Bid *bid) {
    const DeckFormat *best = NULL;
    Bid best_bid = BID_NONE;
    for (size_t i = 0; deck_format_at(i); i++) {
        Bid offer = bid_of(deck_format_at(i), sample);
        if (offer > best_bid) {
            best = deck_format_at(i);
            best_bid = offer;
        }
    }
    if (bid) {
        *bid = best_bid;
    }
    return best;
}

static DeckReader *read_sample(Sample sample, const DeckFormat *format, Diag *diag) {
    Input *input = input_from_memory("sample", sample.bytes, sample.size, diag);
    return deck_reader_new(input, &(DeckOptions){.format = format});
}

static bool give_same_cards(Sample sample, const DeckFormat *one, const DeckFormat *other) {
    Diag quiet = {0};
    DeckReader *first = read_sample(sample, one, &quiet);
    DeckReader *second = read_sample(sample, other, &quiet);
    bool same = sample.whole && first && second;
    for (ReadResult result = READ_OK; same && result == READ_OK;) {
        Card cards[2] = {0};
        result = deck_read(first, &cards[0]);
        same = result == deck_read(second, &cards[1]) &&
               memcmp(cards[0].holes, cards[1].holes, sizeof cards[0].holes) == 0;
    }
    deck_reader_close(first);
    deck_reader_close(second);
    return same;
}

// Every row of an htap image would pass for a column of pcd, so even a damaged one outranks a deck.
// Sparse cards fit the loosely framed containers by chance, and blank ones pass for tape marks.
static const TapeFormat *tape_instead(Sample sample, Bid deck_bid) {
    Bid bid = BID_NONE;
    const TapeFormat *tape = deck_bid == BID_CERTAIN ? NULL : tape_format_sniff(sample, &bid);
    bool blank = sample.size == 0 || (sample.bytes[0] == 0 &&
                                      memcmp(sample.bytes, sample.bytes + 1, sample.size - 1) == 0);
    bool outranks = bid == BID_CERTAIN ||
                    (bid == BID_FITS && (deck_bid == BID_NONE || tape->form == ROWS_9_BIT));
    return !blank && outranks ? tape : NULL;
}

const DeckFormat *deck_format_of_input(Input *input) {
    Sample sample = input_sample(input);
    Place place = at_file(input->name);
    Bid bid = BID_NONE;
    const DeckFormat *best = deck_format_sniff(sample, &bid);
    const TapeFormat *tape = tape_instead(sample, bid);
    if (tape) {
        diag_trouble(input->diag, place,
                     "this is a tape image (%s), not a deck; tape2deck takes the cards from a "
                     "tape, and --from insists on a deck format",
                     tape->name);
        return NULL;
    }
    if (!best) {
        diag_trouble(input->diag, place,
                     "not a deck in any format that its content shows; --from names one, such "
                     "as packed");
        return NULL;
    }
    for (size_t i = 0; deck_format_at(i); i++) {
        const DeckFormat *rival = deck_format_at(i);
        if (rival != best && bid_of(rival, sample) == bid &&
            !give_same_cards(sample, best, rival)) {
            diag_trouble(input->diag, place,
                         "the deck fits both %s and %s, which give different cards; --from says "
                         "which it is",
                         best->name, rival->name);
            return NULL;
        }
    }
    if (bid == BID_GUESS && best->kind == OUTPUT_BINARY) {
        diag_note(input->diag, place, "read as %s, which is a guess; --from names another format",
                  best->name);
    }
    return best;
}
