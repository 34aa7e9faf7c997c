#include "formats/archive/deck_open.h"

#include "formats/card/deck_sniff.h"
#include "formats/tape/container/tape.h"

static DeckReader *read_sample(Sample sample, const DeckFormat *format, Diag *diag) {
    Input *input = input_from_memory("sample", sample.bytes, sample.size, diag);
    return deck_reader_as(input, format, NULL);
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

const DeckFormat *deck_format_rival(Sample sample) {
    Bid bid = BID_NONE;
    const DeckFormat *best = deck_format_sniff(sample, &bid);
    for (size_t i = 0; best && deck_format_at(i); i++) {
        const DeckFormat *rival = deck_format_at(i);
        if (rival != best && deck_bid_of(rival, sample) == bid &&
            !give_same_cards(sample, best, rival)) {
            return rival;
        }
    }
    return NULL;
}

// SIMH's BCD deck is a p7b tape of even parity, which EBCDIC's blank does not have. No frame of it
// is zero, as the blank columns of a binary card are.
static bool is_bcd_deck(Sample sample) {
    size_t odd = 0;
    for (size_t i = 0; i < sample.size; i++) {
        odd += (size_t)__builtin_parity(sample.bytes[i] & FRAME_BITS);
    }
    return sample.size > 0 && sample.bytes[0] > FRAME_BITS && odd <= sample.size / 50 &&
           !memchr(sample.bytes, 0, sample.size);
}

// Every row of an htap image would pass for a column of pcd, so even a damaged one outranks a deck.
// Sparse cards fit the loosely framed containers by chance, and blank ones pass for tape marks.
static const TapeFormat *tape_instead(Sample sample, Bid deck_bid) {
    Bid bid = BID_NONE;
    const TapeFormat *tape = deck_bid == BID_CERTAIN ? NULL : tape_format_sniff(sample, &bid);
    bool blank = sample.size == 0 || (sample.bytes[0] == 0 &&
                                      memcmp(sample.bytes, sample.bytes + 1, sample.size - 1) == 0);
    bool outranks = bid == BID_CERTAIN ||
                    (bid == BID_FITS && (deck_bid == BID_NONE || tape->form == ROWS_9_BIT ||
                                         (tape->form == ROWS_7_TRACK && is_bcd_deck(sample))));
    return !blank && outranks ? tape : NULL;
}

// NULL after reporting that no format fits, or that two do and give different cards.
static const DeckFormat *format_of(Input *input) {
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
        input_advise(input);
        return NULL;
    }
    const DeckFormat *rival = deck_format_rival(sample);
    if (rival) {
        diag_trouble(input->diag, place,
                     "the deck fits both %s and %s, which give different cards; --from says "
                     "which it is",
                     best->name, rival->name);
        return NULL;
    }
    if (bid == BID_GUESS && best->kind == OUTPUT_BINARY) {
        diag_note(input->diag, place, "read as %s, which is a guess; --from names another format",
                  best->name);
    }
    return best;
}

DeckReader *deck_reader_new(Input *input, const DeckOptions *options) {
    const DeckFormat *format = options ? options->format : NULL;
    // Text in a code page such as EBCDIC shows nothing until it is decoded.
    Bid bid = BID_NONE;
    if (!format && options && options->text.encoding &&
        (!deck_format_sniff(input_sample(input), &bid) || bid == BID_GUESS)) {
        format = deck_format_named("text");
    }
    return deck_reader_as(input, format ? format : format_of(input), options);
}

DeckReader *deck_reader_open(const char *path, const DeckOptions *options, Diag *diag) {
    Input *input = input_open(path, diag);
    return input ? deck_reader_new(input, options) : NULL;
}
