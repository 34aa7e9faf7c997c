#include "formats/archive/media/medium.h"

#include "formats/archive/media/modern.h"
#include "formats/archive/media/text.h"
#include "formats/text/text_reader.h"
#include "formats/xml/xml.h"

void medium_add_name(Medium *medium, const char *name) {
    if (medium->names.count < MEDIUM_MAX_NAMES) {
        MediumFile file = {.number = medium->names.count + 1};
        snprintf(file.name.text, sizeof file.name.text, "%s", name);
        LIST_ADD(&medium->names, file);
    }
}

static const MediumKind *best_bidder(Input *input, Bid *best_bid) {
    const MediumKind *best = NULL;
    for (size_t i = 0; medium_kind_at(i) && *best_bid < BID_CERTAIN; i++) {
        const MediumKind *kind = medium_kind_at(i);
        Bid bid = kind->bid(kind == &MEDIUM_TAPE ? tape_sample(input) : input_sample(input));
        best = bid > *best_bid ? kind : best;
        *best_bid = bid > *best_bid ? bid : *best_bid;
    }
    return best;
}

static Medium without_reading(Input *input, Medium medium) {
    input_close(input);
    return medium;
}

// It knows some formats by two or three letters, with which a deck may begin as well.
static Medium ask_libmagic(Sample sample, bool is_text) {
    bool may_be_document = sample.bytes[0] == '%' || sample.bytes[0] == '{';
    return !is_text || may_be_document ? identify_modern(sample) : (Medium){0};
}

Medium medium_examine(Input *input, bool verify) {
    if (input_sample(input).size == 0) {
        return without_reading(input, (Medium){.kind = input->failed ? "unknown" : "empty"});
    }
    Bid bid = BID_NONE;
    const MediumKind *kind = best_bidder(input, &bid);
    // libmagic goes by a few bytes, and so yields to a structure that holds throughout.
    if (bid >= BID_FITS) {
        return kind->examine(input, verify);
    }
    Sample sample = input_sample(input);
    Bid as_text = text_bid(sample);
    Medium modern = ask_libmagic(sample, as_text >= BID_FITS);
    if (modern.kind) {
        return without_reading(input, modern);
    }
    if (bid == BID_GUESS && as_text < BID_FITS) {
        return kind->examine(input, verify);
    }
    if (text_is_markup(sample) || as_text == BID_NONE) {
        return without_reading(input, (Medium){.kind = as_text ? "markup" : "unknown"});
    }
    return examine_plain_text(input);
}

void medium_free(Medium *medium) {
    free(medium->names.items);
    free(medium->verdict);
    free(medium->owned_format);
    *medium = (Medium){0};
}
