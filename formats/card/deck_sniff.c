#include "formats/card/deck_sniff.h"

Bid deck_bid_by_size(Sample sample, size_t size) {
    if (sample.size < size) {
        return BID_NONE;
    }
    return !sample.whole || sample.size % size == 0 ? BID_FITS : BID_GUESS;
}

Bid deck_bid_of(const DeckFormat *format, Sample sample) {
    return format->sniff ? format->sniff(sample) : BID_NONE;
}

const DeckFormat *deck_format_sniff(Sample sample, Bid *bid) {
    const DeckFormat *best = NULL;
    Bid best_bid = BID_NONE;
    for (size_t i = 0; deck_format_at(i); i++) {
        Bid offer = deck_bid_of(deck_format_at(i), sample);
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
